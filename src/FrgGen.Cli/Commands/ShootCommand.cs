using System.CommandLine;
using System.Text.Json;
using FrgGen.Cli.Arguments;
using FrgGen.Cli.Files;
using FrgGen.Cli.Models;
using FrgGen.Cli.Output;
using FrgGen.Shooting;

namespace FrgGen.Cli.Commands;

internal static class ShootCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("shoot", "Find all fixed points of an LPA by shooting from the origin, with no grid.");
        var model = command.Model();
        var asJson = command.JsonFlag();
        var plot = command.Flag("--plot", "FILE.svg", "Draw the spike plot.");
        var save = command.Flag("--save", "FILE", "Seed the grid solver with the fixed point that --relevant picks, and save its result.");
        var flags = new SolveFlags(command, FlagGroups.Regulator | FlagGroups.Alpha);
        command.SetAction(parsed =>
        {
            var name = parsed.GetRequiredValue(model);
            var (savePath, plotPath) = (TextFile.Target(parsed.GetValue(save), ModelCatalog.PathOf(name)), Plot.Target(parsed.GetValue(plot), parsed.GetValue(save)));
            var (options, instance) = (flags.Read(parsed), ModelCatalog.Resolve(name, terminal));
            var problem = Problem.Create(instance.Definition, options, terminal.Cancellation);
            if (problem.Model.Functions is not [{ Derivatives: 2 }])
            {
                throw new ArgumentException($"Shooting needs one second-order equation for the potential alone, such as on-lpa, and {problem.Model.Name} is not one. Use 'frggen solve'.");
            }

            (problem with { Relevant = 1 }).CheckExistence();
            var result = Shooter.Search(problem);
            if (plotPath is not null)
            {
                TextFile.Write(plotPath, Plot.Svg(Figures.Spikes(problem, result)));
            }

            if (result.FixedPoints.Count == 0)
            {
                throw new SolveException(Failure.NoFixedPoint, "No spike was found away from V(0) = 0, the Gaussian point. At N = -2 the critical point lies there too; 'frggen solve' finds it.");
            }

            Report(terminal, problem, result, parsed.GetValue(asJson));
            if (savePath is not null)
            {
                var seed = result.FixedPoints.FirstOrDefault(point => point.Relevant == options.Relevant)?.Seed
                    ?? throw new SolveException(Failure.NoFixedPoint, $"None of these has {options.Relevant} relevant directions, so nothing is saved.");
                FixedPointFile.Write(savePath, Solver.Solve(instance, options with { Start = seed, Eigenfunctions = true }, terminal.Cancellation), options);
            }
        });
        return command;
    }

    private static Shot Nu(ShotFixedPoint point) => new(1 / point.Eigenvalues[0].Value, point.Eigenvalues[0].Error / Math.Pow(point.Eigenvalues[0].Value, 2));

    private static Shot Omega(ShotFixedPoint point) => point.Eigenvalues[^1] with { Value = -point.Eigenvalues[^1].Value };

    private static void Report(Terminal terminal, Problem problem, ShootingResult result, bool asJson)
    {
        if (problem.Model.Symmetry is not null && result.FixedPoints.Select(point => point.Relevant).ToHashSet() is var found)
        {
            var expected = Enumerable.Range(1, 8).Where(relevant => (problem with { Relevant = relevant }).UpperCriticalDimension > problem.Dimension.High + 1e-9);
            terminal.Warn(expected.Where(relevant => !found.Contains(relevant)).Select(relevant =>
                $"A fixed point with {relevant} relevant directions branches off above this dimension, but shows no spike. It may have ended in a fold, or its spike is too thin; try 'frggen solve --relevant {relevant}'."));
        }

        if (asJson)
        {
            terminal.Out.Write(Json.Object(json =>
            {
                json.Array("fixed_points", result.FixedPoints, point => WriteJson(json, point));
                SolutionJson.Physics(json, problem);
                json.Number("alpha", problem.Alpha);
            }));
            return;
        }

        static string Text(Shot? shot) => shot is { } known ? Digits.Value(known.Value, known.Error, 1e-8) : "none";
        terminal.Out.WriteLine(SolutionText.Describe(problem with { Relevant = 1 }, withAlpha: true));
        terminal.Table(
            ["relevant", "σ = V(0)", "ρ₀", "ν", "ω", "error in ν, ω"],
            result.FixedPoints.Select(point => new[] { $"{point.Relevant}", Text(point.Sigma), Text(point.Rho0), Text(Nu(point)), Text(Omega(point)), Digits.Error(Math.Max(Nu(point).Error, Omega(point).Error)) }));
    }

    private static void WriteJson(Utf8JsonWriter json, ShotFixedPoint point)
    {
        (string Name, Shot? Shot)[] numbers = [("sigma", point.Sigma), ("rho0", point.Rho0), ("nu", Nu(point)), ("omega", Omega(point))];
        json.Number("relevant", point.Relevant);
        Array.ForEach(numbers, number => json.Number(number.Name, number.Shot?.Value));
        json.Object("errors", () => Array.ForEach(numbers, number => json.Number(number.Name, number.Shot?.Error)));
        json.Array("eigenvalues", point.Eigenvalues, value =>
        {
            json.Number("re", value.Value);
            json.Number("im", 0);
            json.Number("error", value.Error);
        });
    }
}
