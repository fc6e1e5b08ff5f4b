namespace FrgGen.Files;

/// <summary>Cells of RFC 4180 CSV.</summary>
internal static class Csv
{
    /// <summary>
    /// Text that stays text: a spreadsheet would run a cell that starts with =, +, - or @ as a formula.
    /// </summary>
    public static string Inert(string text) => text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;

    /// <summary>The cell of some text.</summary>
    public static string Text(string text) => Quoted(Inert(text));

    /// <summary>A cell that reads back as it is.</summary>
    public static string Quoted(string text) => text.Any(",;\"\n\r\t".Contains) ? InQuotes(text) : text;

    public static string InQuotes(string text) => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    public static string Number(DoubleDouble? value) => value?.ToString() ?? "";

    public static string Line(IEnumerable<string> cells) => string.Join(',', cells) + "\n";
}
