using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace FrgGen.Files;

/// <summary>The one place that reads files.</summary>
internal static class TextFile
{
    /// <summary>
    /// Decodes UTF-8, UTF-16 or UTF-32 with or without a byte-order mark, and makes all line ends \n. A legacy code
    /// page cannot be told from another, so what is not ASCII in it becomes U+FFFD, and only matters where it is not in
    /// a comment.
    /// </summary>
    public static string Read(string path, SizeLimit limit)
    {
        var bytes = ReadBytes(path, limit);
        return EncodingOf(bytes)
            .GetString(bytes)
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n')
            .TrimStart('\uFEFF')
            .TrimEnd('\u001A');
    }

    /// <summary>
    /// The text with its byte-order mark and line ends, and the encoding that gives its bytes back. For a legacy code
    /// page that is Latin-1, which has a character for every byte.
    /// </summary>
    public static (string Text, Encoding Encoding) ReadVerbatim(string path, SizeLimit limit)
    {
        var bytes = ReadBytes(path, limit);
        var encoding = EncodingOf(bytes);

        // A character that a kill has cut in two at the end does not count against UTF-8.
        var status = Utf8.ToUtf16(
            bytes,
            new char[bytes.Length],
            out _,
            out _,
            replaceInvalidSequences: false,
            isFinalBlock: false
        );
        if (encoding is UTF8Encoding && status == OperationStatus.InvalidData)
        {
            var hasMark = bytes.AsSpan().StartsWith(encoding.Preamble);
            return (Encoding.Latin1.GetString(bytes.AsSpan(hasMark ? encoding.Preamble.Length : 0)), Encoding.Latin1);
        }

        return (encoding.GetString(bytes), encoding);
    }

    /// <summary>A pipe or a device tells no length, and so is read only up to the limit.</summary>
    public static byte[] ReadBytes(string path, SizeLimit limit)
    {
        if (path.Length == 0)
        {
            throw new ArgumentException("A file name is empty.");
        }

        if (!File.Exists(path))
        {
            throw new IOException(
                $"'{path}' {(Directory.Exists(path) ? "is a folder, not a file" : "does not exist")}."
            );
        }

        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        limit.Check(path, file.CanSeek ? file.Length : 0);
        using var content = new MemoryStream();
        var buffer = new byte[1 << 16];
        for (var read = file.Read(buffer); read > 0; read = file.Read(buffer))
        {
            content.Write(buffer, 0, read);
            limit.Check(path, content.Length);
        }

        return content.ToArray();
    }

    private static Encoding EncodingOf(byte[] bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
}

/// <summary>The size past which a kind of file is refused unread. docs/reference/files.md lists them.</summary>
internal sealed record SizeLimit(string Kind, int Megabytes)
{
    public static SizeLimit ModelSource { get; } = new("a model file", 4);

    public static SizeLimit CompiledModel { get; } = new("a compiled model", 128);

    public static SizeLimit FixedPoint { get; } = new("a saved fixed point or flow", 128);

    public static SizeLimit Scan { get; } = new("a scan", 256);

    public long Bytes => (long)Megabytes << 20;

    /// <summary>What could not be loaded again is not saved.</summary>
    public void CheckOutput(string path, double length)
    {
        if (length > Bytes)
        {
            throw new IOException(
                Invariant(
                    $"Cannot write '{path}': it would have {Math.Ceiling(length / (1 << 20))} MB or more, and the limit for {Kind} is {Megabytes} MB."
                )
            );
        }
    }

    public void Check(string path, long length)
    {
        if (length > Bytes)
        {
            throw new IOException(Invariant($"'{path}' is too large: the limit for {Kind} is {Megabytes} MB."));
        }
    }
}
