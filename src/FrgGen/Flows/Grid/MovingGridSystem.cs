namespace FrgGen.Flows;

/// <summary>
/// The flow in RG time on a grid that moves: E ẋ = F(t, x), where E is 1 for the unknowns that flow. The
/// others obey F = 0. So does each η, whose equation is that its normalization does not change.
/// </summary>
internal sealed class MovingGridSystem : FlowSystem<Real64>
{
    private readonly UnknownLayout layout;
    private GridMotion now;

    /// <summary>On a uniform grid, with the model's generated stencils.</summary>
    public MovingGridSystem(FixedPointProblem problem, Resolution resolution)
        : this(problem, new Discretization<Real64>(problem, resolution), resolution.Loop) { }

    private MovingGridSystem(FixedPointProblem problem, Discretization<Real64> grid, LoopRule loop)
        : base(problem, grid, loop) => (layout, Loop, Flows, now) = (grid.Layout, loop, Flowing(), Motion);

    public LoopRule Loop { get; }

    public GridMotion Motion { get; set; } = new(Time: 0, Offset: 0, Stretch: 1);

    /// <summary>
    /// Whether the equations at the last point lack their diffusion. That is the boundary condition of an
    /// end through which the drift does not carry the functions out.
    /// </summary>
    public bool IsClosed { get; set; }

    /// <summary>
    /// Whether the minimum has arrived at the origin. It is a switch that is thrown between two steps, since η jumps there.
    /// Until then the minimum is followed, if need be a little below the origin. Null lets each evaluation decide.
    /// </summary>
    public bool? ReadsAtOrigin { get; set; }

    /// <summary>The place on the mesh that stands in for the minimum, if any.</summary>
    public double? ReadingPoint { get; set; }

    /// <summary>The diagonal of E.</summary>
    public bool[] Flows { get; }

    /// <summary>The smallest inverse propagator, as of the last evaluation.</summary>
    public double Gap => Flow.Gap.ToArray().Min(gap => gap.Leading);

    /// <summary>Whether anything is read at the minimum.</summary>
    public bool ReadsMinimum =>
        ReadingPoint is null
        && ((Problem.RhoEta != 0 && layout.Pinned is not []) || layout.OnGrid.Length < layout.Unknown.Length);

    /// <summary>On a graded grid.</summary>
    /// <param name="problem">The equations.</param>
    /// <param name="mesh">The distances of the points from the first.</param>
    /// <param name="loop">The quadrature.</param>
    /// <param name="holdsOrigin">False for a window around the minimum.</param>
    public static MovingGridSystem On(FixedPointProblem problem, Mesh<Real64> mesh, LoopRule loop, bool holdsOrigin)
    {
        var stencils = new GradedStencils(
            mesh,
            FlowAccuracy.Stencil(problem),
            problem.Model.Functions.Max(function => function.Derivatives)
        );
        var grid = new Discretization<Real64>(problem, mesh, stencils, 2 * mesh.Points[mesh.Count / 2].Leading);
        grid.Conditions.AddRange(holdsOrigin ? Conditions<Real64>.AtOrigin(grid.Layout) : []);
        return new(problem, grid, loop);
    }

    public Failure? Rates(double time, Real64[] x, Real64[] rates, bool withPartials)
    {
        now = Motion.At(time);
        if (Problem.Model.Traits.DependsOnTime)
        {
            Flow.SetTime(time);
        }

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

    /// <summary>Turns the result of <see cref="Rates"/> into the rate of every function. Regularity ties those at the origin as it ties the values.</summary>
    public void CompleteRates(Real64[] rates)
    {
        foreach (var condition in Grid.Conditions)
        {
            var own = Array.Find(condition.Terms, term => term.Unknown == condition.Index).Weight;
            rates[condition.Index] -= condition.Value(rates) / own;
        }
    }

    /// <summary>Leaves in the kernel's rows the rates and their partial derivatives, by the coordinates of the mesh.</summary>
    public Failure? Linearize(double time, Real64[] x) => Rates(time, x, new Real64[x.Length], withPartials: true);

    /// <summary>Adds to a dense row the gradient of the equation of a constant, or of η.</summary>
    public void AddScalarEquation(int function, Span<Real64> row)
    {
        Linearization.AddScalarRate(function, row);
        if (layout.Functions[function].Uniform || Problem.RhoEta == 0 || !HasMinimum)
        {
            return;
        }

        var mesh = Grid.Mesh;
        Span<Real64> weights = stackalloc Real64[mesh.Window];
        var (first, carried) = (mesh.Weights(Rho0, weights), CarriedByMinimum(function));
        for (var j = 0; j < weights.Length; j++)
        {
            Linearization.AddRate(first + j, 0, carried * weights[j], row);
        }
    }

    public Snapshot Snap(double time, Real64[] x, double logZ)
    {
        var (onMesh, motion) = (Grid.ToProfile(x), Motion.At(time));
        return new(time, onMesh.With(onMesh.Extent * motion.Stretch, onMesh.Values), logZ) { Offset = motion.Offset };
    }

    /// <summary>Whether V rises through zero anywhere past the first point.</summary>
    public bool HoldsMinimum(Real64[] x) =>
        Enumerable
            .Range(1, layout.Points - 1)
            .Any(i => x[layout.Index(i - 1, 0)].Leading < 0 && x[layout.Index(i, 0)].Leading >= 0);

    protected override bool TryLocateMinimum()
    {
        if (ReadingPoint is { } place)
        {
            (Rho0, HasMinimum) = (place, false);
            return true;
        }

        var minimum = ReadsAtOrigin == true ? null : Grid.Mesh.Minimum(Potential);
        HasMinimum = minimum is not null && (ReadsAtOrigin == false || minimum?.Leading > 0);
        Rho0 = HasMinimum ? minimum!.Value : 0;
        return HasMinimum || (now.Offset == 0 && (!Problem.Model.Traits.HasPotential || Potential[^1].Leading >= 0));
    }

    /// <summary>Goes from derivatives on the mesh to those by ρ and back, and adds what the motion carries.</summary>
    protected override void EvaluateKernel(bool withPartials)
    {
        var points = Grid.Mesh.Points;
        var rho = Flow.Rho;
        for (var i = 0; i < points.Length; i++)
        {
            rho[i] = now.Offset + (now.Stretch * points[i]);
        }

        foreach (var f in layout.OnGrid)
        {
            for (var order = 1; order <= layout.Functions[f].Derivatives; order++)
            {
                Unstretch(Flow.Input(Flow.Variable(f, order)), order);
            }
        }

        Flow.Evaluate(withPartials);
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
        if (now is { Rate: 0, PivotSpeed: 0 } || layout.Functions[function].Constrained)
        {
            return;
        }

        var (variable, points) = (Flow.Variable(function, 1), Grid.Mesh.Points);
        var slopes = Flow.Input(variable);
        var rates = Flow.Rate(function);
        var partials = Flow.Partial(function, variable);
        for (var i = 0; i < points.Length; i++)
        {
            var speed = now.SpeedAt(now.Stretch * points[i].Leading);
            rates[i] += speed * slopes[i];
            partials[i] += withPartials ? speed : 0;
        }
    }

    private void Unstretch(Span<Real64> values, int order)
    {
        var factor = Math.Pow(now.Stretch, -order);
        foreach (ref var value in now.Stretch == 1 ? [] : values)
        {
            value *= factor;
        }

        values[^1] = order > 1 && IsClosed ? 0 : values[^1];
    }
}
