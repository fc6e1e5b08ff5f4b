namespace FrgGen.Flows;

/// <summary>
/// One step of Newton's method for the critical flow as a whole. A nearby flow shows how the flow depends on κ. After each
/// window the flow is moved along that direction, back to where the last pass found the critical one, or else to where
/// its minimum stands still. Each move stands for a change of κ, which is exact to first order.
/// </summary>
internal sealed class SteeredFlow
{
    // With ν of 1/2 or more, a deviation grows by at most e^(1/2) in this time, and so stays linear.
    public const double Window = 0.25;

    /// <summary>The longest move, as a share of the minimum. The flow is still about linear over it.</summary>
    public const double LongestMove = 0.2;

    // A flow that needs the longest move so often in a row has run away.
    private const int MaxLongMoves = 40;

    // A window's growth counts as at least this much above 1. That is the growth at ν = 12, and keeps a move finite where nothing grows yet.
    private const double MinGrowth = 0.02;

    private readonly Trajectory path;
    private readonly double nearbyDistance;
    private readonly IReadOnlyList<double> guide;
    private readonly List<Stop> stops = [];
    private readonly List<double> etas = [];
    private readonly List<double> nus = [];
    private readonly CrossoverTrend trend;
    private readonly bool hasTermsBesideU;

    // The change of the start's minimum for a unit change of κ.
    private readonly double response;
    private double minimum;
    private double separation;

    // The nearby flow's distance in V(0), and the factor by which that grew in the last window. Above four dimensions the
    // minimum has another exponent, since the coupling fades.
    private double massSeparation;
    private double massGrowth = 1;
    private int longMoves;

    /// <param name="problem">The equations.</param>
    /// <param name="accuracy">The resolution.</param>
    /// <param name="nearbyDistance">The nearby flow's distance, as a share of the minimum.</param>
    /// <param name="bare">The start.</param>
    /// <param name="kappa">The best κ so far.</param>
    /// <param name="guide">The running κ of the critical flow after each window, as far as it is known.</param>
    public SteeredFlow(
        FixedPointProblem problem,
        FlowAccuracy accuracy,
        double nearbyDistance,
        BareAction bare,
        double kappa,
        IReadOnlyList<double> guide
    )
    {
        var start = FlowStart.OnGrid(problem, bare, kappa, accuracy);
        (Kappa, minimum, this.nearbyDistance, this.guide) = (kappa, bare.Minimum(kappa), nearbyDistance, guide);
        (response, trend, hasTermsBesideU) = (
            bare.Response(kappa),
            new(problem.Model),
            problem.Model.ExpansionTerms.Any()
        );
        separation = -nearbyDistance * Unit;
        path = new Trajectory(problem, accuracy, start);
        path.StartNearbyFlow(bare.Sample(kappa + (separation / response), start.End));
        massSeparation = path.Nearby.V0 - path.Now.V0;
        Record(move: 0, growth: 1, separation);
    }

    /// <summary>The windows in one unit of t, over which a trend is taken.</summary>
    public static int Stride => (int)(1 / Window);

    public double Kappa { get; private set; }

    /// <summary>The change of the running κ for a unit change of the start's minimum.</summary>
    public double Gain { get; private set; } = 1;

    public double Time => path.Time;

    /// <summary>The largest move, as the share of the minimum that it changes at the start.</summary>
    public double LargestCorrection { get; private set; }

    public ValueWithError? Eta => Settled(etas);

    public ValueWithError? Nu => Settled(nus);

    /// <summary>Whether the potential has terms beside U.</summary>
    public bool IsAnisotropic => hasTermsBesideU && !path.StaysIsotropic;

    /// <summary>Whether an anisotropy or a Yukawa coupling still grows, and may yet lead the flow away from where it is.</summary>
    public bool IsDrifting => !path.StaysIsotropic && !trend.HasStoppedGrowing;

    private double Unit => Math.Max(1, Math.Abs(minimum));

