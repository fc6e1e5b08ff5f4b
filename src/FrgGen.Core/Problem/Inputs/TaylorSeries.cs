namespace FrgGen;

/// <summary>
/// A function near a point, as its Taylor coefficients. Writing a regulator with it gives the solver every derivative
/// that it needs.
/// </summary>
public sealed class TaylorSeries
{
    /// <summary>An ansatz of order s needs s derivatives, and the highest order is eight.</summary>
    internal const int UsualLength = 9;

    // A higher whole power is taken through the logarithm.
    private const int HighestWholePower = 1000;

    private readonly DoubleDouble[] terms;

    /// <param name="length">The number of terms.</param>
    /// <param name="next">Gives a term from its index and the terms before it.</param>
    internal TaylorSeries(int length, Func<int, DoubleDouble[], DoubleDouble> next)
    {
        terms = new DoubleDouble[Math.Max(0, length)];
        for (var k = 0; k < length; k++)
        {
            terms[k] = next(k, terms);
        }
    }

    internal int Length => terms.Length;

    internal int LeadingZeros => terms.TakeWhile(term => term.High == 0).Count();

    /// <summary>NaN past the terms that are known.</summary>
    internal DoubleDouble this[int k] => k < Length ? terms[k] : double.NaN;

    /// <summary>A constant.</summary>
    public static implicit operator TaylorSeries(double value) => Constant(value, UsualLength);

    /// <summary>The sum.</summary>
    public static TaylorSeries operator +(TaylorSeries a, TaylorSeries b) => new(Shorter(a, b), (k, _) => a[k] + b[k]);

    /// <summary>The difference.</summary>
    public static TaylorSeries operator -(TaylorSeries a, TaylorSeries b) => new(Shorter(a, b), (k, _) => a[k] - b[k]);

    /// <summary>The negative.</summary>
    public static TaylorSeries operator -(TaylorSeries a) => new(a.Length, (k, _) => -a[k]);

    /// <summary>The product.</summary>
    public static TaylorSeries operator *(TaylorSeries a, TaylorSeries b) =>
        new(Shorter(a, b), (k, _) => Sum(0, k, j => a[j] * b[k - j]));

    /// <summary>The quotient.</summary>
    public static TaylorSeries operator /(TaylorSeries a, TaylorSeries b) =>
        new(Shorter(a, b), (k, known) => (a[k] - Sum(1, k, j => b[j] * known[k - j])) / b[0]);

    /// <summary>The exponential.</summary>
    public static TaylorSeries Exp(TaylorSeries x) =>
        new(x.Length, (k, known) =>
            k == 0 ? Transcendental.Apply(Elementary.Exp, x[0]) : Sum(1, k, j => j * x[j] * known[k - j]) / k
        );

    /// <summary>The natural logarithm.</summary>
    public static TaylorSeries Log(TaylorSeries x) =>
        new(x.Length, (k, known) =>
            k == 0
                ? Transcendental.Apply(Elementary.Log, x[0])
                : (x[k] - (Sum(1, k - 1, j => j * known[j] * x[k - j]) / k)) / x[0]
        );

    /// <summary>The square root.</summary>
    public static TaylorSeries Sqrt(TaylorSeries x) => Pow(x, Constant(0.5, x.Length));

    /// <summary>The hyperbolic tangent.</summary>
    public static TaylorSeries Tanh(TaylorSeries x)
    {
        if (x[0].High < 0)
        {
            return -Tanh(-x);
        }

        var (one, decaying) = (Constant(1, x.Length), Exp(-(x + x)));
        return (one - decaying) / (one + decaying);
    }

    /// <summary>A power. Unless the exponent is a whole number, the base must be positive.</summary>
    public static TaylorSeries Pow(TaylorSeries x, TaylorSeries exponent) =>
        exponent.AsWholeNumber() switch
        {
            >= 0 and var whole => Pow(x, whole, x.Length),
            { } negative => Constant(1, x.Length) / Pow(x, -negative, x.Length),
            _ when x[0].High == 0 && exponent[0].High > 0 => new(x.Length, (k, _) => k == 0 ? 0 : double.NaN),
            _ => Exp(exponent * Log(x)),
        };

    /// <summary>A power that is not negative, by squaring.</summary>
    internal static TaylorSeries Pow(TaylorSeries x, int exponent, int length)
    {
        var root = exponent < 2 ? Constant(1, length) : Pow(x, exponent / 2, length);
        return exponent % 2 == 0 ? root * root : root * root * x;
    }

    internal static TaylorSeries Constant(DoubleDouble value, int length) => new(length, (k, _) => k == 0 ? value : 0);

    /// <summary>The variable itself, near a point.</summary>
    internal static TaylorSeries At(DoubleDouble point, int length = UsualLength) => new(length, (k, _) => k == 0
                ? point
            : k == 1 ? 1
            : 0);

    /// <summary>The series times a power of its variable. A negative power drops the first terms.</summary>
    internal TaylorSeries Shift(int power) =>
        power == 0 ? this : new(Length + power, (k, _) => k < power ? 0 : terms[k - power]);

    /// <summary>Null unless it is a constant, and a whole one.</summary>
    internal int? AsWholeNumber() =>
        Math.Abs(this[0].High) <= HighestWholePower
        && Real.IsWhole(this[0])
        && terms.Skip(1).All(term => term.High == 0)
            ? (int)this[0].High
            : null;

    private static int Shorter(TaylorSeries a, TaylorSeries b) => Math.Min(a.Length, b.Length);

    private static DoubleDouble Sum(int from, int to, Func<int, DoubleDouble> term)
    {
        DoubleDouble sum = 0;
        for (var j = from; j <= to; j++)
        {
            sum += term(j);
        }

        return sum;
    }
}
