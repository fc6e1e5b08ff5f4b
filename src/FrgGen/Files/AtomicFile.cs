namespace FrgGen.Files;

/// <summary>
/// Writes beside a file and then renames, so that a reader or a crash sees the old content or the new, never a part.
/// </summary>
internal static class AtomicFile
{
    /// <summary>A file that is replaced keeps its mode.</summary>
    public static void Write(string path, ReadOnlySpan<byte> bytes)
    {
        var temporary = TemporaryBeside(path);
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(path))
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(path));
                }

                stream.Write(bytes);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, path, overwrite: true);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"Cannot write '{path}': {exception.Message.Replace(temporary, path, StringComparison.Ordinal)}",
                exception
            );
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    /// <summary>Whether the file's folder takes new files.</summary>
    public static bool CanWrite(string path)
    {
        try
        {
            File.Create(TemporaryBeside(path), 1, FileOptions.DeleteOnClose).Dispose();
            return true;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static string TemporaryBeside(string path) =>
        Path.Combine(Path.GetDirectoryName(path)!, $".frggen-{Guid.NewGuid():N}.tmp");
}