    /// <summary>Goes through one window. Null unless the flow breaks down, or runs away.</summary>
    public FailureCause? Advance()
    {
        var end = stops.Count * Window;
        if (path.At(end, end) is not { RunningKappa: var now })
        {
            return path.Breakdown;
        }

        var distance = path.Nearby.RunningKappa - now;
        var growth = distance / separation;
        var growthBefore = massGrowth;
        massGrowth = (path.Nearby.V0 - path.Now.V0) / massSeparation;

        // A flow that stands still starts and ends a window at one place. Where nothing grows yet, that is far away.
        var move =
            stops.Count < guide.Count
                ? guide[stops.Count] - now
                : (minimum - now) * growth / Math.Max(MinGrowth, growth - 1);
        longMoves = Math.Abs(move) > LongestMove * Unit ? longMoves + 1 : 0;
        move = Math.Clamp(move, -LongestMove * Unit, LongestMove * Unit);

        // The nearby flow changes sides, so that the curvature cancels between two windows.
        separation = -Math.Sign(separation) * nearbyDistance * Unit;
        var stop = Record(move, growth, distance);
        while (!path.TrySteer(move / distance, separation / distance))
        {
            move /= 2;
        }

        stops[^1] = stop with { Move = move };
        Gain *= growth;
        Kappa += move / Gain / response;
        LargestCorrection = Math.Max(LargestCorrection, Math.Abs(move) / Unit / Math.Sqrt(Math.Abs(Gain)));
        minimum = path.Now.RunningKappa;
        separation = path.Nearby.RunningKappa - minimum;
        massSeparation = path.Nearby.V0 - path.Now.V0;
        trend.Add(path.Now);
        etas.Add(path.Now.Eta);
        nus.Add(2 * Window / Math.Log(massGrowth * growthBefore));
        return longMoves < MaxLongMoves
            ? null
            : new(Failure.NoConvergence, "The flow cannot be held near the critical surface");
    }

    /// <summary>The critical flow after each window. Every later move is carried back to it.</summary>
    public List<CriticalStop> Critical()
    {
        var critical = new List<CriticalStop>();
        var later = 0.0;

        // Had the pass gone on, more moves like its last would have followed, each worth less by a window's growth.
        var missing =
            RowErrors.Safety
            * stops.TakeLast(Stride).Max(stop => Math.Abs(stop.Move))
            / Math.Max(MinGrowth, stops[^1].Growth - 1);
        foreach (var stop in Enumerable.Reverse(stops))
        {
            var move = stop.Move + later;
            double[] values =
            [
                .. RowErrors.ValuesOf(stop.Snapshot).Zip(stop.Response, (value, slope) => value + (move * slope)),
            ];
            var errors = Array.ConvertAll(stop.Response, slope => Math.Abs(missing * slope));
            critical.Add(new(stop.Snapshot, stop.Snapshot.RunningKappa + move, values, errors));
            (later, missing) = (move / stop.Growth, missing / stop.Growth);
        }

        critical.Reverse();
        return critical;
    }

    /// <summary>The last value, with three times what it may still change by.</summary>
    private static ValueWithError? Settled(List<double> values)
    {
        var last = values.Count - 1;
        if (last < 3 * Stride)
        {
            return null;
        }

        // Steps that do not shrink are noise, or the flow has far to go.
        double Step(int back) => Math.Abs(values[last - back] - values[last - back - Stride]);
        var step = Math.Max(Step(0), Step(Stride) / 3);
        var remainder = Limits.Remainder(values, Stride, last) ?? (step < 1e-8 ? step : 100 * step);

        // Two slow corrections can cancel for a while, and the steps then look small. Such a while is up to an eighth of the time.
        var recentChange = values.TakeLast(1 + (last / 8)).Max(value => Math.Abs(value - values[last]));
        return new(values[last], Math.Max(3 * Math.Max(step, Math.Abs(remainder)), recentChange));
    }

    private Stop Record(double move, double growth, double distance)
    {
        var (now, nearby) = (path.Now, path.Nearby);
        double[] response = [.. RowErrors.ValuesOf(nearby).Zip(RowErrors.ValuesOf(now), (a, b) => (a - b) / distance)];
        stops.Add(new(now, response, move, growth));
        return stops[^1];
    }

    /// <summary>The critical flow at the end of a window.</summary>
    /// <param name="Snapshot">The flow that was followed.</param>
    /// <param name="RunningKappa">The running κ of the critical one.</param>
    /// <param name="Values">Its η, V(0) and ρ₀.</param>
    /// <param name="Errors">What those lack because the pass ends. It matters only near that end.</param>
    public sealed record CriticalStop(Snapshot Snapshot, double RunningKappa, double[] Values, double[] Errors);

    /// <summary>The end of a window.</summary>
    /// <param name="Snapshot">The flow before it was moved.</param>
    /// <param name="Response">The change of η, V(0) and ρ₀ for a unit move.</param>
    /// <param name="Move">The change of the running κ.</param>
    /// <param name="Growth">The factor by which the nearby flow's distance grew in the window.</param>
    private sealed record Stop(Snapshot Snapshot, double[] Response, double Move, double Growth);
}
