using System.Text;

namespace FrgGen.Cli.Terminals;

/// <summary>Hands each failure to write to a callback, which decides whether the command goes on.</summary>
internal sealed class WatchedWriter(TextWriter writer, Action<IOException> failed) : TextWriter
{
    public override Encoding Encoding => writer.Encoding;

    /// <summary>
    /// Guards the streams whose failure can be told to nobody: standard error, and a screen, on which every write fails
    /// once its window is closed. That must not keep a command from writing its files.
    /// </summary>
    public static void GuardConsole()
    {
        if (!Console.IsOutputRedirected)
        {
            Console.SetOut(new WatchedWriter(Console.Out, _ => { }));
        }

        Console.SetError(new WatchedWriter(Console.Error, _ => { }));
    }

    public override void Write(char value) => Write(value.ToString());

    public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        try
        {
            writer.Write(value);
        }
        catch (IOException failure)
        {
            failed(failure);
        }
        catch (ArgumentOutOfRangeException failure)
        {
            // That is how .NET reports EFBIG.
            failed(new IOException("it would exceed the limit on the size of a file", failure));
        }
    }
}
