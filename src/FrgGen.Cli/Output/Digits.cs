using System.Globalization;

namespace FrgGen.Cli.Output;

/// <summary>Prints numbers with the digits that mean something.</summary>
internal static class Digits
{
    /// <summary>Up to the first uncertain digit, and no further than the tolerance asked for.</summary>
    public static string Value(DoubleDouble value, double error, double tolerance)
    {
        var asked = (int)Math.Ceiling(-Math.Log10(tolerance) - 1e-9);
        var known = error > 0 ? (int)Math.Ceiling(-Math.Log10(error)) : asked;
        return error == 0 && value == 0 ? "0" : value.ToString(Math.Clamp(Math.Min(asked, known), 0, 31));
    }

    /// <summary>Two digits, rounded up.</summary>
    public static string Error(double error)
    {
        if (!double.IsFinite(error))
        {
            return "unknown";
        }

        var unit = Math.Pow(10, Math.Floor(Math.Log10(error)) - 1);
        return error == 0
            ? "0"
            : (Math.Ceiling((error / unit) - 1e-9) * unit).ToString("0.0e0", CultureInfo.InvariantCulture);
    }

    /// <summary>As in 0.62988(25). An error that starts with a 1 gets a third digit.</summary>
    public static string WithErrorBar(double value, double error)
    {
        var decimals = error > 0 ? Math.Clamp(-(int)Math.Floor(Math.Log10(error / 2)) + 1, 0, 12) : 8;
        return FormattableString.Invariant(
            $"{((DoubleDouble)value).ToString(decimals)}({Math.Round(error * Math.Pow(10, decimals))})"
        );
    }
}
