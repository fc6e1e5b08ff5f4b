using System.Globalization;
using System.Text.RegularExpressions;

namespace FrgGen.Files;

/// <summary>Numbers as a spreadsheet writes them in some locale.</summary>
internal static partial class LocalNumber
{
    /// <summary>The mark that most of these cells have: a comma, or else a point.</summary>
    public static char DecimalMark(IEnumerable<string> cells)
    {
        var marks = cells.Select(cell => Shape().Match(Ascii(cell)).Groups["mark"].Value).ToList();
        return marks.Count(mark => mark == ",") > marks.Count(mark => mark == ".") ? ',' : '.';
    }

    /// <summary>
    /// The number with ASCII digits, a leading minus and a decimal point, digit for digit. Null if the cell holds no
    /// number, or if it is ambiguous, as 1,234 is among decimal points.
    /// </summary>
    public static string? Plain(string cell, char decimalMark)
    {
        var text = Ascii(cell) switch
        {
            ['(', .. var size, ')'] => "-" + size,
            [.. var size, '-'] => "-" + size,
            var signed => signed,
        };
        var parts = Shape().Match(text).Groups;
        var (whole, mark, rest) = (parts["whole"].Value, parts["mark"].Value, parts["rest"].Value);
        var mayBeThousands = mark.Length > 0 && mark[0] != decimalMark && Thousands().IsMatch(text);
        return
            !parts[0].Success
            || mayBeThousands
            || (mark.Length > 0 ? whole.Contains(mark[0]) : whole.AsSpan().ContainsAny('.', ','))
            ? null
            : string.Concat(whole.Where(c => c is not ('.' or ','))) + (mark.Length > 0 ? "." : "") + rest;
    }

    /// <summary>
    /// A cell without the spaces around it and the marks of writing direction, and with full-width forms narrowed.
    /// </summary>
    public static string Narrowed(string cell) =>
        string.Concat(
                cell.Where(c => c != '\0' && char.GetUnicodeCategory(c) != UnicodeCategory.Format)
                    .Select(c => c is >= '！' and <= '～' ? (char)(c - '！' + '!') : c)
            )
            .Trim();

    /// <summary>Spaces and apostrophes only group digits, and are left out.</summary>
    private static string Ascii(string cell) =>
        string.Concat(
            Narrowed(cell)
                .Where(c => c is not ('\u00A0' or '\u202F' or '\'' or '’' or '\u066C'))
                .Select(c =>
                    c switch
                    {
                        '−' or '–' => '-',
                        '\u066B' => ',',
                        _ => char.IsDigit(c) ? (char)('0' + char.GetNumericValue(c)) : c,
                    }
                )
        );

    [GeneratedRegex(
        @"\A(?=[-+]?[.,]?\d)(?<whole>[-+]?(\d*|[1-9]\d{0,2}([.,]\d{3})+?))(?<mark>[.,]?)(?<rest>\d*([eE][-+]?\d+)?)\z"
    )]
    private static partial Regex Shape();

    [GeneratedRegex(@"\A[-+]?[1-9]\d{0,2}[.,]\d{3}\z")]
    private static partial Regex Thousands();
}
