using FrgGen.Arithmetic;
using FrgGen.Equations;
using FrgGen.Physics;

namespace FrgGen.Stepping;

/// <summary>
/// Says where the grid of a flow should end, how fast it should stretch, and how many points it needs. docs/flows.md
/// gives the reasons.
/// </summary>
internal sealed class GridPolicy(FixedPointProblem problem, FlowAccuracy accuracy)
{
    /// <summary>A grid aims at this multiple of the extent that it needs.</summary>
    public const double Margin = 1.15;

    // The minimum keeps this far from the end, and further once it runs outward: the end can hardly outrun it.
    private const double PastMinimum = 1.4;
    private const double PastRunningMinimum = 2.2;
    private const double Running = 0.1;

    // Past this multiple of the extent that it needs, a grid is cut.
    private const double TooLong = 1.6;

    // The end moves with at most this share of the speed at which the flow leaves through it. A faster end would need
    // values from outside.
    private const double FastestShare = 0.95;

    // Once V is this large everywhere, the grid moves with the field. At rest it would shrink onto the origin, and with
    // the loops gone, any drift across it would be unstable there.
    private const double Massive = 0.05;

    // Rates of growth are multiples of this, since each change costs the stepper a Jacobian.
    private const double RateUnit = 0.05;

    // In d = 2 nothing drifts at first. The end must stay hidden for some e-folds, until η has grown.
    private const double Frequency = 0.1;

    // Four means of neighbours keep the noise of the time steps out of the eighth difference.
    private const int Difference = 8;
    private const int Means = 4;

    /// <summary>The multiple of the extent that the flow needs which is wanted for another purpose.</summary>
    public double Widening { get; init; } = 1;

    /// <summary>The extent that a surveyed state needs.</summary>
    public double NeededExtent(MovingSystem system, Profile state)
    {
        var needed = Suppression.Of(system.Flow, Frequency).ExtentFor(accuracy.Depth);
        if (system.Minimum() is { Leading: > 0 } minimum)
        {
            var mesh = system.Grid.Mesh;
            var growth =
                -mesh.Interpolate(system.Flow.Rate(0), minimum) / (minimum * mesh.Slope(system.Potential, minimum));
            var room = (growth.Leading > Running ? PastRunningMinimum : PastMinimum) * Math.Max(1, problem.RhoEta.High);
            needed = Math.Max(needed, room * minimum.Leading / mesh.Extent * state.Extent);
        }

        return Widening * needed;
    }

    /// <summary>The extent to go on with, which is never longer, and the rate of growth from there.</summary>
    public (double Extent, double Rate) Motion(MovingSystem system, Profile state)
    {
        var fastest = Outflow(system);
        if (Array.TrueForAll(state.Values[0], value => value.High > Massive))
        {
            return (state.Extent, Math.Clamp(fastest, 0, Math.Max(0, problem.Dimension.High - 2 + state.Eta.High)));
        }

        var needed = NeededExtent(system, state);
        return state.Extent > TooLong * needed && accuracy.Fixed is null
            ? (Margin * needed, 0)
            : (
                state.Extent,
                Rounded(Math.Min(FastestShare * fastest, 4 * Math.Log(Margin * needed / state.Extent)), system)
            );
    }

    /// <summary>The largest eighth difference of any function, in units of what the accuracy allows.</summary>
    public double Roughness(MovingSystem system, double time, Real64[] x)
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

        var (largest, span) = (0.0, (Difference + Means) * stride);
        for (var i = 0; i + span < differences.Length; i++)
        {
            // The higher functions are small corrections, and need fewer digits.
            var importance = layout.Functions[layout.FunctionOf(i)].Order > 2 ? 0.01 : 1;
            largest = Math.Max(largest, importance * Real.Abs(differences[i]) * weights[i + (span / 2)]);
        }

        return largest / accuracy.Roughness;
    }

    /// <summary>
    /// The intervals for some roughness on the present grid, once that is cut to a share of its extent.
    /// </summary>
    public int Intervals(int present, double roughness, double share, int most)
    {
        // A new grid starts well below the limit, and one that is far below it is thinned.
        const double Aim = 0.1;
        var factor = roughness is > 1 or < 1e-4 ? Math.Max(0.5, Math.Pow(roughness / Aim, 1.0 / Difference)) : 1;
        var wanted = (int)Math.Ceiling(present * share * Math.Min(2, factor));
        return Math.Clamp(wanted, accuracy.FewestIntervals, Math.Max(most, accuracy.FewestIntervals));
    }

    /// <summary>Rounds down, but keeps a present rate that is close below.</summary>
    private static double Rounded(double rate, MovingSystem system) =>
        rate - system.Motion.Rate is >= 0 and < 2 * RateUnit
            ? system.Motion.Rate
            : RateUnit * Math.Floor(Math.Max(0, rate) / RateUnit);

    /// <summary>The slowest speed, over ρ, at which a function is carried out through the end.</summary>
    private static double Outflow(MovingSystem system)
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
