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
    private readonly ScanText text;
    private readonly Encoding encoding = Encoding.UTF8;

    // The byte-order mark, if the file has one.
    private readonly string mark = "";

    // What the file holds, until the stream is opened.
    private string? onDisk;
    private bool isEdited;
    private Stream? stream;

    /// <summary>Refuses a file that another run is writing, or that is not in the layout of this scan.</summary>
    public ScanFile(OutputFile file, ScanTable table)
    {
        this.file =
            file.Kind == OutputFileKind.Scan
                ? file
                : throw new ArgumentException("A scan's file is prepared with OutputFileKind.Scan.");
        guard = file.IsDevice ? null : new ScanLock(file);
        try
        {
            if (file.HasContent && file.IsOfItsKind())
            {
                (onDisk, encoding) = TextFile.ReadVerbatim(file.Target, SizeLimit.Scan);
                mark = onDisk.StartsWith('\uFEFF') ? "\uFEFF" : "";
            }

            text = new(table, onDisk?.TrimStart('\uFEFF').TrimEnd('\u001A') ?? "");
        }
        catch (Exception exception)
        {
            guard?.Dispose();
            if (exception is FormatException)
            {
                throw Foreign(exception.Message);
            }

            throw;
        }
    }

    /// <summary>The rows that an earlier run wrote.</summary>
    public IReadOnlyList<Cells> Rows => text.Rows;

    /// <inheritdoc cref="ScanText.Unfinished"/>
    public Cells? Unfinished => text.Unfinished;

    /// <summary>Whether the file system would let a second scan write the file.</summary>
    public bool IsUnguarded => guard is { Holds: false };

    /// <summary>Why a write has failed, if one has.</summary>
    public IOException? WriteFailure { get; private set; }

    public IOException Foreign(string reason) =>
        new($"Cannot resume '{file.Path}': {reason}. It is left as it is. For a new scan, choose another file.");

    public void Append(Cells row) => Write(row);

    /// <inheritdoc cref="ScanText.Replace"/>
    public void Replace(int row, Cells cells)
    {
        text.Replace(row, cells);
        isEdited = true;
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
    public void Complete() => Write(null);

    public void Dispose()
    {
        stream?.Dispose();
        guard?.Dispose();
    }

    private void Write(Cells? row)
    {
        try
        {
            var before = stream is null ? mark + text : null;
            var line = row is null ? "" : text.Add(row);
            if (text.Footer.Length > 0)
            {
                Rewrite(mark + text);
                return;
            }

            // A pipe may be opened only once, so what has no content to replace gets its header through the stream.
            if (before is not null && file.HasContent)
            {
                Rewrite(before);
            }
            else
            {
                line = before + line;
            }

            stream ??= file.OpenAtEnd();
            file.Append(stream, encoding.GetBytes(line));
        }
        catch (IOException failure)
        {
            WriteFailure = failure;
            throw;
        }
    }

    private void Rewrite(string whole)
    {
        if (whole != onDisk)
        {
            file.Write(encoding.GetBytes(whole));
            onDisk = whole;
        }
    }
}
