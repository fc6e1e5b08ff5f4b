namespace FrgGen;

/// <summary>
/// A function near a point, as its Taylor coefficients. Writing a regulator with it gives the solver every derivative
/// that it needs.
/// </summary>
public sealed class TaylorSeries
{
    // An ansatz of order s needs s derivatives, and the highest order is eight.
    private const int Length = 9;
    private readonly DoubleDouble[] terms = new DoubleDouble[Length];

    private TaylorSeries(Func<int, DoubleDouble[], DoubleDouble> next)
    {
        for (var k = 0; k < Length; k++)
        {
            terms[k] = next(k, terms);
        }
    }

    internal DoubleDouble this[int k] => terms[k];

    /// <summary>A constant.</summary>
    public static implicit operator TaylorSeries(double value) => new((k, _) => k == 0 ? value : 0);

    /// <summary>The sum.</summary>
    public static TaylorSeries operator +(TaylorSeries a, TaylorSeries b) => new((k, _) => a[k] + b[k]);

    /// <summary>The difference.</summary>
    public static TaylorSeries operator -(TaylorSeries a, TaylorSeries b) => new((k, _) => a[k] - b[k]);

    /// <summary>The negative.</summary>
    public static TaylorSeries operator -(TaylorSeries a) => new((k, _) => -a[k]);

    /// <summary>The product.</summary>
    public static TaylorSeries operator *(TaylorSeries a, TaylorSeries b) =>
        new((k, _) => Sum(0, k, j => a[j] * b[k - j]));

    /// <summary>The quotient.</summary>
    public static TaylorSeries operator /(TaylorSeries a, TaylorSeries b) =>
        new((k, known) => (a[k] - Sum(1, k, j => b[j] * known[k - j])) / b[0]);

    /// <summary>The exponential.</summary>
    public static TaylorSeries Exp(TaylorSeries x) =>
        new(
            (k, known) =>
                k == 0 ? Transcendental.Apply(Elementary.Exp, x[0]) : Sum(1, k, j => j * x[j] * known[k - j]) / k
        );

    /// <summary>The natural logarithm.</summary>
    public static TaylorSeries Log(TaylorSeries x) =>
        new(
            (k, known) =>
                k == 0
                    ? Transcendental.Apply(Elementary.Log, x[0])
                    : (x[k] - (Sum(1, k - 1, j => j * known[j] * x[k - j]) / k)) / x[0]
        );

    /// <summary>The variable itself, near a point.</summary>
    internal static TaylorSeries At(DoubleDouble point) =>
        new(
            (k, _) =>
                k == 0 ? point
                : k == 1 ? 1
                : 0
        );

    private static DoubleDouble Sum(int from, int to, Func<int, DoubleDouble> term) =>
        Enumerable.Range(from, to - from + 1).Aggregate((DoubleDouble)0, (sum, j) => sum + term(j));
}
