using System.CommandLine;
using FrgGen.Cli.Arguments;
using FrgGen.Cli.Output;
using FrgGen.Cli.Terminals;

namespace FrgGen.Cli.Commands;

internal static class SolveCommand
{
    /// <summary>A search that ends sooner than this shows no progress.</summary>
    public static readonly TimeSpan QuietTime = TimeSpan.FromSeconds(2);

    // As many as the finest grid has intervals.
    private const int MaxSamples = 100_000;

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "solve",
            "Find a fixed point, its exponents eta, nu and omega, and its leading eigenvalues, each with "
                + "its numerical error."
        );
        var model = new ModelArgument(command, terminal);
        var asJson = command.JsonFlag();
        var samples = command.Flag("--samples", "K", "Add the functions at K evenly spaced values of rho.");
        var profile = command.Switch("--profile", "Add the functions on the solver's own grid to the JSON.");
        var unitsFlag = command.UnitsFlag();
        var outputs = new OutputFlags(command)
            .File("--save", OutputFileKind.FixedPoint, "Save the fixed point and its eigenvectors as JSON.")
            .Plot("Draw the fixed point and its leading eigenfunctions.");
        var flags = new SolveFlags(command, FlagGroups.Solve | FlagGroups.Rank);
        command.SetAction(parsed =>
        {
            var files = outputs.Prepare(parsed, model.Path(parsed));
            var options = flags.Read(parsed) with { Eigenfunctions = files.Count > 0 };
            files.GetValueOrDefault(OutputFileKind.FixedPoint)?.CheckSize(options);
            var count = parsed.Read(samples, SampleCount, null);
            var units = parsed.Read(unitsFlag, Values.Choice<Units>, Units.Rescaled);
            var delivery = new Delivery(terminal);
            void Report(Solution result)
            {
                if (parsed.GetValue(asJson))
                {
                    delivery.Terminal.Out.Write(result.ToJson(count, parsed.GetValue(profile)));
                }
                else
                {
                    SolutionText.Write(delivery.Terminal, result);
                    if (count is { } wanted)
                    {
                        FunctionTables.WriteSamples(delivery.Terminal, result.FixedPoint, wanted);
                    }
                }

                terminal.Warn(result.Remarks);
            }

            var instance = model.Load(parsed, outline => Solver.Solve(outline, options), options);
            Solution solution;
            try
            {
                solution = terminal
                    .WithProgress(
                        progress => Solver.Solve(instance, options, progress, terminal.Cancellation),
                        QuietTime
                    )
                    .In(units);
            }
            catch (SolveException exception) when (exception.Best is { } best)
            {
                // It is shown, but takes the place of no file.
                terminal.Error.WriteLine("The best result reached:");
                Report(best.In(units));
                delivery.Finish(exception);
                return;
            }

            delivery.Try(() => Report(solution));
            delivery.Write(files.GetValueOrDefault(OutputFileKind.FixedPoint), file =>
                FixedPointFile.Save(solution, file)
            );
            delivery.Write(files.GetValueOrDefault(OutputFileKind.Plot), () =>
                Plot.Svg(Wording.Describe(solution.Model, solution.Options), Figures.FixedPoint(solution))
            );
            delivery.Finish();
        });
        return command;
    }

    private static int? SampleCount(string flag, string text) =>
        Values.Whole(flag, text) is >= 2 and <= MaxSamples and var count
            ? count
            : throw new ArgumentException($"{flag} must lie between 2 and {MaxSamples}, not {text}.");
}
