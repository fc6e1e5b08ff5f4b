namespace FrgGen.Files;

/// <summary>How a program spells CSV. The defaults are FrgGen's own.</summary>
internal sealed record CsvDialect
{
    public char Delimiter { get; init; } = ',';

    /// <summary>Whether a space follows each delimiter.</summary>
    public bool IsSpaced { get; init; }

    public char DecimalMark { get; init; } = '.';

    public string LineEnd { get; init; } = "\n";

    /// <summary>Whether text has quotes even where it needs none.</summary>
    public bool QuotesText { get; init; }

    /// <summary>Whether numbers have quotes even where they need none.</summary>
    public bool QuotesNumbers { get; init; }

    /// <summary>A cell that reads back as it is.</summary>
    public string Text(string text) =>
        (text.Length > 0 ? QuotesText : QuotesNumbers) || text.Contains(Delimiter)
            ? Csv.InQuotes(text)
            : Csv.Quoted(text);

    /// <summary>The cell of a number that is given with a decimal point.</summary>
    public string Number(string number) =>
        number.Replace('.', DecimalMark) is var cell && (QuotesNumbers || cell.Contains(Delimiter))
            ? Csv.InQuotes(cell)
            : cell;

    public string Line(IEnumerable<string> cells) => string.Join(Delimiter + (IsSpaced ? " " : ""), cells) + LineEnd;
}
