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
            "The universal equation of state over both phases: amplitude ratios, g4, r6, r8 and the scaling functions."
        );
        var model = new ModelArgument(command, terminal);
        var asJson = command.JsonFlag();
        var outputs = new OutputFlags(command)
            .File("--out", OutputFileKind.EquationOfState, "Write F(z) of the symmetric phase as CSV.")
            .File("--scaling", OutputFileKind.Scaling, "Write f_G and f_chi over both phases as CSV.")
            .Plot("Draw the scaling functions.");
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
