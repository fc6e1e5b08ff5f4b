using MathNet.Numerics.Interpolation;

namespace FrgGen.Analyses;

/// <summary>Finds where a sector's leading eigenvalue changes sign along a scan.</summary>
internal static class MarginalPoints
{
    // The rows on each side of a change of sign that take part in its interpolation.
    private const int Reach = 3;

    public static List<ValueWithError> Of(IReadOnlyList<ScanRow> rows) =>
        [
            .. Enumerable
                .Range(1, Math.Max(0, rows.Count - 1))
                .Where(i => rows[i - 1].Y is { } before && before.Value > 0 != rows[i].Y!.Value.Value > 0)
                .Select(i => Interpolate(rows, i)),
        ];

    /// <summary>
    /// The parameter as a polynomial in y, at y = 0. Its error is twice the change when the furthest row is left out,
    /// and that of y.
    /// </summary>
    private static ValueWithError Interpolate(IReadOnlyList<ScanRow> rows, int after)
    {
        double Y(int i) => rows[i].Y!.Value.Value;
        double Slope(int i) => (rows[i].Value - rows[i - 1].Value).High / (Y(i) - Y(i - 1));

        // Past a fold or an extremum of y, the parameter is no function of it.
        bool Continues(int i) => i > 0 && i < rows.Count && Slope(i) / Slope(after) is > 0.25 and < 4;
        var first = after - 1 - Enumerable.Range(1, Reach - 1).TakeWhile(k => Continues(after - k)).Count();
        var last = after + Enumerable.Range(1, Reach - 1).TakeWhile(k => Continues(after + k)).Count();
        var nearest = Enumerable.Range(first, last - first + 1).OrderBy(i => Math.Abs(Y(i))).ToList();
        double Root(int count) =>
            NevillePolynomialInterpolation
                .Interpolate(nearest.Take(count).Select(Y), nearest.Take(count).Select(i => rows[i].Value.High))
                .Interpolate(0);

        var root = Root(nearest.Count);
        var ofY = Math.Abs(Slope(after)) * nearest.Max(i => rows[i].Y!.Value.Error);
        return new(root, 2 * (Math.Abs(root - Root(nearest.Count - 1)) + ofY));
    }
}
