namespace FrgGen.Flows;

/// <summary>
/// Says where the grid of a flow should end, how fast it should stretch, and how many points it needs.
/// docs/developers/numerics.md gives the reasons.
/// </summary>
internal sealed class GridPolicy(FixedPointProblem problem, FlowAccuracy accuracy)
{
    /// <summary>A grid aims at this multiple of the extent that it needs.</summary>
    public const double Margin = 1.15;

    /// <summary>A grid whose roughness is below this is thinned.</summary>
    public const double Smooth = 1e-4;

    // The minimum keeps this far from the end, and further once it runs outward: the end can hardly outrun it.
    private const double PastMinimum = 1.4;
    private const double PastRunningMinimum = 2.2;
    private const double Running = 0.1;

    // Past this multiple of the extent that it needs, a grid is cut.
    private const double TooLong = 1.6;

    // The end moves with at most this share of the speed at which the flow leaves through it. A faster end would need
    // values from outside.
    private const double FastestShare = 0.95;

    // A grid makes up for a lack of extent at this rate. That follows a minimum that grows at the second rate, and any
    // more is added.
    private const double Response = 4;
    private const double Followed = 1.2;

    // Once V is this large everywhere, the grid moves with the field. At rest it would shrink onto the origin, and with
    // the loops gone, any drift across it would be unstable there.
    private const double Massive = 0.05;

    // Rates of growth are multiples of this, since each change costs the stepper a Jacobian.
    private const double RateUnit = 0.05;

    // In d = 2 nothing drifts at first. The end must stay hidden for some e-folds, until η has grown.
    private const double Frequency = 0.1;

    // Rounding spreads inward from the end for as long as one step lasts, which is up to the inverse of this.
    private const double StepFrequency = 4;

    // The end may amplify rounding by this factor, to about 1e-6.
    private const double MaxAmplification = 1e10;

    // A first difference would flatten V at the end.
    private const int LowestClosure = 2;

    // A guarded end has no growing modes up to this order. Its grid is longer by this factor for each digit, so that
    // two flows differ in what their ends leave.
    private const int GuardedClosure = 3;
    private const double GuardedWidening = 0.3;

    // Four means of neighbours keep the noise of the time steps out of the eighth difference.
    private const int Difference = 8;
    private const int Means = 4;

    /// <summary>The multiple of the extent that the flow needs which is wanted for another purpose.</summary>
    public double Widening { get; init; } = 1;

    public FermionLoop? Fermions { get; } = FermionLoop.Of(problem);

    /// <summary>
    /// The V(0) above which the grid gets no more points. Past it the loops make no new structure, and functions that grow
    /// while they pass through zero would only seem rough.
    /// </summary>
    public double RefinesUpTo { get; init; } = double.PositiveInfinity;

    /// <summary>The extent that a state needs. The system must have been evaluated there at rest.</summary>
    public double NeededExtent(MovingGridSystem system, Profile state)
    {
        var retreat = problem.Dimension.High < 2 ? Math.Max(0, 2 - problem.Dimension.High - state.Eta.High) : 0;
        var needed = BoundaryErrorExponent.Of(system.Flow, Frequency, retreat).ExtentFor(accuracy.BoundaryExponent);
        if (system.Minimum() is { Leading: > 0 } minimum)
        {
            var room = (Growth(system) > Running ? PastRunningMinimum : PastMinimum) * Math.Max(1, problem.RhoEta.High);
            needed = Math.Max(needed, room * minimum.Leading / system.Grid.Mesh.Extent * state.Extent);
        }

        needed = Math.Max(needed, Fermions is null ? 0 : NeededBy(Fermions, state));
        return Widening * needed * (accuracy.GuardsEnd ? GuardedWidening * accuracy.Digits : 1);
    }

    /// <summary>The extent to go on with, which is never longer, and the rate of growth from there.</summary>
    public (double Extent, double Rate) Motion(MovingGridSystem system, Profile state)
    {
        var fastest = Outflow(system);

        // Below two dimensions the flow can enter through the end, which then has to retreat faster than that.
        if (problem.Dimension.High < 2 && fastest < 0)
        {
            return (state.Extent, RateUnit * Math.Floor(fastest / FastestShare / RateUnit));
        }

        // With fermions the critical V is positive too, and the grid must stay at rest there.
        var massive = Math.Max(Massive, 2 * Fermions?.LargestRemainingDrop(state) ?? 0);
        if (Array.TrueForAll(state.Values[0], value => value.High > massive))
        {
            return (state.Extent, Math.Clamp(fastest, 0, Math.Max(0, problem.Dimension.High - 2 + state.Eta.High)));
        }

        var needed = NeededExtent(system, state);
        if (state.Extent > TooLong * needed && accuracy.Fixed is null)
        {
            return (Margin * needed, 0);
        }

        var wanted = (Response * Math.Log(Margin * needed / state.Extent)) + Math.Max(0, Growth(system) - Followed);
        return (state.Extent, Rounded(Math.Min(FastestShare * fastest, wanted), system));
    }

    /// <summary>The largest eighth difference of any function, in units of what the accuracy allows.</summary>
    public double Roughness(MovingGridSystem system, double time, Real64[] x) =>
        Math.Min(Roughest(system, time, x).Size, x[0].Leading > RefinesUpTo ? 1 : double.PositiveInfinity);

