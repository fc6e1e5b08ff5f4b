using System.Text;

namespace FrgGen.Cli.Files;

/// <summary>The one place that reads text, and the one that writes a file whole.</summary>
internal static class TextFile
{
    private const int LargestBytes = 256 << 20;

    /// <summary>
    /// Decodes UTF-8, UTF-16 or UTF-32 with or without a byte-order mark, and makes all line ends \n. A legacy code page cannot be told
    /// from another, so what is not ASCII in it becomes U+FFFD, and only matters where it is not in a comment.
    /// </summary>
    public static string Read(string path)
    {
        var file = new FileInfo(path.Length == 0 ? throw new ArgumentException("A file name is empty.") : path);
        if (!file.Exists || file.Length > LargestBytes)
        {
            throw new IOException($"'{path}' {(file.Exists ? "is too large" : Directory.Exists(path) ? "is a folder, not a file" : "does not exist")}.");
        }

        var bytes = File.ReadAllBytes(path);
        var unmarked = bytes switch
        {
            [not 0, 0, 0, 0, ..] => Encoding.UTF32,
            [not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        using var reader = new StreamReader(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n').TrimStart('\uFEFF').TrimEnd('\u001A');
    }

    public static void Write(string path, string text) => Write(path, Encoding.UTF8.GetBytes(text));

    /// <summary>Writes beside the file and then renames, so that a reader or a crash sees the old content or the new, never a part.</summary>
    public static void Write(string path, ReadOnlySpan<byte> bytes)
    {
        var target = Path.GetFullPath(path);
        if (IsDevice(target))
        {
            File.AppendAllBytes(target, bytes);
            return;
        }

        target = new FileInfo(target).LinkTarget is null ? target : File.ResolveLinkTarget(target, returnFinalTarget: true)!.FullName;
        var temporary = $"{target}.{Guid.NewGuid():N}.tmp";
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew))
            {
                stream.Write(bytes);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, target, overwrite: true);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"Cannot write '{path}': {exception.Message.Replace(temporary, target, StringComparison.Ordinal)}", exception);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    /// <summary>Checks a file to be written before the work that fills it, and that it is none of the others that the command names.</summary>
    public static string? Target(string? path, params string?[] others)
    {
        if (path is null)
        {
            return null;
        }

        var full = path.Length == 0 ? throw new ArgumentException("A file name is empty.") : Path.GetFullPath(path);
        var fault = Directory.Exists(full) ? "it is a folder"
            : !Directory.Exists(Path.GetDirectoryName(full)) ? "its folder does not exist"
            : others.Any(other => !string.IsNullOrEmpty(other) && Path.GetFullPath(other) == full) ? "the command uses that file for something else"
            : null;
        return fault is null ? path : throw new IOException($"Cannot write '{path}': {fault}.");
    }

    /// <summary>Renaming onto /dev/null or /dev/stdout would replace the device.</summary>
    public static bool IsDevice(string path) =>
        !OperatingSystem.IsWindows() && Path.GetDirectoryName(Path.GetFullPath(path)) is "/dev" or "/dev/fd";
}
