using System.CommandLine;
using FrgGen.Cli.Arguments;
using FrgGen.Cli.Output;
using FrgGen.Cli.Terminals;

namespace FrgGen.Cli.Commands;

internal static class EquationsCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("equations", "Print a model's flow equations.");
        var model = new ModelArgument(command, terminal);
        var format = command.Flag(
            "--format",
            "text|latex|wolfram|sympy",
            "Plain text, a LaTeX document, Wolfram Language, or a Python module for SymPy. [default: text]"
        );
        var regulator = command.Flag(
            "--regulator",
            "litim",
            "Give the loops in closed form, for Litim's regulator at alpha = 1."
        );
        var asJson = command.JsonFlag();
        command.SetAction(parsed =>
        {
            var chosen = parsed.Read(format, Values.Choice<EquationFormat>, EquationFormat.Text);
            var inClosedForm = parsed.Read(regulator, IsLitim, false);
            var instance = model.Load(parsed);
            var text = terminal.WithProgress(progress =>
                inClosedForm
                    ? EquationPrinter.PrintForLitim(instance, chosen, progress, terminal.Cancellation)
                    : EquationPrinter.Print(instance, chosen, progress, terminal.Cancellation)
            );
            terminal.Out.Write(
                parsed.GetValue(asJson)
                    ? JsonText.Of(
                        new()
                        {
                            ["model"] = instance.Definition.Name,
                            ["format"] = Values.Name(chosen),
                            ["equations"] = text,
                        }
                    )
                    : text + "\n"
            );
        });
        return command;
    }

    private static bool IsLitim(string flag, string text) =>
        Values.Regulator(flag, text) == Regulator.Litim
            ? true
            : throw new ArgumentException(
                $"Only litim has loops in closed form. Without {flag}, the equations hold for any shape r(y)."
            );
}
