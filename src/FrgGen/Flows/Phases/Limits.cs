namespace FrgGen.Flows;

/// <summary>The limit of a sequence that settles about geometrically.</summary>
internal static class Limits
{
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
        return Math.Max(Math.Abs(step), Math.Abs(before)) <= 1e-12 * Math.Abs(values[last]) ? 0
            : Math.Abs(step) < Math.Abs(before) ? step * step / (before - step)
            : null;
    }

    /// <summary>
    /// Aitken's extrapolation from the later half of a sequence. Its error is twice what the extrapolated values would still
    /// drift, at the rate of the sequence itself, and at least their last change.
    /// </summary>
    /// <param name="values">The sequence.</param>
    /// <param name="noise">
    /// The relative noise of the values. A sequence that stays within it is constant, as the mass is at N = −2.
    /// </param>
    public static ValueWithError? Of(IReadOnlyList<double> values, double noise)
    {
        var (last, stride) = (values.Count - 1, Stride(values));
        double? Extrapolated(int back) =>
            last - back < 0 ? null : values[last - back] + Remainder(values, stride, last - back);
        var spread = values.TakeLast((2 * stride) + 1).Max(value => Math.Abs(value - values[last]));
        if (last >= 4 * stride && spread <= noise * Math.Abs(values[last]))
        {
            return new(values[last], noise * Math.Abs(values[last]));
        }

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

    /// <summary>Three extrapolations take four strides. Long ones keep the noise out of a sequence that settles slowly.</summary>
    public static int Stride(IReadOnlyList<double> values) => Math.Max(2, values.Count / 12);
}
