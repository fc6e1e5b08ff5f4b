using System.Globalization;

namespace FrgGen.Analyses;

/// <summary>How finely a number was written. Another program may have rounded it when it saved the file.</summary>
/// <param name="Significant">The digits from the first that is not zero.</param>
/// <param name="Decimals">The place of the last digit, counted from the point.</param>
internal readonly record struct WrittenDigits(int Significant, int Decimals)
{
    /// <summary>The most by which rounding to the last digit moves a number.</summary>
    public double Rounding => Math.Pow(10, -Decimals) / 2;

    /// <summary>The digits of a cell that holds a number.</summary>
    public static WrittenDigits Of(string cell)
    {
        var parts = cell.Trim().Split('e', 'E');
        var exponent =
            parts.Length > 1 && int.TryParse(parts[1], CultureInfo.InvariantCulture, out var power) ? power : 0;
        var digits = parts[0].Where(char.IsAsciiDigit).SkipWhile(digit => digit == '0');
        return new(digits.Count(), parts[0].SkipWhile(c => c != '.').Count(char.IsAsciiDigit) - exponent);
    }

    /// <summary>The format of some cells, as far as it shows: a single one may have lost zeros at its end.</summary>
    public static WrittenDigits Finest(IEnumerable<string> cells) =>
        cells
            .Select(Of)
            .Aggregate(default(WrittenDigits), (a, b) =>
                new(Math.Max(a.Significant, b.Significant), Math.Max(a.Decimals, b.Decimals))
            );

    /// <summary>The most by which this format moves some number, whether it fixes the decimals or the digits.</summary>
    public double RoundingOf(double value) =>
        Math.Max(Rounding, Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) + 1 - Significant) / 2);
}
