using Points = System.Collections.Generic.IReadOnlyList<FrgGen.StationaryPoint>;

namespace FrgGen.Analyses;

/// <summary>The stationary values of one quantity at one order, over the regulators.</summary>
internal sealed record OrderValues(int Order, Points Points)
{
    public double Middle => TruncationError.Middle(Points);

    /// <summary>Whether no regulator and no α gives another value.</summary>
    public bool IsAlways(double value) =>
        Points.Count > 0
        && Points.All(point =>
            point.Kind == StationaryKind.Flattest && Math.Abs(point.Value - value) < TruncationError.Noise
        );
}

/// <summary>
/// The rules that turn the stationary values of successive orders into a central value and an error bar.
/// docs/background/truncation.md gives the values on which they were calibrated.
/// </summary>
internal static class TruncationError
{
    /// <summary>Up to this order each one gains about a factor of four.</summary>
    public const int LastFastOrder = 4;

    /// <summary>Values that differ by less than this are the same.</summary>
    public const double Noise = 10 * AlphaBranch.SampleTolerance;

    // No step between orders counts as less than this share of the step before it. The smallest share that is no
    // accident is 1/11.
    private const double FastestShrinking = 1.0 / 12;

    // After the last fast order, a bar is at least this share of the one below.
    private const double LateShrinking = 0.9;

    /// <summary>
    /// The estimate at the last of some orders, with those below as a safeguard. Null if one of the last two has no
    /// value.
    /// </summary>
    public static TruncationEstimate? Of(string quantity, IReadOnlyList<OrderValues> orders, TruncationRule? rule)
    {
        if (orders is not [.., { Points.Count: > 0 } lower, { Points.Count: > 0 } higher])
        {
            return null;
        }

        if (orders is not [.., { Points.Count: > 0 } lowest, _, _])
        {
            return Combine(quantity, lower.Points, higher.Points, rule);
        }

        if (Exact(orders) is { } exact)
        {
            var departure = Math.Max(Math.Abs(higher.Middle - exact.Value), exact.Error);
            return new(exact.Value, departure, exact.Error, TruncationRule.Range) { IsSafeguarded = true };
        }

        // Three orders that move the same way do not alternate, whatever their extrema are.
        var isMonotonic = (lower.Middle - lowest.Middle) * (higher.Middle - lower.Middle) > 0;
        var estimate = Combine(
            quantity,
            lower.Points,
            higher.Points,
            rule ?? (isMonotonic ? TruncationRule.Range : null)
        )!;
        var floor = Bar(estimate.Rule, FastestShrinking * Math.Abs(lower.Middle - lowest.Middle), higher.Points);
        if (higher.Order > LastFastOrder)
        {
            floor = Math.Max(floor, LateShrinking * Of(quantity, [.. orders.SkipLast(1)], rule)!.Error);
        }

        return floor > estimate.Error ? estimate with { Error = floor, IsSafeguarded = true } : estimate;
    }

    /// <summary>
    /// The LPA and second order can agree by accident, as they do in ω near N = 4, and no earlier step shows that. What second
    /// order lacks enters at two loops, as η does, so its bar is at least a multiple of η. Each factor puts fourth order within two
    /// bars at that accident.
    /// </summary>
    /// <param name="quantity">The name of the quantity.</param>
    /// <param name="estimate">Its estimate from those two orders.</param>
    /// <param name="eta">η at second order.</param>
    /// <param name="rank">The rank of y.</param>
    public static TruncationEstimate? AtSecondOrder(string quantity, TruncationEstimate? estimate, double eta, int rank)
    {
        var share = quantity switch
        {
            "omega" => 0.45,
            "nu" => 0.08 * Math.Pow(estimate?.Value ?? 0, 2),
            "y" => 0.2 * TruncationMargin.OfRank(rank),
            "r8" => 3,
            "eta" or "z" => 0,
            _ => 0.2 * Math.Abs(estimate?.Value ?? 0),
        };
        return share * eta > estimate?.Error ? estimate with { Error = share * eta, IsSafeguarded = true } : estimate;
    }

