namespace FrgGen.Flows;

/// <summary>How a grid moves: its points are those of its mesh times e^(Rate (t − Time) + LogStretch).</summary>
internal readonly record struct GridMotion(double Time, double LogStretch, double Rate)
{
    public double StretchAt(double time) => Math.Exp(LogStretch + (Rate * (time - Time)));

    /// <summary>The motion that goes on from some time with another rate.</summary>
    public GridMotion From(double time, double rate) => new(time, LogStretch + (Rate * (time - Time)), rate);
}

/// <summary>
/// The flow in RG time on a uniform grid that stretches: E ẋ = F(t, x), where E is 1 for the unknowns that flow. The
/// others obey F = 0. So does each η, whose equation is that its normalization does not change.
/// </summary>
internal sealed class MovingGridSystem : FlowSystem<Real64>
{
    // The loops fall like the inverse square of this squared mass, and the grid has meanwhile stretched by its root.
    private const double HeavyMass = 100;

    private readonly UnknownLayout layout;
    private readonly double[] importance;
    private double stretch = 1;
    private bool isAtRest;

    public MovingGridSystem(FixedPointProblem problem, Resolution resolution, int? closure = null)
        : base(problem, resolution)
    {
        (Resolution, Closure, layout) = (resolution, closure, Grid.Layout);
        Grid.Conditions.AddRange(closure is { } order ? Conditions<Real64>.AtUniformEnd(layout, order) : []);
        Flows = Flowing();
        importance = [.. Enumerable.Repeat(1.0, layout.Points)];
    }

    /// <summary>The grid before it is stretched.</summary>
    public Resolution Resolution { get; }

    /// <summary>The order of the difference that vanishes at the end of the grid, or null if the end is open.</summary>
    public int? Closure { get; }

    public GridMotion Motion { get; set; }

    /// <summary>How much less errors count in the layer at the end, which the boundary exponent hides.</summary>
    public double EndNoise { get; init; } = 1;

    /// <summary>The diagonal of E.</summary>
    public bool[] Flows { get; }

    /// <summary>The smallest inverse propagator, as of the last evaluation.</summary>
    public double Gap
    {
        get
        {
            var smallest = double.PositiveInfinity;
            foreach (var gap in Flow.Gap)
            {
                smallest = Math.Min(smallest, gap.Leading);
            }

            return smallest;
        }
    }

    /// <summary>
    /// Whether all fields are so heavy that the loops no longer make the flow stiff. Its Jacobian is then that of the scaling
    /// terms, and does not change.
    /// </summary>
    public bool HasLostItsLoops => Gap > HeavyMass * Problem.RegulatorMass && Problem.Model.Traits.LoopsFadeWithMass;

    public Failure? Rates(double time, Real64[] x, Real64[] rates, bool withPartials)
    {
        stretch = Motion.StretchAt(time);
        if (Residual(x, rates, withPartials) is { } failure)
        {
            return failure;
        }

        foreach (var f in layout.Pinned)
        {
            rates[layout.ScalarIndex(f)] = IsFrozen(f)
                ? 0
                : Grid.Mesh.Interpolate(Flow.Rate(f), NormalizationPoint)
                    + (CarriedByMinimum(f) * Grid.Mesh.Interpolate(Flow.Rate(0), Rho0));
        }

        return null;
    }

    /// <summary>Leaves in the kernel's rows the partial derivatives by ρ itself, on a grid at rest.</summary>
    public Failure? EvaluateAtRest(double time, Real64[] x)
    {
        isAtRest = true;
        var failure = Rates(time, x, new Real64[x.Length], withPartials: true);
        isAtRest = false;
        var exponent = BoundaryErrorExponent.Of(Flow);
        var hasLayer = failure is null && exponent.AtEnd > 2 * Math.Log(EndNoise);
        for (var point = 0; hasLayer && point < importance.Length; point++)
        {
            importance[point] = 1 / (1 + (EndNoise * Math.Exp(-exponent.FromEnd(point))));
        }

        return failure;
    }

    /// <summary>Adds to a dense row the gradient of the equation of a constant, or of η.</summary>
    public void AddScalarEquation(int function, Span<Real64> row)
    {
        Linearization.AddScalarRate(function, row);
        if (!layout.Functions[function].Uniform && CarriedByMinimum(function) is { Leading: not 0 } weight)
        {
            Span<Real64> weights = stackalloc Real64[Grid.Mesh.Window];
            var first = Grid.Mesh.Weights(Rho0, weights);
            for (var j = 0; j < weights.Length; j++)
            {
                Linearization.AddRate(first + j, 0, weight * weights[j], row);
            }
        }
    }

