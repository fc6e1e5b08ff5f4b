namespace FrgGen.Analysis.Optimization;

/// <summary>How two orders are combined, after arXiv:2001.07525.</summary>
internal enum ErrorRule
{
    /// <summary>The orders bound the quantity from opposite sides.</summary>
    Alternating,

    /// <summary>Nothing is assumed about the side.</summary>
    Range,
}

/// <summary>A central value with its error from the truncation, and apart from that its numerical error.</summary>
internal sealed record TruncationEstimate(double Value, double Error, double NumericalError, ErrorRule Rule);

internal static class TruncationError
{
    /// <summary>Exponential, Wetterich's, and the lowest safe power of 1 − y.</summary>
    public static Regulator[] DefaultFamily(FlowDefinition model) =>
        [Regulator.Exponential, Regulator.Wetterich, model.RegulatorDerivatives < 2 ? Regulator.Litim : Regulator.Theta((model.RegulatorDerivatives / 2) + 1)];

    /// <summary>Combines the stationary values over the regulators at two orders. Null if either order has none.</summary>
    public static TruncationEstimate? Combine(Exponent exponent, IReadOnlyList<StationaryPoint> lower, IReadOnlyList<StationaryPoint> higher, ErrorRule? rule)
    {
        if (lower.Count == 0 || higher.Count == 0)
        {
            return null;
        }

        var numerical = lower.Concat(higher).Max(point => point.Error);
        var (low, high) = (Middle(lower), Middle(higher));
        if ((rule ?? (exponent != Exponent.Omega && Alternates(lower, higher) ? ErrorRule.Alternating : ErrorRule.Range)) == ErrorRule.Range)
        {
            return new(high, (Math.Abs(low - high) / 4) + (higher.Max(point => point.Value) - high), numerical, ErrorRule.Range);
        }

        (low, high) = (lower.MinBy(point => Math.Abs(point.Value - high))!.Value, higher.MinBy(point => Math.Abs(point.Value - low))!.Value);
        return new(high + ((low - high) / 8), Math.Abs(low - high) / 8, numerical, ErrorRule.Alternating);
    }

    private static double Middle(IReadOnlyList<StationaryPoint> points) => (points.Min(point => point.Value) + points.Max(point => point.Value)) / 2;

    /// <summary>One order has only minima and lies wholly above the other, which has only maxima: each comes closest to the other at its stationary point.</summary>
    private static bool Alternates(IReadOnlyList<StationaryPoint> lower, IReadOnlyList<StationaryPoint> higher)
    {
        var (above, below) = lower[0].IsMinimum ? (lower, higher) : (higher, lower);
        return above.All(point => point.IsMinimum) && below.All(point => !point.IsMinimum) && above.Min(point => point.Value) > below.Max(point => point.Value);
    }
}
