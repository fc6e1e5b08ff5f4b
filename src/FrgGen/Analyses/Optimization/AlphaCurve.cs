namespace FrgGen.Analyses;

/// <summary>Where the samples of a curve turn. It may yet prove to be a kink.</summary>
/// <param name="Sample">The nearest sample.</param>
/// <param name="LogAlpha">The vertex of the parabola through three samples.</param>
/// <param name="Curvature">That parabola's second derivative by log α.</param>
internal sealed record Turn(AlphaSample Sample, double LogAlpha, double Curvature);

/// <summary>One quantity along a branch, with its extrema and its flattest point.</summary>
internal sealed class AlphaCurve
{
    // Each round fits a parabola, and so about doubles the digits of α.
    private const int MaxRounds = 4;

    // The flattest point is looked for within this factor of the α at which the other quantities are stationary.
    private const double FlatReach = 2;

    private readonly AlphaBranch branch;
    private readonly int quantity;
    private readonly IReadOnlyList<AlphaSample> samples;
    private readonly Dictionary<Turn, Lazy<StationaryPoint?>> extrema;

    public AlphaCurve(AlphaBranch branch, int quantity)
    {
        (this.branch, this.quantity, samples) = (branch, quantity, branch.SamplesWith(quantity));
        Turns = [.. FindTurns()];
        extrema = Turns.ToDictionary(
            turn => turn,
            turn => new Lazy<StationaryPoint?>(() => SolveException.OrNull(() => Refine(turn)))
        );
    }

    public IReadOnlyList<Turn> Turns { get; }

    public IReadOnlyList<(double Alpha, double Value)> Samples =>
        [.. branch.Samples.Select(sample => (sample.Alpha, ValueOf(sample)))];

    /// <summary>As η in the LPA, or ν at N = −2.</summary>
    public bool IsConstant =>
        samples.Count > 0 && samples.Max(ValueOf) - samples.Min(ValueOf) < 30 * AlphaBranch.SampleTolerance;

    public double ValueOf(AlphaSample sample) => sample.Values[quantity];

    /// <summary>The converged extremum at a turn, or null if there is none. It is computed once.</summary>
    public StationaryPoint? Extremum(Turn turn) => extrema[turn].Value;

    /// <summary>The point of least slope near some α, and whether the slope grows on both sides of it.</summary>
    public (StationaryPoint? Point, bool IsInflection) Flattest(double anchor)
    {
        if (samples.Count < 3)
        {
            return (null, false);
        }

        double Distance(int i) => Math.Abs(Math.Log(samples[i].Alpha / anchor));
        double Slope(int i) => Math.Abs(ValueOf(samples[i + 1]) - ValueOf(samples[i - 1]));
        var inner = Enumerable.Range(1, samples.Count - 2).ToList();
        var nearest = inner.MinBy(Distance);
        var window = inner.FindAll(i => i == nearest || Distance(i) <= Math.Log(FlatReach));
        var flattest = IsConstant ? nearest : window.MinBy(Slope);
        var isInflection = !IsConstant && flattest != window[0] && flattest != window[^1];

        // At an inflection the slope is a parabola in log α.
        var logAlpha = Math.Log(samples[flattest].Alpha);
        if (isInflection)
        {
            var (left, middle, right) = (Slope(flattest - 1), Slope(flattest), Slope(flattest + 1));
            logAlpha +=
                Math.Log(samples[flattest + 1].Alpha / samples[flattest].Alpha)
                * (left - right)
                / (2 * (left - (2 * middle) + right));
        }

        StationaryPoint Solve()
        {
            var point = new Continuation(samples[flattest].Point, ParameterAxis.Alpha).MoveTo(Math.Exp(logAlpha));
            var value = branch.Converged(point, quantity);
            return new(Math.Exp(logAlpha), value.Value, value.Error, StationaryKind.Flattest);
        }

        return (SolveException.OrNull(Solve), isInflection);
    }

    private IEnumerable<Turn> FindTurns()
    {
        for (var i = 1; i + 1 < samples.Count; i++)
        {
            var riseBefore = ValueOf(samples[i]) - ValueOf(samples[i - 1]);
            var riseAfter = ValueOf(samples[i + 1]) - ValueOf(samples[i]);
            var spacing = Math.Log(samples[i + 1].Alpha) - Math.Log(samples[i].Alpha);
            var curvature = (riseAfter - riseBefore) / (spacing * spacing);

            // An exponent that does not depend on α has only noise.
            if (riseBefore > 0 != riseAfter > 0 && Math.Abs(curvature) > 30 * AlphaBranch.SampleTolerance)
            {
                yield return new Turn(
                    samples[i],
                    Math.Log(samples[i].Alpha) - ((riseBefore + riseAfter) / (2 * spacing * curvature)),
                    curvature
                );
            }
        }
    }

    /// <summary>
    /// Moves a parabola through three converged solves to the extremum. Where two eigenvalues cross, ω has a kink and
    /// no stationary point: there the curvature grows as the spacing shrinks, or vanishes beside the kink.
    /// </summary>
    private StationaryPoint? Refine(Turn turn)
    {
        var (logAlpha, spacing) = (turn.LogAlpha, branch.SpacingAround(quantity));
        var continuation = new Continuation(turn.Sample.Point, ParameterAxis.Alpha);

        for (var round = 0; round < MaxRounds; round++)
        {
            var around = branch.Around(continuation.MoveTo(Math.Exp(logAlpha)), quantity);
            var (left, middle, right) = (around[0], around[1], around[2]);

            // These three are in units of the fine spacing.
            var slope = (right.Value - left.Value) / 2;
            var bend = right.Value - (2 * middle.Value) + left.Value;
            var offset = -slope / bend;

            var isSmooth = bend / (spacing * spacing * turn.Curvature) is > 0.25 and < 4;
            if (!isSmooth || Math.Abs(offset) * spacing > AlphaBranch.Spacing)
            {
                return null;
            }

            logAlpha += offset * spacing;
            if (Math.Abs(offset) < 1)
            {
                // The cubic term that the parabola lacks is smaller than its own by about the spacing.
                var cubic = Math.Abs(bend) * spacing * (Math.Abs(offset) + spacing);
                var error = (2 * Math.Max(left.Error, Math.Max(middle.Error, right.Error))) + cubic;
                return new(
                    Math.Exp(logAlpha),
                    middle.Value + (slope * offset / 2),
                    error,
                    bend > 0 ? StationaryKind.Minimum : StationaryKind.Maximum
                );
            }
        }

        return null;
    }
}
