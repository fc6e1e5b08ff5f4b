using System.CommandLine;
using FrgGen.Cli.Arguments;
using FrgGen.Cli.Output;
using FrgGen.Cli.Terminals;

namespace FrgGen.Cli.Commands;

internal static class PmsCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "pms",
            "Find the values of alpha at which nu, eta and omega are stationary (the principle of minimal sensitivity)."
        );
        var model = new ModelArgument(command, terminal);
        var asJson = command.JsonFlag();
        var outputs = new OutputFlags(command).Plot("Draw the exponents over alpha.");
        var sensitivity = new SensitivityFlags(command);
        var near = command.Flag("--near", "ALPHA", "Take the extrema nearest to this alpha as the principal ones.");
        var flags = new SolveFlags(command, FlagGroups.Regulator | FlagGroups.AnyGrid | FlagGroups.Rank);
        command.SetAction(parsed =>
        {
            var files = outputs.Prepare(parsed, model.Path(parsed));
            var options = flags.Read(parsed);
            var search = sensitivity.Read(parsed) with
            {
                Near = parsed.Read<double?>(near, (flag, text) => Values.Double(flag, text), null),
            };
            var instance = model.Load(
                parsed,
                outline => Solver.FindStationaryPoints(outline, options, search),
                options
            );
            var result = terminal.WithProgress(progress =>
                Solver.FindStationaryPoints(instance, options, search, progress, terminal.Cancellation)
            );

            var delivery = new Delivery(terminal);
            if (parsed.GetValue(asJson))
            {
                delivery.Terminal.Out.Write(result.ToJson());
            }
            else
            {
                SensitivityText.Write(delivery.Terminal, result);
                delivery.Terminal.Note(result.Caveats);
            }

            terminal.Warn(result.Remarks);
            delivery.Write(files.GetValueOrDefault(OutputFileKind.Plot), () =>
                Plot.Svg(Wording.Describe(result.Model, result.Options, "alpha"), Figures.Sensitivity(result))
            );
            delivery.Finish();
        });
        return command;
    }
}
