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
        var start = new StartFlags(command);
        var critical = command.Switch(
            "--critical",
            "Tune kappa to the transition, tell its order, and read eta and nu from the flow of a continuous one."
        );
        var until = command.Flag(
            "--until",
            "T",
            "Stop at this time. [default: once the phase is decided and measured]"
        );
        var at = command.Flag("--at", "T1,T2,...", "The times of the rows. [default: every 0.1]");
        var field = command.Flag(
            "--field",
            "H",
            "Give the magnetization, susceptibility and correlation length in this external field."
        );
        var asJson = command.JsonFlag();
        var outputs = new OutputFlags(command)
            .File(
                "--out",
                OutputFileKind.Flow,
                "Write the rows as CSV, also after Ctrl-C, and now and then in a long flow."
            )
            .File(
                "--save",
                OutputFileKind.SavedFlow,
                "Save every function along the flow as JSON, for --from to continue."
            )
            .Plot("Draw eta, the minimum and the potential along the flow.");
        var flags = new SolveFlags(command, FlagGroups.Flow);
        command.SetAction(parsed =>
        {
            var files = outputs.Prepare(parsed, model.Path(parsed));
            var (options, saved) = flags.Read(parsed, inheritsFromFixedPoint: false);
            var flow = start.Read(parsed, saved) with
            {
                Field = parsed.Read(field, Values.OptionalDouble, null),
                Until = parsed.Read(until, Values.OptionalDouble, null),
                At = parsed.Read<double[]?>(
                    at,
                    (flag, text) => [.. text.Split(',').Select(time => Values.Double(flag, time))],
                    null
                ),
            };
            if (
                parsed.GetValue(critical)
                && flow
                    is not (
                        { Kappa: null, Until: null, At: null, Field: null }
                        and ({ Coupling: not null } or { Start: not null })
                    )
            )
            {
                throw new ArgumentException(
                    "--critical takes --coupling or --start, and chooses --kappa and the times itself. It takes no --field."
                );
            }

            files.GetValueOrDefault(OutputFileKind.SavedFlow)?.CheckSize(options, flow);
            var delivery = new Delivery(terminal);
            var report = new FlowReport(delivery, parsed.GetValue(asJson), files);
            if (parsed.GetValue(critical))
            {
                var instance = model.Load(parsed, outline => Solver.FindTransition(outline, flow, options));
                report.Write(
                    terminal.WithProgress(
                        progress => Solver.FindTransition(instance, flow, options, progress, terminal.Cancellation),
                        SolveCommand.QuietTime
                    )
                );
                delivery.Finish();
            }
            else
            {
                var instance = model.Load(parsed, outline => Solver.Flow(outline, flow, options));
                delivery.Finish(
                    Integrate(terminal, instance, flow with { Checkpoint = FlowDrafts.For(files) }, options, report)
                );
            }
        });
        return command;
    }

    /// <summary>Returns why the flow has ended early, if it has.</summary>
    private static Exception? Integrate(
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
            return interrupted;
        }

        report.Write(result);
        return result.Failure;
    }
}
