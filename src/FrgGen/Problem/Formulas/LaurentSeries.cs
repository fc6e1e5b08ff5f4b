namespace FrgGen.Problem;

/// <summary>
/// A Taylor series in x divided by a power of x. It carries a formula such as y/(e^y − 1) through the point where its
/// denominator vanishes.
/// </summary>
internal sealed record LaurentSeries(TaylorSeries Series, int PoleOrder = 0)
{
    // A sum that is this much smaller than its summands is their rounding, which is 1e-32 for each operation.
    private const double Cancelled = 1e-30;

    // No formula of the allowed length cancels a higher pole, and each order costs a term.
    private const int HighestPole = 64;

    public LaurentSeries Plus(LaurentSeries other)
    {
        var order = Math.Max(PoleOrder, other.PoleOrder);
        var (a, b) = (Series.Shift(order - PoleOrder), other.Series.Shift(order - other.PoleOrder));
        var sum = a + b;
        return new(
            new(sum.Length, (k, _) => Math.Abs(sum[k].High) < Cancelled * Math.Abs(a[k].High) ? 0 : sum[k]),
            order
        );
    }

    public LaurentSeries Times(LaurentSeries other) => Of(Series * other.Series, PoleOrder + other.PoleOrder);

    public LaurentSeries Over(LaurentSeries other)
    {
        var zeros = other.Series.LeadingZeros;
        return Of(Series / other.Series.Shift(-zeros), PoleOrder - other.PoleOrder + zeros);
    }

    public LaurentSeries Power(TaylorSeries exponent)
    {
        if (exponent.AsWholeNumber() is not { } whole)
        {
            return new(TaylorSeries.Pow(ToTaylor(), exponent));
        }

        var power = Of(TaylorSeries.Pow(Series, Math.Abs(whole), Series.Length), PoleOrder * Math.Abs(whole));
        return whole >= 0 ? power : new LaurentSeries(TaylorSeries.Constant(1, Series.Length)).Over(power);
    }

    /// <summary>NaN if a pole is left.</summary>
    public TaylorSeries ToTaylor() =>
        PoleOrder <= Series.LeadingZeros ? Series.Shift(-PoleOrder) : TaylorSeries.Constant(double.NaN, 1);

    private static LaurentSeries Of(TaylorSeries series, int poleOrder) =>
        Math.Abs(poleOrder) > HighestPole ? new(TaylorSeries.Constant(double.NaN, 1)) : new(series, poleOrder);
}
