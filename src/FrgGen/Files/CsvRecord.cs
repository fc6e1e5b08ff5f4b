using System.Text.RegularExpressions;
using Microsoft.VisualBasic.FileIO;

namespace FrgGen.Files;

/// <summary>One record of a CSV file. It has several lines if a quoted cell does.</summary>
/// <param name="Line">The line on which it starts, from 1.</param>
/// <param name="Text">The record as it stands in the file, with its line end.</param>
/// <param name="Cells">The cells without their quotes, or null if the quotes do not match.</param>
internal sealed partial record CsvRecord(int Line, string Text, string[]? Cells)
{
    // The parser skips blank lines, also inside quotes, so they are filled with this noncharacter.
    private const string Filler = "\uFFFF";

    /// <summary>Empty if the file ends within the record's last line.</summary>
    public string LineEnd =>
        Text.EndsWith("\r\n", StringComparison.Ordinal) ? "\r\n"
        : Text[^1] is '\r' or '\n' ? Text[^1..]
        : "";

    public bool IsBlank => Cells?.All(string.IsNullOrWhiteSpace) == true;

    /// <summary>The lines of a text, each with its own line end.</summary>
    public static string[] Lines(string text) => [.. OneLine().Matches(text).Select(line => line.Value)];

    /// <summary>The records in some range of lines.</summary>
    public static IEnumerable<CsvRecord> Read(string[] lines, Range range, char delimiter)
    {
        var (first, count) = range.GetOffsetAndLength(lines.Length);
        var filled = lines[range].Select(line => string.IsNullOrWhiteSpace(line) ? Filler + line : line);
        using var parser = new TextFieldParser(new StringReader(string.Concat(filled)))
        {
            Delimiters = [delimiter.ToString()],
            TrimWhiteSpace = false,
        };
        for (var start = first; start < first + count; )
        {
            var cells = NextCells(parser);
            var end = parser.LineNumber < 0 ? first + count : first + (int)parser.LineNumber - 1;
            yield return new(start + 1, string.Concat(lines[start..end]), cells);
            start = end;
        }
    }

    private static string[]? NextCells(TextFieldParser parser)
    {
        try
        {
            return parser.ReadFields()?.Select(cell => cell.Replace(Filler, "", StringComparison.Ordinal)).ToArray();
        }
        catch (MalformedLineException)
        {
            return null;
        }
    }

    [GeneratedRegex(@"[^\r\n]*(\r\n|\r|\n)|[^\r\n]+")]
    private static partial Regex OneLine();
}
