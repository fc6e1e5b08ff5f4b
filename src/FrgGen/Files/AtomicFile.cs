namespace FrgGen.Files;

/// <summary>
/// Writes beside a file and then renames, so that a reader or a crash sees the old content or the new, never a part.
/// </summary>
internal static class AtomicFile
{
    /// <summary>A file that is replaced keeps its mode. A failure calls it by the name, if one is given.</summary>
    public static void Write(string path, ReadOnlySpan<byte> bytes, string? name = null)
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
        catch (Exception exception) when (WriteError.Is(exception))
        {
            throw WriteError.Of(name ?? path, exception);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    /// <summary>Why the file's folder takes no new file with even one byte, if it does not.</summary>
    public static string? Obstacle(string path)
    {
        var isCreated = false;
        try
        {
            using var probe = File.Create(TemporaryBeside(path), 1, FileOptions.DeleteOnClose);
            isCreated = true;
            probe.WriteByte(0);
            return null;
        }
        catch (Exception exception) when (WriteError.Is(exception))
        {
            return isCreated ? WriteError.Cause(exception) : "its folder takes no new files";
        }
    }

    private static string TemporaryBeside(string path) =>
        Path.Combine(Path.GetDirectoryName(path)!, $".frggen-{Guid.NewGuid():N}.tmp");
}
