using System.Globalization;
using System.Numerics;

namespace FrgGen.Generators.Algebra;

/// <summary>An exact fraction in lowest terms. The default value is zero.</summary>
internal readonly struct Rational : IEquatable<Rational>
{
    private readonly BigInteger denominatorLessOne;

    public Rational(BigInteger numerator, BigInteger denominator)
    {
        if (denominator.IsZero)
        {
            throw new DivideByZeroException();
        }

        var divisor = denominator.IsOne
            ? denominator
            : BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        Numerator = numerator / divisor;
        denominatorLessOne = (denominator / divisor) - 1;
    }

    public BigInteger Numerator { get; }

    public BigInteger Denominator => denominatorLessOne + 1;

    public bool IsZero => Numerator.IsZero;

    public bool IsInteger => denominatorLessOne.IsZero;

    public int Sign => Numerator.Sign;

    public Rational Abs => Sign < 0 ? -this : this;

    public static implicit operator Rational(long value) => new(value, 1);

    public static implicit operator Rational(BigInteger value) => new(value, 1);

    public static Rational operator +(Rational a, Rational b) =>
        new((a.Numerator * b.Denominator) + (b.Numerator * a.Denominator), a.Denominator * b.Denominator);

    public static Rational operator -(Rational a) => new(-a.Numerator, a.Denominator);

    public static Rational operator -(Rational a, Rational b) => a + -b;

    public static Rational operator *(Rational a, Rational b) =>
        new(a.Numerator * b.Numerator, a.Denominator * b.Denominator);

    public static Rational operator /(Rational a, Rational b) =>
        new(a.Numerator * b.Denominator, a.Denominator * b.Numerator);

    public static bool operator ==(Rational a, Rational b) => a.Equals(b);

    public static bool operator !=(Rational a, Rational b) => !a.Equals(b);

    /// <summary>Reads a decimal such as 12, 0.25 or 1.5e-3 exactly.</summary>
    public static Rational ParseDecimal(string text)
    {
        var parts = text.Split('e', 'E');
        var exponent =
            parts.Length > 1 ? int.Parse(parts[1], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture) : 0;
        var point = parts[0].IndexOf('.');
        exponent -= point < 0 ? 0 : parts[0].Length - point - 1;
        var digits = BigInteger.Parse(
            parts[0].Replace(".", ""),
            NumberStyles.AllowLeadingSign,
            CultureInfo.InvariantCulture
        );
        return digits * ((Rational)10).Pow(exponent);
    }

    /// <summary>The largest positive fraction of which all the values are whole multiples; 1 if all are zero.</summary>
    public static Rational Content(IEnumerable<Rational> values)
    {
        BigInteger numerator = 0,
            denominator = 1;
        foreach (var value in values)
        {
            numerator = BigInteger.GreatestCommonDivisor(numerator, value.Numerator);
            denominator *= value.Denominator / BigInteger.GreatestCommonDivisor(denominator, value.Denominator);
        }

        return numerator.IsZero ? 1 : new Rational(numerator, denominator);
    }

    public Rational Pow(int exponent) =>
        exponent >= 0
            ? new(BigInteger.Pow(Numerator, exponent), BigInteger.Pow(Denominator, exponent))
            : new(BigInteger.Pow(Denominator, -exponent), BigInteger.Pow(Numerator, -exponent));

    public double ToDouble() => (double)Numerator / (double)Denominator;

    public bool Equals(Rational other) =>
        Numerator == other.Numerator && denominatorLessOne == other.denominatorLessOne;

    public override bool Equals(object? obj) => obj is Rational other && Equals(other);

    public override int GetHashCode() => unchecked((Numerator.GetHashCode() * 397) + denominatorLessOne.GetHashCode());

    public override string ToString() =>
        Numerator.ToString(CultureInfo.InvariantCulture)
        + (IsInteger ? "" : "/" + Denominator.ToString(CultureInfo.InvariantCulture));
}
