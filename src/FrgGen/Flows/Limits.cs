namespace FrgGen.Flows;

/// <summary>The limit of a sequence that settles about geometrically.</summary>
internal static class Limits
{
    // A sequence whose steps shrink more slowly than this is not extrapolated.
    private const double SlowestRatio = 0.98;

    // A sequence counts as constant after so many steps. A drift that its noise hides may go on so many times as long:
    // the loops fade within a few units of t once a phase is known.
    private const int StepsOfConstant = 3;
    private const double HiddenDrift = 10;

    /// <summary>
    /// What the sequence will still change by, from its last two steps of some stride. Null if they do not shrink.
    /// </summary>
    public static double? Remainder(IReadOnlyList<double> values, int stride, int last)
    {
        if (last < 2 * stride)
        {
            return null;
        }

        var (step, before) = (
            values[last] - values[last - stride],
            values[last - stride] - values[last - (2 * stride)]
        );

        // Steps within rounding have no ratio.
        if (Math.Max(Math.Abs(step), Math.Abs(before)) <= 1e-12 * Math.Abs(values[last]))
        {
            return 0;
        }

        var ratio = step / before;
        return Math.Abs(ratio) < SlowestRatio ? step * ratio / (1 - ratio) : null;
    }

    /// <summary>
    /// Aitken's extrapolation from the end. Its error is twice what the extrapolated values would still drift, at the
    /// rate of the sequence itself, and at least their last change.
    /// </summary>
    /// <param name="values">The sequence.</param>
    /// <param name="stride">The values from one step to the next.</param>
    /// <param name="noise">
    /// The relative noise of the values. A sequence that stays within it is constant, as the mass is at N = −2.
    /// </param>
    public static ValueWithError? Of(IReadOnlyList<double> values, int stride, double noise)
    {
        var last = values.Count - 1;
        var spread = values.TakeLast((StepsOfConstant * stride) + 1).Max(value => Math.Abs(value - values[last]));
        if (last >= StepsOfConstant * stride && spread <= noise * Math.Abs(values[last]))
        {
            return new(values[last], HiddenDrift * spread);
        }

        double? Extrapolated(int back) =>
            last - back < 0 ? null : values[last - back] + Remainder(values, stride, last - back);
        if (
            Extrapolated(0) is not { } limit
            || Extrapolated(stride) is not { } earlier
            || Extrapolated(2 * stride) is not { } earliest
        )
        {
            return null;
        }

        var step = Math.Abs(values[last] - values[last - stride]);
        var stepsToCome = step == 0 ? 0 : Math.Abs(limit - values[last]) / step;
        var drift = Math.Max(Math.Abs(limit - earlier), Math.Abs(earlier - earliest) * stepsToCome / (1 + stepsToCome));
        return new(limit, 2 * drift * Math.Max(1, stepsToCome));
    }
}
