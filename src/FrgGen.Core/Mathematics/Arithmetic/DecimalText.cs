using System.Globalization;
using System.Numerics;

namespace FrgGen.Mathematics;

/// <summary>Converts between double-doubles and decimal text through exact fractions.</summary>
internal static class DecimalText
{
    // Two doubles hold 106 bits, which are 31.9 decimal digits.
    private const int Digits = 31;
    private const NumberStyles Style =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    public static bool TryParse(string text, out DoubleDouble value)
    {
        value = default;
        if (
            text.Length > 400
            || !double.TryParse(text, Style, CultureInfo.InvariantCulture, out var high)
            || !double.IsFinite(high)
        )
        {
            return false;
        }

        value = high;
        if (Math.Abs(high) is > 1e-200 and < 1e200 && !text.AsSpan().TrimStart('-').IsShortInteger())
        {
            var parts = text.Split('e', 'E');
            var point = parts[0].IndexOf('.', StringComparison.Ordinal);
            var exponent =
                (parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0)
                - (point < 0 ? 0 : parts[0].Length - point - 1);
            var (above, below) = TimesPowerOfTen(
                (
                    BigInteger.Parse(parts[0].Replace(".", "", StringComparison.Ordinal), CultureInfo.InvariantCulture),
                    1
                ),
                exponent
            );
            var (highAbove, highBelow) = Fraction(high);
            var shift = 160 - Math.ILogB(high);
            var rest = ((above * highBelow) - (highAbove * below)) << Math.Max(shift, 0);
            value = new DoubleDouble(high, Math.ScaleB((double)(rest / (below * highBelow)), -Math.Max(shift, 0)));
        }

        return true;
    }

    /// <summary>The number rounded to so many decimals.</summary>
    public static string Fixed(DoubleDouble value, int decimals)
    {
        var scaled = Rounded(value, decimals);
        var digits = BigInteger.Abs(scaled).ToString(CultureInfo.InvariantCulture).PadLeft(decimals + 1, '0');
        return (scaled.Sign < 0 ? "-" : "") + (decimals == 0 ? digits : digits.Insert(digits.Length - decimals, "."));
    }

    public static string Significant(DoubleDouble value)
    {
        if (value.Low == 0 || !double.IsFinite(value.High))
        {
            return value.High.ToString("R", CultureInfo.InvariantCulture);
        }

        var exponent = (int)Math.Floor(Math.Log10(Math.Abs(value.High)));
        if (exponent is >= -5 and < 15)
        {
            return Fixed(value, Digits - 1 - exponent).TrimEnd('0').TrimEnd('.');
        }

        var digits = BigInteger.Abs(Rounded(value, Digits - 1 - exponent)).ToString(CultureInfo.InvariantCulture);
        var mantissa = digits.Insert(1, ".").TrimEnd('0').TrimEnd('.');
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{(value.High < 0 ? "-" : "")}{mantissa}E{exponent + digits.Length - Digits}"
        );
    }

    private static bool IsShortInteger(this ReadOnlySpan<char> text) =>
        text.Length < 16 && !text.ContainsAnyExceptInRange('0', '9');

    private static BigInteger Rounded(DoubleDouble value, int decimals)
    {
        var (high, low) = (Fraction(value.High), Fraction(value.Low));
        var (above, below) = TimesPowerOfTen(
            ((high.Above * low.Below) + (low.Above * high.Below), high.Below * low.Below),
            decimals
        );
        return ((2 * above) + (above.Sign * below)) / (2 * below);
    }

    private static (BigInteger Above, BigInteger Below) TimesPowerOfTen(
        (BigInteger Above, BigInteger Below) fraction,
        int exponent
    ) =>
        (
            fraction.Above * BigInteger.Pow(10, Math.Max(exponent, 0)),
            fraction.Below * BigInteger.Pow(10, Math.Max(-exponent, 0))
        );

    private static (BigInteger Above, BigInteger Below) Fraction(double value)
    {
        var shift = value == 0 ? 0 : Math.Max(0, 52 - Math.ILogB(value));
        return (new BigInteger(Math.ScaleB(value, shift)), BigInteger.One << shift);
    }
}
