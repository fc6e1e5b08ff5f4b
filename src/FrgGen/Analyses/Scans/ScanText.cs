using System.Globalization;
using FrgGen.Files;
using Cells = System.Collections.Generic.IReadOnlyDictionary<string, string>;

namespace FrgGen.Analyses;

/// <summary>
/// The text of a scan's file, in the dialect in which it was last saved. What is not a row of the scan stays as it
/// is, and new rows are spelled like the last one.
/// </summary>
internal sealed class ScanText
{
    private readonly ScanTable table;
    private readonly List<string> pieces = [];
    private readonly List<(int Piece, string[] Cells)> written = [];
    private readonly List<Cells> rows = [];
    private string[] columns;
    private CsvDialect dialect = new();

    // The number of the next row, if the first column counts the rows, as that of pandas and R does.
    private long? nextIndex;

    /// <exception cref="FormatException">The text is not in the layout of this scan. The message says why.</exception>
    public ScanText(ScanTable table, string text)
    {
        (this.table, columns) = (table, [.. table.Columns]);
        var header = ScanTable.Header(columns);
        if (header.StartsWith(text, StringComparison.Ordinal))
        {
            pieces.Add(header);
        }
        else
        {
            Read(CsvRecord.Lines(text));
        }
    }

    /// <summary>The rows that were read, with plain numbers.</summary>
    public IReadOnlyList<Cells> Rows => rows;

    /// <summary>A last row that has every cell but no line end. Its last cell may be cut, and is left out.</summary>
    public Cells? Unfinished { get; private set; }

    /// <summary>What stands below the last row, and stays below the new ones.</summary>
    public string Footer { get; private set; } = "";

    public override string ToString() => string.Concat(pieces) + Footer;

    /// <summary>Adds a row, and returns its line. Columns that are not the scan's own stay empty.</summary>
    public string Add(Cells row)
    {
        var cells = Array.ConvertAll(columns, name => Cell(name, row.GetValueOrDefault(name, "")));
        cells[0] = nextIndex is null ? cells[0] : dialect.Number(Invariant($"{nextIndex++}"));
        pieces.Add(dialect.Line(cells));
        return pieces[^1];
    }

    /// <summary>Puts new cells into a row that was read. The columns that the user has added keep theirs.</summary>
    public void Replace(int row, Cells cells)
    {
        string Kept(string old) => dialect.IsSpaced && old.StartsWith(' ') ? old[1..] : old;
        string Added(string old) =>
            IsNumber(old) && !dialect.QuotesNumbers && !old.Contains(dialect.Delimiter) ? old : dialect.Text(old);
        pieces[written[row].Piece] = dialect.Line(
            columns.Zip(written[row].Cells, (name, old) =>
                cells.TryGetValue(name, out var now) ? Cell(name, now) : Added(Kept(old))
            )
        );
    }

    private static bool IsNumber(string cell) =>
        (LocalNumber.Plain(cell, '.') ?? LocalNumber.Plain(cell, ',')) is not null;

    private static bool IsIndex(string name) =>
        name.ToLowerInvariant() is "" or "index" or "unnamed: 0" or "unnamed:_0";

    private string Cell(string name, string cell) => ScanTable.IsText(name) ? dialect.Text(cell) : dialect.Number(cell);

    private bool HoldsNumbers(string name) => table.Columns.Contains(name) && !ScanTable.IsText(name);

    /// <summary>A blank line, a comment, a row of units or a second header has no number of the scan's.</summary>
    private bool IsRow(CsvRecord record) =>
        record.Cells is null
        || columns.Zip(record.Cells).Any(cell => HoldsNumbers(cell.First) && IsNumber(cell.Second))
        || ScanMarks.MayBeRow(record.Text);

    private void Read(string[] lines)
    {
        var header = ScanHeader.Find(lines, table.Columns)
            ?? throw new FormatException(
                "it has no header with the names of a scan's columns, separated by commas, semicolons or tabs"
            );
        columns = header.Columns;
        if (table.Mismatch(columns) is { } mismatch)
        {
            throw new FormatException(mismatch);
        }

        var records = CsvRecord.Read(lines, (header.Record.Line - 1).., header.Delimiter).ToList();
        var cut =
            records.Count > 1 && MayBeCut(records[^1], records.SkipLast(1).LastOrDefault(IsRow)) ? records[^1] : null;
        records.RemoveAll(record => ReferenceEquals(record, cut));
        var found = records.Skip(1).Where(IsRow).ToHashSet();
        var last = records.FindLastIndex(found.Contains) is > 0 and var index
            ? index
            : records.FindLastIndex(record => !record.IsBlank);
        pieces.Add(string.Concat(lines[..(header.Record.Line - 1)]));
        foreach (var record in records[..(last + 1)])
        {
            written.AddRange(found.Contains(record) ? [(pieces.Count, Checked(record))] : []);
            pieces.Add(record.Text);
        }

        dialect = DialectOf(header, written.Count > 0 ? records[last] : null);
        rows.AddRange(written.Select(row => Plain(row.Cells)));
        Unfinished = cut?.Cells?.Length == columns.Length ? Plain(cut.Cells[..^1]) : null;
        nextIndex = NextIndex();

        // The last line may lack its line end, or the second half of it.
        pieces[^1] = pieces[^1].TrimEnd('\r', '\n') + dialect.LineEnd;
        var below = records[(last + 1)..];
        Footer = below.TrueForAll(record => record.IsBlank) ? "" : string.Concat(below.Select(record => record.Text));
    }