    /// <summary>
    /// For each unknown, the inverse of the size against which its error counts: its own, or at least that natural to
    /// its function. A weak potential sets its own scale.
    /// </summary>
    public double[] Weights(double time, Real64[] x)
    {
        var unit = Resolution.Extent * Motion.StretchAt(time) / 3;
        var potential = 1e-200;
        for (var point = 0; point < layout.Points; point++)
        {
            potential = Math.Max(potential, Real.Abs(x[point * layout.OnGrid.Length]));
        }

        var floors = Array.ConvertAll(layout.Functions, function => Math.Pow(unit, 1 - (function.Fields / 2)));
        floors[0] = Math.Min(1, potential);
        var weights = new double[x.Length];
        for (var i = 0; i < x.Length; i++)
        {
            weights[i] =
                (i < layout.GridSize ? importance[i / layout.OnGrid.Length] : 1)
                / (floors[layout.FunctionOf(i)] + Real.Abs(x[i]));
        }

        return weights;
    }

    public Profile ToProfile(double time, Real64[] x)
    {
        var onMesh = Grid.ToProfile(x);
        return onMesh.With(onMesh.Extent * Motion.StretchAt(time), onMesh.Values);
    }

    /// <summary>In the symmetric phase the minimum arrives at the origin, and stays there.</summary>
    protected override bool TryLocateMinimum()
    {
        var minimum = Minimum() ?? 0;
        HasMinimum = minimum.Leading > 0;
        Rho0 = HasMinimum ? minimum : 0;
        return HasMinimum || !Problem.Model.Traits.HasPotential || Potential[^1].Leading >= 0;
    }

    /// <summary>Goes from derivatives on the mesh to those by ρ and back, and adds what the motion carries.</summary>
    protected override void EvaluateKernel(bool withPartials)
    {
        var points = Grid.Mesh.Points;
        var rho = Flow.Rho;
        for (var i = 0; i < points.Length; i++)
        {
            rho[i] = stretch * points[i];
        }

        foreach (var f in layout.OnGrid)
        {
            for (var order = 1; order <= layout.Functions[f].Derivatives; order++)
            {
                Unstretch(Flow.Input(Flow.Variable(f, order)), order);
            }
        }

        Flow.Evaluate(withPartials);
        if (isAtRest)
        {
            return;
        }

        foreach (var f in layout.OnGrid)
        {
            Carry(f, withPartials);
            for (var order = 1; withPartials && order <= layout.Functions[f].Derivatives; order++)
            {
                for (var rate = 0; rate < Flow.Functions; rate++)
                {
                    Unstretch(Flow.Partial(rate, Flow.Variable(f, order)), order);
                }
            }
        }
    }

    /// <summary>
    /// The normalization point moves with ρ₀, which moves by −V̇/V′. This is what that adds, for each V̇.
    /// </summary>
    private Real64 CarriedByMinimum(int normalized) =>
        Problem.RhoEta == 0 || !HasMinimum
            ? 0
            : -Problem.RhoEta.High
                * Grid.Mesh.Slope(Flow.Input(Flow.Variable(normalized)), NormalizationPoint)
                / Grid.Mesh.Slope(Potential, Rho0);

    /// <summary>At a point that moves, a function changes by ρ̇ F′ more.</summary>
    private void Carry(int function, bool withPartials)
    {
        if (Motion.Rate == 0 || layout.Functions[function].Constrained)
        {
            return;
        }

        var variable = Flow.Variable(function, 1);
        var rho = Flow.Rho;
        var slopes = Flow.Input(variable);
        var rates = Flow.Rate(function);
        var partials = Flow.Partial(function, variable);
        for (var i = 0; i < rho.Length; i++)
        {
            rates[i] += Motion.Rate * rho[i] * slopes[i];
            partials[i] += withPartials ? Motion.Rate * rho[i] : 0;
        }
    }

    private void Unstretch(Span<Real64> values, int order)
    {
        var factor = Math.Pow(stretch, -order);
        foreach (ref var value in stretch == 1 ? [] : values)
        {
            value *= factor;
        }
    }
}