    /// <summary>
    /// Two orders with fermions share most of their error. So the bar is the whole last step, and not a quarter of it, with
    /// the whole spread of both orders over the regulators, and at least that shared error.
    /// </summary>
    /// <param name="orders">The values.</param>
    /// <param name="shared">The shared error of a value. If that is NaN, so is the bar.</param>
    public static TruncationEstimate? WithFermions(IReadOnlyList<OrderValues> orders, Func<double, double> shared)
    {
        if (orders is not [.., { Points.Count: > 0 } lower, { Points.Count: > 0 } higher])
        {
            return null;
        }

        var bar = Math.Abs(higher.Middle - lower.Middle) + (2 * (HalfSpread(lower.Points) + HalfSpread(higher.Points)));
        var numerical = lower.Points.Concat(higher.Points).Max(point => point.Error);
        return new(higher.Middle, Math.Max(bar, shared(higher.Middle)), numerical, TruncationRule.Range)
        {
            IsSafeguarded = true,
        };
    }

    /// <summary>
    /// A value that the two lowest orders give for every regulator and α is fixed by a symmetry, as ν = 1/2 at N = −2.
    /// Strict products break that symmetry a little at higher orders.
    /// </summary>
    public static StationaryPoint? Exact(IReadOnlyList<OrderValues> orders) =>
        orders is [{ Points: [var first, ..] } lowest, var next, _, ..]
        && lowest.IsAlways(first.Value)
        && next.IsAlways(first.Value)
            ? first
            : null;

    /// <summary>
    /// The last step between orders over the one before it, where there are three orders and the steps are more than
    /// noise.
    /// </summary>
    public static double? StepRatio(IReadOnlyList<OrderValues> orders)
    {
        if (orders is not [.., { Points.Count: > 0 } lowest, { Points.Count: > 0 } lower, { Points.Count: > 0 } higher])
        {
            return null;
        }

        var step = Math.Abs(higher.Middle - lower.Middle);
        return step > 10 * Noise && Exact(orders) is null ? step / Math.Abs(lower.Middle - lowest.Middle) : null;
    }

    /// <summary>
    /// Combines the stationary values over the regulators at two orders. Null if either order has none.
    /// </summary>
    public static TruncationEstimate? Combine(string quantity, Points lower, Points higher, TruncationRule? rule)
    {
        if (lower.Count == 0 || higher.Count == 0)
        {
            return null;
        }

        var numerical = lower.Concat(higher).Max(point => point.Error);
        var (low, high) = (Middle(lower), Middle(higher));

        // The orders of ω are not known to lie on both sides of the true value.
        var mayAlternate = quantity != "omega";
        rule ??= mayAlternate && Alternates(lower, higher) ? TruncationRule.Alternating : TruncationRule.Range;
        if (rule == TruncationRule.Range)
        {
            return new(high, Bar(TruncationRule.Range, Math.Abs(low - high), higher), numerical, TruncationRule.Range);
        }

        var nearestLow = lower.MinBy(point => Math.Abs(point.Value - high))!.Value;
        var nearestHigh = higher.MinBy(point => Math.Abs(point.Value - low))!.Value;
        var step = nearestLow - nearestHigh;
        // The nearest values of two orders can be close by accident, while the regulators still disagree.
        var bar = Math.Max(Bar(TruncationRule.Alternating, Math.Abs(step), higher), HalfSpread(higher));
        return new(nearestHigh + (step / 8), bar, numerical, TruncationRule.Alternating);
    }

    public static double Middle(Points points) =>
        (points.Min(point => point.Value) + points.Max(point => point.Value)) / 2;

    /// <summary>
    /// The next order should move by a quarter of this step. Where its side is known, half of that goes into the
    /// central value.
    /// </summary>
    private static double Bar(TruncationRule rule, double step, Points higher) =>
        rule == TruncationRule.Alternating ? step / 8 : (step / 4) + HalfSpread(higher);

    private static double HalfSpread(Points points) => points.Max(point => point.Value) - Middle(points);

    /// <summary>
    /// One order has only minima and lies wholly above the other, which has only maxima: each comes closest to the
    /// other at its stationary point.
    /// </summary>
    private static bool Alternates(Points lower, Points higher)
    {
        var (above, below) = lower[0].Kind == StationaryKind.Minimum ? (lower, higher) : (higher, lower);
        return above.All(point => point.Kind == StationaryKind.Minimum)
            && below.All(point => point.Kind == StationaryKind.Maximum)
            && above.Min(point => point.Value) > below.Max(point => point.Value);
    }
}
