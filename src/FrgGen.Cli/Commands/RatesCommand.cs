using System.CommandLine;
using FrgGen.Cli.Arguments;
using FrgGen.Cli.Output;
using FrgGen.Cli.Terminals;

namespace FrgGen.Cli.Commands;

internal static class RatesCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "rates",
            "Evaluate the rate of each function in t = -log(k/Lambda) at any state: a bare action, or a saved file."
        );
        var model = new ModelArgument(command, terminal);
        var start = new StartFlags(command);
        var matrix = command.Switch("--matrix", "Add the stability matrix at that state.");
        var asJson = command.JsonFlag();
        var flags = new SolveFlags(command, FlagGroups.Flow);
        command.SetAction(parsed =>
        {
            var (options, saved) = flags.Read(parsed, inheritsFromFixedPoint: true);
            var state = start.Read(parsed, saved);
            RatesResult Rates(IFlowModel instance) =>
                Solver.Rates(instance, state, options, parsed.GetValue(matrix), terminal.Cancellation);
            var result = Rates(model.Load(parsed, outline => Rates(outline)));

            if (parsed.GetValue(asJson))
            {
                terminal.Out.Write(result.ToJson());
            }
            else
            {
                FunctionTables.Write(terminal, result);
            }

            terminal.Warn(result.Remarks);
        });
        return command;
    }
}