    /// <summary>The same, and its place as a share of the extent.</summary>
    public (double Size, double Place) Roughest(MovingGridSystem system, double time, Real64[] x)
    {
        var layout = system.Grid.Layout;
        var (stride, weights) = (layout.OnGrid.Length, system.Weights(time, x));
        var differences = x[..layout.GridSize];
        for (var pass = 1; pass <= Difference + Means; pass++)
        {
            var (ahead, own) = pass <= Difference ? (1, -1) : (0.5, 0.5);
            for (var i = 0; i + (pass * stride) < differences.Length; i++)
            {
                differences[i] = (ahead * differences[i + stride]) + (own * differences[i]);
            }
        }

        var (largest, place, span) = (0.0, 0, (Difference + Means) * stride);
        for (var i = 0; i + span < differences.Length; i++)
        {
            // The higher functions are small corrections, and need fewer digits.
            var importance = layout.Functions[layout.FunctionOf(i)].Order > 2 ? 0.01 : 1;
            var size = importance * Real.Abs(differences[i]) * weights[i + (span / 2)];
            (largest, place) = (Math.Max(largest, size), size > largest ? i + (span / 2) : place);
        }

        return (largest / accuracy.Roughness, (double)place / differences.Length);
    }

    /// <summary>
    /// The intervals for some roughness on the present grid, once that is cut to a share of its extent.
    /// </summary>
    public int Intervals(int present, double roughness, double share, int most)
    {
        // A new grid starts well below the limit.
        const double Aim = 0.1;
        var factor = roughness is > 1 or < Smooth ? Math.Max(0.5, Math.Pow(roughness / Aim, 1.0 / Difference)) : 1;
        var wanted = (int)Math.Ceiling(present * share * Math.Min(2, factor));
        return Math.Clamp(wanted, accuracy.MinIntervals, Math.Max(most, accuracy.MinIntervals));
    }

    /// <summary>
    /// The order of the difference that should vanish at the end of a new grid, or null for an open end. If diffusion
    /// reaches m intervals inward from there, a difference of order k amplifies rounding by (2m)ᵏ. An open end acts as one
    /// whose order is the width of the stencil, and on a fine grid its noise would grow into a false pole.
    /// </summary>
    /// <param name="system">The state on the present grid, evaluated at rest.</param>
    /// <param name="wanted">The new grid.</param>
    /// <param name="rate">The rate at which that will stretch.</param>
    public int? Closure(MovingGridSystem system, Resolution wanted, double rate)
    {
        var rho = system.Flow.Rho;
        var perInterval = BoundaryErrorExponent.Of(system.Flow, StepFrequency, -rate).FromEnd(rho.Length - 2);
        var reach = 2 * rho[1].Leading / perInterval * wanted.Intervals / wanted.Extent;
        var order = reach > 1 ? Math.Log(MaxAmplification, reach) : double.PositiveInfinity;
        order = accuracy.GuardsEnd && reach > 1 ? Math.Min(order, GuardedClosure) : order;

        // Each change costs a new grid, so the present order stays until the next one is allowed with room to spare.
        var present = system.Closure ?? wanted.Stencil;
        var chosen = order >= present && order < present + 1.5 ? present : Math.Max(LowestClosure, order);
        return chosen < wanted.Stencil ? (int)chosen : null;
    }

    /// <summary>
    /// The loops of fermions lower V, and can make a minimum far out, faster than a grid could follow. What they can still
    /// take bounds the ρ at which V may reach zero. A strong coupling makes η so large that the end is hidden at once, but
    /// the grid must still reach the ρ at which the fermions get heavy.
    /// </summary>
    private static double NeededBy(FermionLoop fermions, Profile state)
    {
        // The grid of a fixed point is about this long. A weak coupling puts the fermions' mass far beyond any structure.
        const double UsualExtent = 10;
        var potential = state.Values[0];
        var slope = (potential[^1] - potential[0]).High / state.Extent;
        var drop = fermions.LargestRemainingDrop(state);

        // A potential that is not monotonic, or a coupling that grows with ρ, can give another well far from the origin.
        var furthestMinimum = Math.Max(slope > 0 ? (drop - potential[0].High) / slope : 0, fermions.LastDip(state));
        return Math.Max(PastMinimum * furthestMinimum, Math.Min(UsualExtent, fermions.RhoAtThreshold(state)));
    }

    /// <summary>The rate at which the minimum moves outward, over its ρ. Zero without one.</summary>
    private static double Growth(MovingGridSystem system)
    {
        var mesh = system.Grid.Mesh;
        return system.Minimum() is { Leading: > 0 } minimum
            ? (
                -mesh.Interpolate(system.Flow.Rate(0), minimum) / (minimum * mesh.Slope(system.Potential, minimum))
            ).Leading
            : 0;
    }

    /// <summary>Rounds down, but keeps a present rate that is close below.</summary>
    private static double Rounded(double rate, MovingGridSystem system) =>
        rate - system.Motion.Rate is >= 0 and < 2 * RateUnit
            ? system.Motion.Rate
            : RateUnit * Math.Floor(Math.Max(0, rate) / RateUnit);

    /// <summary>The slowest speed, over ρ, at which a function is carried out through the end.</summary>
    private static double Outflow(MovingGridSystem system)
    {
        var (flow, layout) = (system.Flow, system.Grid.Layout);
        double Speed(int f) =>
            layout.Functions[f].Derivatives == 0
                ? 0
                : -flow.Partial(f, flow.Variable(f, 1))[^1].Leading / flow.Rho[^1].Leading;
        return layout
            .OnGrid.Where(f => !layout.Functions[f].Constrained && !system.IsFrozen(f))
            .Select(Speed)
            .DefaultIfEmpty()
            .Min();
    }
}
