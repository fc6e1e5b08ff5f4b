using FrgGen.Files;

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
    private bool isNew;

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

        Holds = IsExclusive(path);
        if (isNew)
        {
            WriteMark(table);
        }

        // One that a killed scan left behind has the mark too.
        var content = new byte[Mark.Length];
        isOurs =
            stream.CanSeek
            && stream.Length == Mark.Length
            && stream.Read(content) == Mark.Length
            && Mark.SequenceEqual(content);
    }

    /// <summary>False on a file system without locks, where .NET goes on silently.</summary>
    public bool Holds { get; }

    private static ReadOnlySpan<byte> Mark => "A frggen scan holds this file while it runs.\n"u8;

    public void Dispose()
    {
        // Removing it while it is held leaves no moment in which another scan could lock a file that is about to go.
        if (isOurs && !OperatingSystem.IsWindows())
        {
            Remove();
        }

        stream.Dispose();
        readOnly.ForEach(held => held.Dispose());
        if (isOurs && OperatingSystem.IsWindows())
        {
            Remove();
        }
    }

    private static FileStream Open(string path, FileMode mode) =>
        new(path, mode, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);

    /// <summary>A lock belongs to one opening of a file, so it keeps out a second one by this process too.</summary>
    private static bool IsExclusive(string path)
    {
        try
        {
            Open(path, FileMode.Open).Dispose();
            return false;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return true;
        }
    }

    private void Remove()
    {
        try
        {
            File.Delete(stream.Name);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // A file that stays behind keeps no scan out, and must not cost this one its result.
        }
    }

    private void WriteMark(OutputFile table)
    {
        try
        {
            stream.Write(Mark);
            stream.Position = 0;
        }
        catch (Exception exception) when (WriteError.Is(exception))
        {
            Dispose();
            Remove();
            throw WriteError.Of(table.Path, exception);
        }
    }

    /// <summary>
    /// NFS grants an exclusive lock only on a file that is open for writing, and .NET goes on silently without it. So
    /// a file that cannot be written gets a shared lock, which keeps its owner's scans out, and the next name is tried.
    /// </summary>
    private FileStream? TryLock(string path)
    {
        if (!File.Exists(path))
        {
            isNew = true;
            return Open(path, FileMode.CreateNew);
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
