using System.CommandLine;
using FrgGen.Cli.Arguments;
using FrgGen.Cli.Output;
using FrgGen.Cli.Terminals;

namespace FrgGen.Cli.Commands;

internal static class SolveCommand
{
    /// <summary>A search that ends sooner than this shows no progress.</summary>
    public static readonly TimeSpan QuietTime = TimeSpan.FromSeconds(2);

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "solve",
            "Find a fixed point, its exponents eta, nu and omega, and its leading eigenvalues, each with "
                + "its numerical error."
        );
        var model = new ModelArgument(command, terminal);
        var asJson = command.JsonFlag();
        var outputs = new OutputFlags(command)
            .File("--save", OutputFileKind.FixedPoint, "Save the fixed point and its eigenvectors as JSON.")
            .Plot("Draw the fixed point and its leading eigenfunctions.");
        var flags = new SolveFlags(command, FlagGroups.Solve | FlagGroups.Rank);
        command.SetAction(parsed =>
        {
            var files = outputs.Prepare(parsed, model.Path(parsed));
            var options = flags.Read(parsed) with { Eigenfunctions = files.Count > 0 };
            var instance = model.Load(parsed, outline => Solver.Solve(outline, options), options.Rank);
            Solution solution;
            try
            {
                solution = terminal.WithProgress(
                    progress => Solver.Solve(instance, options, progress, terminal.Cancellation),
                    QuietTime
                );
            }
            catch (SolveException exception) when (exception.Best is { } best)
            {
                // It is shown, but takes the place of no file.
                terminal.Error.WriteLine("The best result reached:");
                Report(terminal, best, parsed.GetValue(asJson));
                throw;
            }

            try
            {
                Report(terminal, solution, parsed.GetValue(asJson));
            }
            finally
            {
                // A reader that has gone, as after '| head', must not cost the files.
                Save(solution, files);
            }
        });
        return command;
    }

    private static void Report(Terminal terminal, Solution solution, bool asJson)
    {
        terminal.Warn(solution.Warnings);
        if (asJson)
        {
            terminal.Out.Write(solution.ToJson());
        }
        else
        {
            SolutionText.Write(terminal, solution);
        }
    }

    private static void Save(Solution solution, Dictionary<OutputFileKind, OutputFile> files)
    {
        if (files.TryGetValue(OutputFileKind.FixedPoint, out var saved))
        {
            FixedPointFile.Save(solution, saved);
        }

        files
            .GetValueOrDefault(OutputFileKind.Plot)
            ?.Write(Plot.Svg(Wording.Describe(solution.Model, solution.Options), Figures.FixedPoint(solution)));
    }
}
