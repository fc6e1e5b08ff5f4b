using System.Text;
using FrgGen.Files;
using Cells = System.Collections.Generic.IReadOnlyDictionary<string, string>;

namespace FrgGen.Analyses;

/// <summary>
/// A scan's output file, which grows by whole rows and is taken up again after a kill. Nothing in it changes before all
/// its rows are known to be this scan's.
/// </summary>
internal sealed class ScanFile : IDisposable
{
    private readonly OutputFile file;
    private readonly ScanLock? guard;
    private readonly List<Cells> rows = [];
    private IReadOnlyList<string> columns;

    // The header and the rows of an earlier run, without their line ends.
    private List<string> kept;
    private bool isEdited;
    private Stream? stream;

    /// <summary>Refuses a file that another run is writing, or that is not in the layout of this scan.</summary>
    public ScanFile(OutputFile file, ScanTable table)
    {
        this.file =
            file.Kind == OutputFileKind.Scan
                ? file
                : throw new ArgumentException("A scan's file is prepared with OutputFileKind.Scan.");
        columns = table.Columns;
        kept = [ScanTable.Header(columns).TrimEnd('\n')];
        guard = file.IsDevice ? null : new ScanLock(file);
        try
        {
            if (file.HasContent && file.IsOfItsKind())
            {
                Read(table);
            }
        }
        catch
        {
            guard?.Dispose();
            throw;
        }
    }

    /// <summary>The rows that an earlier run wrote.</summary>
    public IReadOnlyList<Cells> Rows => rows;

    private string KeptText => string.Concat(kept.Select(line => line + "\n"));

    public IOException Foreign(string reason) =>
        new($"Cannot resume '{file.Path}': {reason}. It is left as it is; remove it, or choose another file.");

    public void Append(Cells row) => Append(ScanTable.Line(row, columns));

    /// <summary>Puts new cells into a row of the earlier run. The columns that the user has added keep theirs.</summary>
    public void Replace(int row, Cells cells)
    {
        var merged = columns.Zip(Csv.Cells(kept[1 + row])!, (name, old) =>
            cells.GetValueOrDefault(name) ?? Csv.Quoted(old)
        );
        (kept[1 + row], isEdited) = (string.Join(',', merged), true);
    }

    /// <summary>Writes the rows that were replaced, if there are any.</summary>
    public void SaveReplaced()
    {
        if (isEdited)
        {
            Complete();
        }
    }

    /// <summary>Leaves a sound file even if no row was added.</summary>
    public void Complete() => Append("");

    public void Dispose()
    {
        stream?.Dispose();
        guard?.Dispose();
    }

    private void Append(string line)
    {
        if (stream is null)
        {
            // A pipe may be opened only once, so what has no content to replace gets its header through the stream.
            if (file.HasContent)
            {
                file.Write(KeptText);
            }
            else
            {
                line = KeptText + line;
            }

            stream = file.OpenAtEnd();
        }

        stream.Write(Encoding.UTF8.GetBytes(line));
        (stream as FileStream)?.Flush(flushToDisk: stream.CanSeek);
    }

    private void Read(ScanTable table)
    {
        // What follows the last line end was cut off by the kill.
        var pieces = TextFile.Read(file.Target, SizeLimit.Scan).Split('\n');
        var lines = pieces.SkipLast(1).Where(line => line.Any(c => c != ',' && !char.IsWhiteSpace(c))).ToList();
        if (lines.Count == 0 && !KeptText.StartsWith(pieces[^1], StringComparison.Ordinal))
        {
            throw Foreign("its header is not that of this scan");
        }

        if (lines.Count == 0)
        {
            return;
        }

        columns = Csv.Cells(lines[0]) ?? throw Foreign("its header is damaged");
        if (table.Mismatch(columns) is { } mismatch)
        {
            throw Foreign(mismatch);
        }

        // A scan leaves the user's columns empty, so a last line with something in one was ended by an editor.
        var isEndedByEditor =
            Csv.Cells(pieces[^1]) is { } last
            && last.Length == columns.Count
            && columns.Zip(last).Any(cell => cell.Second.Length > 0 && !table.Columns.Contains(cell.First));
        lines.AddRange(isEndedByEditor ? [pieces[^1]] : []);
        foreach (var line in lines.Skip(1))
        {
            var cells = Csv.Cells(line);
            if (cells?.Length != columns.Count)
            {
                throw Foreign(
                    Invariant(
                        $"its row {rows.Count + 1} is damaged: "
                            + $"it does not have one cell for each of the {columns.Count} columns"
                    )
                );
            }

            rows.Add(columns.Zip(cells).DistinctBy(cell => cell.First).ToDictionary());
        }

        kept = lines;
    }
}
