using System.Text;
using Microsoft.Win32.SafeHandles;

namespace FrgGen.Cli.Terminals;

/// <summary>
/// The process's standard output. Unlike <see cref="Console.Out"/>, it fails once nobody reads it any more.
/// </summary>
internal static class StandardOutput
{
    private const int BrokenPipe = 32;

    public static TextWriter Open()
    {
        if (OperatingSystem.IsWindows() || !Console.IsOutputRedirected)
        {
            return Console.Out;
        }

        // A FileStream keeps a position of its own, which would overwrite what others write to the same file.
        var stream = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        return stream.CanSeek
            ? Console.Out
            : new StreamWriter(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false)) { AutoFlush = true };
    }

    /// <summary>The same writer, with failures that say what could not be written.</summary>
    public static TextWriter Named(TextWriter output) =>
        new WatchedWriter(output, failure =>
            throw (
                IsBrokenPipe(failure)
                    ? failure
                    : new IOException($"Cannot write to standard output: {failure.Message.TrimEnd('.')}.", failure)
            )
        );

    public static bool IsBrokenPipe(Exception exception) => exception is IOException { HResult: BrokenPipe };
}
