using System.CommandLine;
using FrgGen.Cli.Arguments;
using FrgGen.Cli.Output;
using FrgGen.Cli.Terminals;

namespace FrgGen.Cli.Commands;

internal static class EosCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "eos",
            "The universal equation of state of the symmetric phase: g4, r6, r8 and the scaling function."
        );
        var model = new ModelArgument(command, terminal);
        var asJson = command.JsonFlag();
        var outputs = new OutputFlags(command)
            .File("--out", OutputFileKind.EquationOfState, "Write the scaling function as CSV.")
            .Plot("Draw the scaling function.");
        var flags = new SolveFlags(command, FlagGroups.EquationOfState);
        command.SetAction(parsed =>
        {
            var delivery = new Delivery(terminal);
            var report = new FlowReport(delivery, parsed.GetValue(asJson), outputs.Prepare(parsed, model.Path(parsed)));
            var options = flags.Read(parsed);
            var instance = model.Load(parsed, outline => Solver.FindEquationOfState(outline, options));
            report.Write(
                terminal.WithProgress(
                    progress => Solver.FindEquationOfState(instance, options, progress, terminal.Cancellation),
                    SolveCommand.QuietTime
                )
            );
            delivery.Finish();
        });
        return command;
    }
}
