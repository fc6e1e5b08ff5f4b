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
            if (parsed.GetValue(asJson))
            {
                terminal.Out.Write(list.ToJson());
            }
            else
            {
                terminal.Out.WriteLine(Wording.Describe(list.Model, list.Options));
                terminal.Table(
                    ["point", "relevant", "stable", "symmetry", "η", "ν", "ω", "e2", "error in η, ν, ω"],
                    list.Points.Select(Row),
                    optional: 7..8
                );
                terminal.Note([.. Notes(list), .. list.Caveats]);
            }

            terminal.Warn(list.Remarks);

            if (list.Failure is { } failure)
            {
                throw failure;
            }
        });
        return command;
    }

    private static IEnumerable<string> Notes(FixedPointList list)
    {
        yield return list.Masses == 1
            ? "The model has one mass, so a point with one relevant direction is stable."
            : $"The model has {list.Masses} masses, so a point with {list.Masses} relevant directions is stable.";
        foreach (var (i, point) in list.Points.Index())
        {
            // The other exponents matter at a stable point, and where ν is not 1/e₁.
            if (point.IsStable ? list.Masses > 1 : point.Solution.Crossovers is [{ Eigenvalue: 1 }, ..])
            {
                yield return $"Point {i + 1}: {SolutionText.Crossovers(point.Solution)}";
            }
        }

        // The warnings have told of the lost points.
        foreach (var absent in list.Absent.Where(point => point.Fate != Absence.Lost).Distinct())
        {
            yield return absent.Description;
        }

        yield return list.IsComplete
            ? "The list is complete: every point that is born below four dimensions is accounted for."
            : "The list is incomplete.";
        yield return "--point picks one in solve, scan, pms, estimate and eos.";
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
            point.IsStable ? "yes" : "no",
            point.IsIsotropic ? "isotropic" : "anisotropic",
            .. exponents.Select(Shown),
            solution.Eigenvalues is [_, var second, ..] ? Shown(second.Re) : "",
            Digits.Error(exponents.Max(exponent => exponent.Error)),
        ];
    }
}
