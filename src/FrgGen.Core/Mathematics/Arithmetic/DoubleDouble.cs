using System.Runtime.CompilerServices;

namespace FrgGen;

/// <summary>
/// A number with about 31 significant digits. Doubles convert to it implicitly; use <see cref="Parse"/> for a decimal
/// such as 2.6 exactly as typed.
/// </summary>
public readonly struct DoubleDouble : IEquatable<DoubleDouble>, IReal<DoubleDouble>
{
    internal const double Epsilon = 2.5e-32;

    internal DoubleDouble(double high, double low) => (High, Low) = (high, low);

    static double IReal<DoubleDouble>.Epsilon => Epsilon;

    static Precision IReal<DoubleDouble>.Precision => Precision.Extended;

    double IReal<DoubleDouble>.Leading => High;

    DoubleDouble IReal<DoubleDouble>.Widened => this;

    internal double High { get; }

    internal double Low { get; }

    private DoubleDoubleLanes<Real64> Words => new(High, Low);

    /// <summary>The double, exactly.</summary>
    public static implicit operator DoubleDouble(double value) => new(value, 0);

    /// <summary>The nearest double.</summary>
    public static explicit operator double(DoubleDouble value) => value.High;

    /// <summary>The sum.</summary>
    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b) => Of(a.Words + b.Words);

    /// <summary>The difference.</summary>
    public static DoubleDouble operator -(DoubleDouble a, DoubleDouble b) => Of(a.Words - b.Words);

    /// <summary>The product.</summary>
    public static DoubleDouble operator *(DoubleDouble a, DoubleDouble b) => Of(a.Words * b.Words);

    /// <summary>The quotient.</summary>
    public static DoubleDouble operator /(DoubleDouble a, DoubleDouble b) => Of(a.Words / b.Words);

    /// <summary>The negative.</summary>
    public static DoubleDouble operator -(DoubleDouble a) => new(-a.High, -a.Low);

    /// <summary>Whether all digits agree.</summary>
    public static bool operator ==(DoubleDouble a, DoubleDouble b) => a.Equals(b);

    /// <summary>Whether any digit differs.</summary>
    public static bool operator !=(DoubleDouble a, DoubleDouble b) => !a.Equals(b);

    /// <summary>Reads a decimal number with a point, such as -1.5e-3, in any locale.</summary>
    /// <exception cref="FormatException">The text is not a finite number.</exception>
    public static DoubleDouble Parse(string text) =>
        DecimalText.TryParse(text, out var value) ? value : throw new FormatException($"'{text}' is not a number.");

    /// <summary>As <see cref="Parse"/>, but false where the text is not a finite number.</summary>
    public static bool TryParse(string text, out DoubleDouble value) => DecimalText.TryParse(text, out value);

    static DoubleDouble IArithmetic<DoubleDouble>.Fma(DoubleDouble a, DoubleDouble b, DoubleDouble c) =>
        Of(DoubleDoubleLanes<Real64>.Fma(a.Words, b.Words, c.Words));

    static DoubleDouble IArithmetic<DoubleDouble>.Min(DoubleDouble a, DoubleDouble b) => a.High < b.High ? a : b;

    static DoubleDouble IArithmetic<DoubleDouble>.AtMost(DoubleDouble a, DoubleDouble b) =>
        Of(DoubleDoubleLanes<Real64>.AtMost(a.Words, b.Words));

    static DoubleDouble IArithmetic<DoubleDouble>.Apply(Elementary function, DoubleDouble x) =>
        Transcendental.Apply(function, x);

    static DoubleDouble IArithmetic<DoubleDouble>.Pow(DoubleDouble x, DoubleDouble exponent) =>
        Transcendental.Pow(x, exponent);

    static DoubleDouble IArithmetic<DoubleDouble>.Chain(DoubleDouble a, DoubleDouble b) =>
        a.High == 0 || b.High == 0 ? 0 : a * b;

    static DoubleDouble IReal<DoubleDouble>.From(DoubleDouble value) => value;

    /// <inheritdoc/>
    public bool Equals(DoubleDouble other) => High.Equals(other.High) && Low.Equals(other.Low);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is DoubleDouble other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(High, Low);

    /// <summary>
    /// The number to 31 digits, in any locale. A number that is a double is written as the shortest text that gives
    /// that double.
    /// </summary>
    public override string ToString() => DecimalText.Significant(this);

    /// <summary>The number rounded to so many decimals, in any locale.</summary>
    public string ToString(int decimals)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(decimals);
        return double.IsFinite(High) ? DecimalText.Fixed(this, decimals) : ToString();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble Of(DoubleDoubleLanes<Real64> words) => new(words.High.Leading, words.Low.Leading);
}
