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
            "text|latex|wolfram",
            "Plain text, a LaTeX document, or Wolfram Language. [default: text]"
        );
        var asJson = command.JsonFlag();
        command.SetAction(parsed =>
        {
            var chosen = parsed.Read(format, Values.Choice<EquationFormat>, EquationFormat.Text);
            var instance = model.Load(parsed);
            var text = terminal.WithProgress(progress =>
                EquationPrinter.Print(instance, chosen, progress, terminal.Cancellation)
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
}
