using System.CommandLine;
using FrgGen.Cli.Arguments;
using FrgGen.Cli.Output;
using FrgGen.Cli.Terminals;

namespace FrgGen.Cli.Commands;

internal static class FlowCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "flow",
            "Integrate the flow down in scale, t = -log(k/Lambda), to its phase, or tune it to the critical point."
        );
        var model = new ModelArgument(command, terminal);
        var coupling = command.Flag(
            "--coupling",
            "U",
            "Start from V = U (rho - K). Without it, start --from a saved file."
        );
        var kappa = command.Flag("--kappa", "K", "The minimum of the start.");
        var critical = command.Switch(
            "--critical",
            "Tune K to the critical point, and read eta and nu from that flow."
        );
        var until = command.Flag(
            "--until",
            "T",
            "Stop at this time. [default: once the phase is decided and measured]"
        );
        var at = command.Flag("--at", "T1,T2,...", "The times of the rows. [default: every 0.1]");
        var asJson = command.JsonFlag();
        var outputs = new OutputFlags(command)
            .File("--out", OutputFileKind.Flow, "Write the rows as CSV, also after Ctrl-C or SIGTERM.")
            .Plot("Draw eta, the minimum and the potential along the flow.");
        var flags = new SolveFlags(command, FlagGroups.Flow);
        command.SetAction(parsed =>
        {
            var files = outputs.Prepare(parsed, model.Path(parsed));
            var options = flags.Read(parsed);
            var flow = new FlowOptions
            {
                Coupling = parsed.Read(coupling, Values.OptionalDouble, null),
                Kappa = parsed.Read(kappa, Values.OptionalDouble, null),
                Until = parsed.Read(until, Values.OptionalDouble, null),
                At = parsed.Read<double[]?>(
                    at,
                    (flag, text) => [.. text.Split(',').Select(time => Values.Double(flag, time))],
                    null
                ),
            };
            if (parsed.GetValue(critical) && flow is not { Coupling: not null, Kappa: null, Until: null, At: null })
            {
                throw new ArgumentException("--critical takes --coupling, and chooses --kappa and the times itself.");
            }

            var report = new FlowReport(terminal, parsed.GetValue(asJson), files);
            if (parsed.GetValue(critical))
            {
                var instance = model.Load(parsed, outline =>
                    Solver.FindCriticalFlow(outline, flow.Coupling!.Value, options)
                );
                report.Write(
                    terminal.WithProgress(
                        progress =>
                            Solver.FindCriticalFlow(
                                instance,
                                flow.Coupling!.Value,
                                options,
                                progress,
                                terminal.Cancellation
                            ),
                        SolveCommand.QuietTime
                    )
                );
            }
            else
            {
                var instance = model.Load(parsed, outline => Solver.Flow(outline, flow, options));
                Integrate(terminal, instance, flow, options, report);
            }
        });
        return command;
    }

    private static void Integrate(
        Terminal terminal,
        IFlowModel model,
        FlowOptions flow,
        SolveOptions options,
        FlowReport report
    )
    {
        terminal.KeepAlive();
        FlowResult result;
        try
        {
            result = terminal.WithProgress(
                progress => Solver.Flow(model, flow, options, progress, terminal.Cancellation),
                SolveCommand.QuietTime
            );
        }
        catch (FlowInterruptedException interrupted)
        {
            report.Write(interrupted.Partial);
            throw;
        }

        report.Write(result);
        if (result.Failure is { } failure)
        {
            throw failure;
        }
    }
}
