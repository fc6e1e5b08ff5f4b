namespace FrgGen.Optimization;

/// <summary>The rules that turn the stationary values of two orders into a central value and an error bar.</summary>
internal static class TruncationError
{
    /// <summary>
    /// Combines the stationary values over the regulators at two orders. Null if either order has none.
    /// </summary>
    public static TruncationEstimate? Combine(
        string quantity,
        IReadOnlyList<StationaryPoint> lower,
        IReadOnlyList<StationaryPoint> higher,
        TruncationRule? rule
    )
    {
        if (lower.Count == 0 || higher.Count == 0)
        {
            return null;
        }

        var numerical = lower.Concat(higher).Max(point => point.Error);
        var (low, high) = (Middle(lower), Middle(higher));
        rule ??= quantity != "omega" && Alternates(lower, higher) ? TruncationRule.Alternating : TruncationRule.Range;
        if (rule == TruncationRule.Range)
        {
            return new(
                high,
                (Math.Abs(low - high) / 4) + (higher.Max(point => point.Value) - high),
                numerical,
                TruncationRule.Range
            );
        }

        (low, high) = (
            lower.MinBy(point => Math.Abs(point.Value - high))!.Value,
            higher.MinBy(point => Math.Abs(point.Value - low))!.Value
        );
        return new(high + ((low - high) / 8), Math.Abs(low - high) / 8, numerical, TruncationRule.Alternating);
    }

    private static double Middle(IReadOnlyList<StationaryPoint> points) =>
        (points.Min(point => point.Value) + points.Max(point => point.Value)) / 2;

    /// <summary>
    /// One order has only minima and lies wholly above the other, which has only maxima: each comes closest to the
    /// other at its stationary point.
    /// </summary>
    private static bool Alternates(IReadOnlyList<StationaryPoint> lower, IReadOnlyList<StationaryPoint> higher)
    {
        var (above, below) = lower[0].Kind == StationaryKind.Minimum ? (lower, higher) : (higher, lower);
        return above.All(point => point.Kind == StationaryKind.Minimum)
            && below.All(point => point.Kind == StationaryKind.Maximum)
            && above.Min(point => point.Value) > below.Max(point => point.Value);
    }
}
