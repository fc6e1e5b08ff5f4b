namespace FrgGen.Analyses;

/// <summary>
/// Keeps a second scan from a file, by a lock on FILE.lock. A lock on the table itself would keep out those who only
/// look.
/// </summary>
internal sealed class ScanLock : IDisposable
{
    private readonly FileStream stream;
    private readonly List<FileStream> readOnly = [];
    private readonly bool isOurs;

    /// <summary>
    /// A file of that name that is someone else's serves as the lock too, and is neither changed nor removed.
    /// </summary>
    public ScanLock(OutputFile table)
    {
        var path = table.Target;
        try
        {
            FileStream? locked = null;
            while (locked is null)
            {
                path += ".lock";
                locked = Directory.Exists(path) ? null : TryLock(path);
            }

            stream = locked;
        }
        catch (IOException exception) when (File.Exists(path))
        {
            readOnly.ForEach(held => held.Dispose());
            throw new IOException(
                $"Another scan is writing '{table.Path}'. Wait for it, or choose another file.",
                exception
            );
        }

        // One that a killed scan left behind has the mark too.
        var content = new byte[Mark.Length];
        isOurs =
            stream.CanSeek
            && stream.Length == Mark.Length
            && stream.Read(content) == Mark.Length
            && Mark.SequenceEqual(content);
    }

    private static ReadOnlySpan<byte> Mark => "A frggen scan holds this file while it runs.\n"u8;

    public void Dispose()
    {
        // Removing it while it is held leaves no moment in which another scan could lock a file that is about to go.
        if (isOurs && !OperatingSystem.IsWindows())
        {
            File.Delete(stream.Name);
        }

        stream.Dispose();
        readOnly.ForEach(held => held.Dispose());
        if (isOurs && OperatingSystem.IsWindows())
        {
            File.Delete(stream.Name);
        }
    }

    private static FileStream Open(string path, FileMode mode) =>
        new(path, mode, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);

    /// <summary>
    /// NFS grants an exclusive lock only on a file that is open for writing, and .NET goes on silently without it. So
    /// a file that cannot be written gets a shared lock, which keeps its owner's scans out, and the next name is tried.
    /// </summary>
    private FileStream? TryLock(string path)
    {
        if (!File.Exists(path))
        {
            var created = Open(path, FileMode.CreateNew);
            created.Write(Mark);
            created.Position = 0;
            return created;
        }

        try
        {
            return Open(path, FileMode.Open);
        }
        catch (UnauthorizedAccessException)
        {
            readOnly.Add(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read));
            return null;
        }
    }
}
