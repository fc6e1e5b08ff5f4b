using System.Runtime.InteropServices;
using System.Text;
using FrgGen.Files;

namespace FrgGen;

/// <summary>
/// A place to write to, checked before the work that fills it. Only a file of the kind being written is replaced, and
/// it keeps its mode. A device or a pipe is written to.
/// </summary>
public sealed class OutputFile
{
    private const UnixFileMode AnyWrite = UnixFileMode.UserWrite | UnixFileMode.GroupWrite | UnixFileMode.OtherWrite;

    private const string ChooseAnotherName = ", and is left as it is. Choose another name";

    // The longest name of a file on the common file systems.
    private const int MaxNameLength = 255;

    private OutputFile(string path, OutputFileKind kind, bool force)
    {
        (Path, Kind, IsForced) = (path, kind, force);
        Target = RealPath.Of(path == "-" ? "/dev/stdout" : path);
    }

    /// <summary>The path as it was given.</summary>
    public string Path { get; }

    internal OutputFileKind Kind { get; }

    internal bool IsForced { get; }

    /// <summary>The path with its links resolved.</summary>
    internal string Target { get; }

    internal bool IsDevice => Path == "-" || RealPath.IsDevice(Target);

    /// <summary>
    /// Named pipes have no length either, so what has none is written in place. There is nothing in it to lose.
    /// </summary>
    internal bool HasContent => !IsDevice && new FileInfo(Target) is { Exists: true, Length: > 0 };

    private bool IsDraft { get; init; }

    /// <summary>Checks that a file can be written, and that nothing is lost by that. Nothing is changed yet.</summary>
    /// <param name="path">The file, or - for standard output.</param>
    /// <param name="kind">What will be written.</param>
    /// <param name="force">Whether a file of another kind may be replaced too. A read-only one never is.</param>
    /// <param name="inUse">
    /// Files that the same work reads or writes for another purpose. Null entries are skipped.
    /// </param>
    /// <exception cref="IOException">The file may not or cannot be written.</exception>
    public static OutputFile Prepare(
        string path,
        OutputFileKind kind,
        bool force = false,
        params IEnumerable<string?> inUse
    )
    {
        ArgumentNullException.ThrowIfNull(path);
        var file = new OutputFile(
            path.Length > 0 ? path : throw new ArgumentException("A file name is empty."),
            kind,
            force
        );
        var isInUse =
            !file.IsDevice && inUse.Any(other => !string.IsNullOrEmpty(other) && RealPath.Of(other) == file.Target);
        file.Refuse(isInUse ? "the command uses that file for something else" : file.FailureCause());
        return file;
    }

    /// <summary>
    /// Writes the whole file as UTF-8. A reader or a crash sees the old content or the new, never a part.
    /// </summary>
    /// <exception cref="IOException">The file cannot be written, or has become one that may not be.</exception>
    public void Write(string text) => Write(Encoding.UTF8.GetBytes(text));

    /// <summary>
    /// Checks, before the work, that a saved fixed point or flow with these options can fit its size limit.
    /// </summary>
    /// <exception cref="IOException">It cannot.</exception>
    public void CheckSize(SolveOptions options, FlowOptions? flow = null)
    {
        ArgumentNullException.ThrowIfNull(options);
        SizeLimit.FixedPoint.CheckOutput(Path, SavedSize.AtLeast(options, flow));
    }

    /// <summary>
    /// The same file, for versions that a later one will replace. Null for a device or a pipe, which would pass on
    /// every version.
    /// </summary>
    public OutputFile? ForDrafts() =>
        IsDevice || (File.Exists(Target) && !HasContent && IsPipe())
            ? null
            : new(Path, Kind, IsForced) { IsDraft = true };

    internal void Write(byte[] bytes)
    {
        // The work may have taken hours.
        Refuse(FailureCause());
        if (IsDevice || (File.Exists(Target) && !HasContent && !IsDraft))
        {
            using var stream = OpenAtEnd();
            Append(stream, bytes);
        }
        else
        {
            AtomicFile.Write(Target, bytes, Path);
        }
    }

    /// <summary>
    /// Writes to the stream of <see cref="OpenAtEnd"/>. A file that fills up is left without the part that fitted.
    /// </summary>
    internal void Append(Stream stream, byte[] bytes)
    {
        var length = stream.CanSeek && !IsDevice ? stream.Length : (long?)null;
        try
        {
            stream.Write(bytes);
            (stream as FileStream)?.Flush(flushToDisk: length is not null);
        }
        catch (Exception exception) when (WriteError.Is(exception))
        {
            TryToShorten(stream, length);
            throw WriteError.Of(Path, exception);
        }
    }

