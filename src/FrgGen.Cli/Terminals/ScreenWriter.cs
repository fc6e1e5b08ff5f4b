using System.Text;

namespace FrgGen.Cli.Terminals;

/// <summary>
/// Writes to a screen for as long as there is one. Every write fails once its window is closed, and that must not keep
/// a command from writing its files.
/// </summary>
internal sealed class ScreenWriter(TextWriter screen) : TextWriter
{
    public override Encoding Encoding => screen.Encoding;

    /// <summary>Puts one in front of each of the console's streams that is a screen.</summary>
    public static void Install()
    {
        if (!Console.IsOutputRedirected)
        {
            Console.SetOut(new ScreenWriter(Console.Out));
        }

        if (!Console.IsErrorRedirected)
        {
            Console.SetError(new ScreenWriter(Console.Error));
        }
    }

    public override void Write(char value) => Write(value.ToString());

    public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

    public override void Write(string? value)
    {
        try
        {
            screen.Write(value);
        }
        catch (IOException)
        {
            // Nobody is left to tell.
        }
    }
}
