namespace FrgGen.Scanning;

/// <summary>
/// Keeps a second scan from a file, by a lock on FILE.lock. A lock on the table itself would keep out those who only
/// look.
/// </summary>
internal sealed class ScanLock : IDisposable
{
    private readonly FileStream stream;
    private readonly bool isOurs;

    /// <summary>
    /// A file of that name that is someone else's serves as the lock too, and is neither changed nor removed.
    /// </summary>
    public ScanLock(OutputFile table)
    {
        var path = table.Target + ".lock";
        while (Directory.Exists(path))
        {
            path += ".lock";
        }

        try
        {
            var exists = File.Exists(path);
            stream = new FileStream(
                path,
                exists ? FileMode.Open : FileMode.CreateNew,
                exists ? FileAccess.Read : FileAccess.ReadWrite,
                FileShare.None,
                bufferSize: 0
            );
            if (!exists)
            {
                stream.Write(Mark);
                stream.Position = 0;
            }

            // One that a killed scan left behind has the mark too.
            var content = new byte[Mark.Length];
            isOurs =
                stream.CanSeek
                && stream.Length == Mark.Length
                && stream.Read(content) == Mark.Length
                && Mark.SequenceEqual(content);
        }
        catch (IOException exception) when (File.Exists(path))
        {
            throw new IOException(
                $"Another scan is writing '{table.Path}'. Wait for it, or choose another --out.",
                exception
            );
        }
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
        if (isOurs && OperatingSystem.IsWindows())
        {
            File.Delete(stream.Name);
        }
    }
}
