using System.CommandLine;
using FrgGen.Cli.Arguments;
using FrgGen.Cli.Output;
using FrgGen.Cli.Terminals;

namespace FrgGen.Cli.Commands;

internal static class PointsCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "points",
            "List the fixed points that are born below four dimensions, the most stable first."
        );
        var model = new ModelArgument(command, terminal);
        var asJson = command.JsonFlag();
        var flags = new SolveFlags(command);
        command.SetAction(parsed =>
        {
            var options = flags.Read(parsed);
            var instance = model.Load(parsed);
            var list = terminal.WithProgress(
                progress => Solver.FindFixedPoints(instance, options, progress, terminal.Cancellation),
                SolveCommand.QuietTime
            );
            terminal.Warn(list.Warnings);
            if (parsed.GetValue(asJson))
            {
                terminal.Out.Write(list.ToJson());
                return;
            }

            terminal.Out.WriteLine(Wording.Describe(list.Model, list.Options));
            terminal.Table(
                ["point", "relevant", "symmetry", "η", "ν", "ω", "e2", "error in η, ν, ω"],
                list.Points.Select(Row),
                optional: 6..
            );
            terminal.Out.WriteLine("A point with one relevant direction is stable. --point picks one in any command.");
        });
        return command;
    }

    private static string[] Row(ListedFixedPoint point, int index)
    {
        var solution = point.Solution;
        string Shown(Estimate estimate) => Digits.Value(estimate.Digits, estimate.Error, solution.Options.Tolerance);
        Estimate[] exponents = [solution.Eta, solution.Nu, solution.Omega];
        return
        [
            $"{index + 1}",
            $"{point.Relevant}",
            point.IsIsotropic ? "isotropic" : "anisotropic",
            .. exponents.Select(Shown),
            solution.Eigenvalues is [_, var second, ..] ? Shown(second.Re) : "",
            Digits.Error(exponents.Max(exponent => exponent.Error)),
        ];
    }
}