    internal Stream OpenAtEnd()
    {
        // Opened by name, these would have a position of their own, and would overwrite what the process prints.
        if (IsDescriptor(1, "stdout"))
        {
            return Console.OpenStandardOutput();
        }

        if (IsDescriptor(2, "stderr"))
        {
            return Console.OpenStandardError();
        }

        try
        {
            var stream = new FileStream(
                Target,
                FileMode.OpenOrCreate,
                FileAccess.Write,
                FileShare.ReadWrite,
                bufferSize: 0
            );
            if (stream.CanSeek)
            {
                stream.Seek(0, SeekOrigin.End);
            }

            return stream;
        }
        catch (Exception exception) when (WriteError.Is(exception))
        {
            throw WriteError.Of(Path, exception);
        }
    }

    /// <summary>Whether the file holds what is to be written to it.</summary>
    internal bool IsOfItsKind()
    {
        var limit = Kind == OutputFileKind.Scan ? SizeLimit.Scan : SizeLimit.FixedPoint;
        return new FileInfo(Target).Length <= limit.Bytes && Kind.Recognizes(TextFile.Read(Target, limit));
    }

    private static void TryToShorten(Stream stream, long? length)
    {
        try
        {
            if (length is { } before)
            {
                stream.SetLength(before);
            }
        }
        catch (IOException)
        {
            // The failure to write is the one to report.
        }
    }

    [DllImport("libc", EntryPoint = "truncate")]
    private static extern int Truncate(byte[] path, nint length);

    /// <summary>
    /// Only for what has no content. A pipe cannot be truncated, and opening it would end its reader's input.
    /// </summary>
    private bool IsPipe() => !OperatingSystem.IsWindows() && Truncate(Encoding.UTF8.GetBytes(Target + '\0'), 0) != 0;

    private bool IsDescriptor(int number, string name) =>
        (Path == "-" && number == 1)
        || Target == $"/dev/{name}"
        || Target == $"/dev/fd/{number}"
        || Target == $"/proc/{Environment.ProcessId}/fd/{number}";

    private void Refuse(string? failureCause)
    {
        if (failureCause is not null)
        {
            var code = failureCause.EndsWith(ChooseAnotherName, StringComparison.Ordinal) ? "file-exists" : null;
            throw Coded(code, new IOException($"Cannot write '{Path}': {failureCause}."));
        }
    }

    private string? FailureCause()
    {
        if (Directory.Exists(Target) || System.IO.Path.EndsInDirectorySeparator(Path))
        {
            return "it is a folder";
        }

        if (IsDevice)
        {
            return Path == "-" || File.Exists(Target) ? null : "there is no such device";
        }

        if (!Directory.Exists(System.IO.Path.GetDirectoryName(Target)))
        {
            return "its folder does not exist";
        }

        if (System.IO.Path.GetFileName(Target).Length > MaxNameLength)
        {
            return "its name is too long";
        }

        var exists = File.Exists(Target);
        if (exists && IsReadOnly())
        {
            return "it is read-only, and is left as it is";
        }

        if (HasContent && !IsForced && !IsOfItsKind())
        {
            var conflict =
                Kind == OutputFileKind.Model ? "it exists already" : $"it exists and is not {Kind.Describe()}";
            return (Kind == OutputFileKind.Scan ? UnreadableScan() : null) ?? $"{conflict}{ChooseAnotherName}";
        }

        var isWrittenInPlace = exists && !HasContent;
        return isWrittenInPlace ? null : AtomicFile.Obstacle(Target);
    }

    /// <summary>A file that may hold a scan, although none can be read from it, gets no advice to replace it.</summary>
    private string? UnreadableScan() =>
        new FileInfo(Target).Length > SizeLimit.Scan.Bytes
            ? Invariant($"it is too large to resume: the limit for a scan is {SizeLimit.Scan.Megabytes} MB")
        : TextFile.ReadBytes(Target, SizeLimit.Scan) is [(byte)'P', (byte)'K', 3, 4, ..]
            ? "it is a workbook or another archive. To resume a scan from it, save its table as CSV"
        : null;

    /// <summary>The mode counts even for root, who could write anyway.</summary>
    private bool IsReadOnly() =>
        new FileInfo(Target).IsReadOnly
        || (!OperatingSystem.IsWindows() && (File.GetUnixFileMode(Target) & AnyWrite) == 0);
}
