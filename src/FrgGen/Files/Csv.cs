using Microsoft.VisualBasic.FileIO;

namespace FrgGen.Files;

/// <summary>Cells of RFC 4180 CSV.</summary>
internal static class Csv
{
    /// <summary>
    /// Text that stays text: a spreadsheet would run a cell that starts with =, +, - or @ as a formula.
    /// </summary>
    public static string Text(string text) =>
        Quoted(text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text);

    /// <summary>A cell that reads back as it is.</summary>
    public static string Quoted(string text) =>
        text.Any(",;\"\n\r\t".Contains) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;

    public static string Number(DoubleDouble? value) => value?.ToString() ?? "";

    public static string Line(IEnumerable<string> cells) => string.Join(',', cells) + "\n";

    /// <summary>The cells of a line without their quotes, or null if the quotes do not match.</summary>
    public static string[]? Cells(string line)
    {
        using var parser = new TextFieldParser(new StringReader(line)) { Delimiters = [","] };
        try
        {
            return parser.ReadFields();
        }
        catch (MalformedLineException)
        {
            return null;
        }
    }
}
