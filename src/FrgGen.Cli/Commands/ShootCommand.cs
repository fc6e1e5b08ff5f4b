using System.CommandLine;
using FrgGen.Cli.Arguments;
using FrgGen.Cli.Output;
using FrgGen.Cli.Terminals;

namespace FrgGen.Cli.Commands;

internal static class ShootCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "shoot",
            "Find all fixed points of an LPA by shooting from the origin, with no grid."
        );
        var model = new ModelArgument(command, terminal);
        var asJson = command.JsonFlag();
        var outputs = new OutputFlags(command)
            .File(
                "--save",
                OutputFileKind.FixedPoint,
                "Seed the grid solver with the fixed point that --relevant picks, and save its result."
            )
            .Plot("Draw the spike plot.");
        var flags = new SolveFlags(command, FlagGroups.Regulator | FlagGroups.Alpha | FlagGroups.Point);
        command.SetAction(parsed =>
        {
            var files = outputs.Prepare(parsed, model.Path(parsed));
            var options = flags.Read(parsed);
            var instance = model.Load(parsed, outline => Solver.Shoot(outline, options));
            var result = terminal.WithProgress(
                progress => Solver.Shoot(instance, options, progress, terminal.Cancellation),
                SolveCommand.QuietTime
            );
            var delivery = new Delivery(terminal);
            delivery.Write(files.GetValueOrDefault(OutputFileKind.Plot), () =>
                Plot.Svg(Wording.Describe(result.Model, result.Options), Figures.Spikes(result))
            );
            if (result.FixedPoints.Count == 0)
            {
                delivery.Finish(
                    new NothingFoundException(
                        "No spike was found away from V(0) = 0, the Gaussian point. "
                            + "At N = -2 the critical point lies there too; 'frggen solve' finds it."
                    )
                );
            }

            Print(delivery.Terminal, result, parsed.GetValue(asJson));
            delivery.Write(files.GetValueOrDefault(OutputFileKind.FixedPoint), saved =>
            {
                var seed = result.FixedPoints.FirstOrDefault(point => point.Relevant == options.Relevant)?.Seed
                    ?? throw new NothingFoundException(
                        $"None of these has {options.Relevant} relevant directions, so nothing is saved."
                    );
                FixedPointFile.Save(
                    Solver.Solve(instance, options with { Start = seed, Eigenfunctions = true }, terminal.Cancellation),
                    saved
                );
            });
            delivery.Finish();
        });
        return command;
    }

    private static void Print(Terminal terminal, ShootingResult result, bool asJson)
    {
        if (asJson)
        {
            terminal.Out.Write(result.ToJson());
        }
        else
        {
            terminal.Out.WriteLine(Wording.Describe(result.Model, result.Options with { Relevant = 1 }));
            terminal.Table(
                ["relevant", "σ = V(0)", "ρ₀", "ν", "ω", "error in ν, ω"],
                result.FixedPoints.Select(Row),
                optional: 1..3
            );
        }

        terminal.Warn(result.Remarks);
    }

    private static string[] Row(ShootingFixedPoint point)
    {
        static string Text(ValueWithError? number) =>
            number is { } known ? Digits.Value(known.Value, known.Error, 1e-8) : "none";
        return
        [
            $"{point.Relevant}",
            Text(point.Sigma),
            Text(point.Rho0),
            Text(point.Nu),
            Text(point.Omega),
            Digits.Error(Math.Max(point.Nu.Error, point.Omega.Error)),
        ];
    }
}
