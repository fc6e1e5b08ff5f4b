using System.CommandLine;
using FrgGen.Cli.Arguments;
using FrgGen.Cli.Files;
using FrgGen.Cli.Models;
using FrgGen.Cli.Output;

namespace FrgGen.Cli.Commands;

internal static class SolveCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("solve", "Find a fixed point, its exponents eta, nu and omega, and its leading eigenvalues, each with its numerical error.");
        var model = command.Model();
        var asJson = command.JsonFlag();
        var save = command.Flag("--save", "FILE", "Save the fixed point and its eigenvectors as JSON.");
        var plot = command.Flag("--plot", "FILE.svg", "Draw the fixed point and its leading eigenfunctions.");
        var flags = new SolveFlags(command);
        command.SetAction(parsed =>
        {
            var name = parsed.GetRequiredValue(model);
            var (savePath, plotPath) = (TextFile.Target(parsed.GetValue(save), ModelCatalog.PathOf(name)), Plot.Target(parsed.GetValue(plot), parsed.GetValue(save)));
            var options = flags.Read(parsed) with { Eigenfunctions = (savePath ?? plotPath) is not null };
            try
            {
                Report(terminal, Solver.Solve(ModelCatalog.Resolve(name, terminal), options, terminal.Cancellation), options, parsed.GetValue(asJson), savePath, plotPath);
            }
            catch (SolveException exception) when (exception.Best is { } best)
            {
                // It is shown, but takes the place of no file.
                terminal.Error.WriteLine("The best result reached:");
                Report(terminal, best, options, parsed.GetValue(asJson), null, null);
                throw;
            }
        });
        return command;
    }

    private static void Report(Terminal terminal, Solution solution, SolveOptions options, bool asJson, string? savePath, string? plotPath)
    {
        terminal.Warn(solution.Warnings);
        if (asJson)
        {
            terminal.Out.Write(Json.Object(json => SolutionJson.Write(json, solution, options)));
        }
        else
        {
            SolutionText.Write(terminal, solution, options);
        }

        if (savePath is not null)
        {
            FixedPointFile.Write(savePath, solution, options);
        }

        if (plotPath is not null)
        {
            TextFile.Write(plotPath, Plot.Svg(Figures.FixedPoint(solution)));
        }
    }
}
