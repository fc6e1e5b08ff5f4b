using System.Globalization;
using System.Numerics;
using FrgGen.Generators.Algebra;

namespace FrgGen.Generators.Emission;

/// <summary>The one place where values become C# literals: free of any culture, and exact.</summary>
internal static class Literals
{
    private static readonly BigInteger Exact = 1L << 53;
    private static readonly string[] Precisions = ["G15", "G16", "G17"];

    /// <summary>The format R gives other digits on .NET Framework, where Visual Studio runs the compiler.</summary>
    public static string Of(double value) =>
        Precisions
            .Select(format => value.ToString(format, CultureInfo.InvariantCulture))
            .First(text =>
                double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var read)
                && read.Equals(value)
            );

    public static string Of(BigInteger value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Of(bool value) => value ? "true" : "false";

    public static string Of(string value) =>
        "\""
        + string.Concat(
            value.Select(c =>
                c switch
                {
                    '"' or '\\' => "\\" + c,
                    '\n' => "\\n",
                    >= ' ' and <= '~' => c.ToString(),
                    _ => "\\u" + ((int)c).ToString("X4", CultureInfo.InvariantCulture),
                }
            )
        )
        + "\"";

    /// <summary>An expression of the lane type that is as precise as that type.</summary>
    public static string InLanes(Rational value) =>
        Whole(value.Numerator) + (value.IsInteger ? "" : " / " + Whole(value.Denominator));

    private static string Whole(BigInteger value)
    {
        var high = (double)value;
        return BigInteger.Abs(value) < Exact
            ? $"(T)({Of(value)})"
            : $"((T)({Of(high)}d) + {Of((double)(value - new BigInteger(high)))}d)";
    }
}