    /// <summary>
    /// Whether a last line may be the start of one that a scan wrote. A scan leaves the user's columns empty, so a line
    /// with something in one was ended by an editor, and so was one with words where the scan has none.
    /// </summary>
    private bool MayBeCut(CsvRecord record, CsvRecord? lastRow)
    {
        static bool StartsNumber(string cell) => cell.All(c => char.IsAsciiDigit(c) || "+-.,eE".Contains(c));
        bool MayBeOwn(string cell, int i)
        {
            if (cell.Length == 0 || i >= columns.Length)
            {
                return cell.Length == 0;
            }

            // Words that are not the scan's show in the first cell.
            return !table.Columns.Contains(columns[i])
                ? i == 0 && IsIndex(columns[0]) && cell.All(char.IsAsciiDigit)
                : i > 0
                    || (
                        ScanTable.IsText(columns[0])
                            ? lastRow?.Cells?[0].StartsWith(cell, StringComparison.Ordinal) != false
                            : StartsNumber(cell)
                    );
        }

        // A kill can leave half a character, and a crash of the machine zero bytes.
        return record.LineEnd.Length == 0
            && (
                record.Cells?.Select(cell => cell.Trim(' ', '\0', '\uFFFD')).Select(MayBeOwn).All(own => own)
                ?? !record.Text.AsSpan().ContainsAny('\r', '\n')
            );
    }

    /// <summary>
    /// One cell for each column. Programs differ in how many empty cells they write at the end of a line.
    /// </summary>
    private string[] Checked(CsvRecord record)
    {
        var damaged = Invariant($"its row {written.Count + 1}, on line {record.Line}, is damaged");
        var cells = record.Cells ?? throw new FormatException($"{damaged}: its quotes do not match");
        if (
            columns.Skip(cells.Length).Any(table.Columns.Contains)
            || !cells.Skip(columns.Length).All(string.IsNullOrWhiteSpace)
        )
        {
            var guess =
                cells.Length > columns.Length
                    ? ". A cell that holds the delimiter, such as a decimal comma, needs quotes"
                    : "";
            throw new FormatException(
                Invariant($"{damaged}: it has {cells.Length} cells, and the header {columns.Length}{guess}")
            );
        }

        return [.. cells.Concat(Enumerable.Repeat("", columns.Length)).Take(columns.Length)];
    }

    private CsvDialect DialectOf(ScanHeader header, CsvRecord? lastRow)
    {
        var sample = lastRow ?? header.Record;
        bool IsQuoted(string column) =>
            sample.Text.Contains(Csv.InQuotes(sample.Cells![Array.IndexOf(columns, column)]), StringComparison.Ordinal);
        var numbers = written.SelectMany(row => row.Cells.Where((_, i) => HoldsNumbers(columns[i])));
        return new()
        {
            Delimiter = header.Delimiter,
            IsSpaced = header.Record.Text.Split(header.Delimiter).Skip(1).All(cell => cell.StartsWith(' ')),
            DecimalMark = LocalNumber.DecimalMark(numbers),
            LineEnd = header.Record.LineEnd is { Length: > 0 } end ? end : "\n",
            QuotesText = IsQuoted("precision"),
            QuotesNumbers = lastRow is not null && IsQuoted("precision") && IsQuoted("nu"),
        };
    }

    /// <summary>R writes NA for an empty cell, and pandas may write nan.</summary>
    private Dictionary<string, string> Plain(string[] cells)
    {
        string Of(string name, string cell) =>
            !HoldsNumbers(name) ? cell.Trim()
            : cell.Trim().ToUpperInvariant() is "NA" or "NAN" ? ""
            : LocalNumber.Plain(cell, dialect.DecimalMark) ?? Marked(cell.Trim());

        // What is ambiguous must not be read as a number later on.
        static string Marked(string cell) => IsNumber(cell) ? $"{cell} (with a decimal mark, or in thousands?)" : cell;
        return columns.Zip(cells, (name, cell) => (name, Of(name, cell))).DistinctBy(cell => cell.name).ToDictionary();
    }

    private long? NextIndex()
    {
        var indices = written.ConvertAll(row =>
            long.TryParse(row.Cells[0], CultureInfo.InvariantCulture, out var index) ? index : (long?)null
        );
        return
            IsIndex(columns[0])
            && indices.Count > 0
            && indices.Index().All(entry => entry.Item is not null && entry.Item == indices[0] + entry.Index)
            ? indices[^1] + 1
            : null;
    }
}
