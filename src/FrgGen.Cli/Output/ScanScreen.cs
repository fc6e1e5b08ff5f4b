using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace FrgGen.Cli.Output;

/// <summary>
/// Takes the CSV of a scan line by line, and shows on a screen only the varied parameter and the exponents with their
/// errors. The rows appear as they come, so the columns have a fixed width.
/// </summary>
/// <param name="screen">Standard output.</param>
/// <param name="parameter">The name of the varied parameter.</param>
/// <param name="tolerance">No digit below it is shown.</param>
internal sealed partial class ScanScreen(TextWriter screen, string parameter, double tolerance) : TextWriter
{
    private const int ParameterWidth = 9;
    private const int ErrorWidth = 7;

    // Room for a sign, the digit before the point, the point, and the decimals down to the tolerance.
    private readonly int valueWidth = 3 + Math.Clamp((int)Math.Ceiling(-Math.Log10(tolerance)), 4, 31);
    private List<string>? header;

    public override Encoding Encoding => screen.Encoding;

    /// <summary>The name of each column that is shown, and of that of its error.</summary>
    private IEnumerable<(string Value, string Error)> Results =>
        from name in header!
        let output = name.StartsWith("output_", StringComparison.Ordinal) ? name["output_".Length..] : null
        where output is not null || name is "eta" or "nu" or "omega" or "y"
        select (name, output is null ? name + "_error" : "error_of_" + output);

    public override void Write(string? value)
    {
        List<string> cells = [.. Separator().Split(value!.TrimEnd('\r', '\n'))];
        if (header is null)
        {
            header = cells;
            Line(parameter, Results.Select(result => (Wording.Symbol(result.Value.Replace("output_", "")), "error")));
            return;
        }

        string Cell(string name) => cells[header.IndexOf(name)];
        (string, string) Shown((string Value, string Error) result) =>
            double.TryParse(Cell(result.Error), CultureInfo.InvariantCulture, out var error)
            && Cell(result.Value).Length > 0
                ? (Digits.Value(DoubleDouble.Parse(Cell(result.Value)), error, tolerance), Digits.Error(error))
                : ("none", "");
        var varied = Cell(header.Contains("set_" + parameter) ? "set_" + parameter : parameter);
        Line(
            double.Parse(varied, CultureInfo.InvariantCulture).ToString("G7", CultureInfo.InvariantCulture),
            Results.Select(Shown)
        );
    }

    /// <summary>A comma outside quotes.</summary>
    [GeneratedRegex(""",(?=(?:[^"]*"[^"]*")*[^"]*$)""")]
    private static partial Regex Separator();

    private void Line(string first, IEnumerable<(string Value, string Error)> cells)
    {
        var rest = cells.Select(cell => $"  {cell.Value.PadRight(valueWidth)} {cell.Error, -ErrorWidth}");
        screen.WriteLine((first.PadRight(ParameterWidth) + string.Concat(rest)).TrimEnd());
    }
}
