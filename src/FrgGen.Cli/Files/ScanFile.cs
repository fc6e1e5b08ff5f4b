using System.Text;

namespace FrgGen.Cli.Files;

/// <summary>A scan's output file, which grows by whole rows and is taken up again after a kill. Nothing in it changes before the first new row.</summary>
internal sealed class ScanFile : IDisposable
{
    private readonly string path;
    private readonly FileStream guard;
    private readonly string kept;
    private FileStream? stream;

    /// <summary>Refuses a file that another run is writing, or that holds anything but the first rows of this range of this scan.</summary>
    public ScanFile(string path, ScanTable table, int start, int end)
    {
        this.path = path;
        try
        {
            // A lock on the table itself would keep out those who only want to look at it.
            guard = new FileStream(path + ".lock", FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose);
        }
        catch (IOException exception) when (File.Exists(path + ".lock"))
        {
            throw new IOException($"Another scan is writing '{path}'. Wait for it, or choose another --out.", exception);
        }

        try
        {
            // What follows the last line end was cut off by the kill.
            var lines = (File.Exists(path) ? TextFile.Read(path) : "").Split('\n');
            if (lines.Length == 1 ? !table.Header.StartsWith(lines[0], StringComparison.Ordinal) : lines[0] + "\n" != table.Header)
            {
                throw Foreign("its header is not that of this scan");
            }

            Rows = [.. lines.SkipLast(1).Skip(1).Where(line => !string.IsNullOrWhiteSpace(line)).Select(line => line + "\n")];
            var stranger = Enumerable.Range(0, Rows.Count).FirstOrDefault(i => start + i >= end || table.Parse(Rows[i], start + i) is null, -1);
            kept = stranger < 0 ? table.Header + string.Concat(Rows) : throw Foreign($"its row {stranger + 1} has other settings than this scan's, or is damaged");
        }
        catch
        {
            guard.Dispose();
            throw;
        }
    }

    /// <summary>The rows that an earlier run wrote.</summary>
    public IReadOnlyList<string> Rows { get; }

    public IOException Foreign(string reason) => new($"Cannot resume '{path}': {reason}. It is left as it is; remove it, or choose another --out.");

    public void Append(string line)
    {
        if (stream is null)
        {
            TextFile.Write(path, kept);
            stream = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.Read);
        }

        stream.Write(Encoding.UTF8.GetBytes(line));
        stream.Flush(flushToDisk: true);
    }

    public void Dispose()
    {
        stream?.Dispose();
        guard.Dispose();
    }
}
