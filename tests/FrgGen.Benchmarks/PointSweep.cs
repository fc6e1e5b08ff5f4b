using System.Diagnostics;
using FrgGen.DeclaredModels;
using FrgGen.Problem;

namespace FrgGen.Benchmarks;

/// <summary>
/// Lists the fixed points of declared models at random settings, and checks each complete list against a
/// <see cref="SmallStepWalk"/>.
/// </summary>
internal static class PointSweep
{
    // Two points are one if their leading eigenvalues agree within twice their errors, and this.
    private const double SamePoint = 1e-5;

    private static readonly Regulator[] Regulators =
    [
        Regulator.Exponential,
        Regulator.Wetterich,
        Regulator.Litim,
        .. Enumerable.Range(2, 8).Select(Regulator.Theta),
    ];

    /// <summary>Models about the minima of their anisotropic points, as the manual advises.</summary>
    private static readonly IFlowModel[] AboutMinima =
    [
        new Tetragonal(),
        new Hexagonal(),
        new Cubic(),
        new CubicWithEta(),
        new Hypercubic(),
        new Chiral(),
        new ChiralWithEta(),
        new ThreeVectors(),
        new CoupledVectors(),
    ];

    /// <summary>Models with some point whose minima are not on the background.</summary>
    private static readonly IFlowModel[] AboutSaddles = [new Axis(), new Bicritical(), new AboutTheScalar()];

    public static void Run(int count, int seed, bool aboutSaddles)
    {
        var (complete, wrong, walked, seconds) = (0, 0, 0, new List<double>());
        foreach (var (model, options) in Cases(seed, aboutSaddles ? AboutSaddles : AboutMinima).Take(count))
        {
            var clock = Stopwatch.StartNew();
            var list = SolveException.OrNull(() => Solver.FindFixedPoints(model, options));
            seconds.Add(clock.Elapsed.TotalSeconds);
            var command = Sweep.Command(model, options).Replace("solve", "points", StringComparison.Ordinal);
            if (list is not { IsComplete: true })
            {
                var losses = list?.Absent.Where(point => point.Fate == Absence.Lost).Select(point => point.Description);
                Console.WriteLine($"{command}  # incomplete, {seconds[^1]:0.0} s. {string.Join(" ", losses ?? [])}");
                continue;
            }

            complete++;
            List<Solution> reached =
            [
                .. SmallStepWalk.Points(FixedPointProblem.Create(model.Definition, options, default)),
            ];
            walked += reached.Count;
            if (reached.Find(point => !list.Points.Any(listed => AreSame(listed.Solution, point))) is { } missed)
            {
                wrong++;
                Console.WriteLine(
                    $"{command}  # LACKS the point with nu = {missed.Nu.Value:0.0000} and "
                        + $"the eigenvalues {string.Join(", ", missed.Eigenvalues.Select(e => $"{e.Re.Value} ± {e.Re.Error:0e0}"))}"
                );
            }
        }

        seconds.Sort();
        Console.WriteLine(
            $"{complete} of {count} lists are complete. The walk reached {walked} points of those, and {wrong} lists "
                + $"lack one. A list took {seconds[count / 2]:0.00} s in the median, and {seconds[^1]:0.0} s at most."
        );
    }

    private static bool AreSame(Solution a, Solution b) =>
        a
            .Eigenvalues.Zip(b.Eigenvalues, (x, y) =>
                Math.Abs(x.Re.Value - y.Re.Value) - (2 * (x.Re.Error + y.Re.Error))
            )
            .All(excess => excess < SamePoint);

    /// <summary>2.7 ≤ d ≤ 3.9, and α from 0.5 to 5 and N from 2 to 30, both uniform in their logarithm.</summary>
    private static IEnumerable<(IFlowModel Model, SolveOptions Options)> Cases(int seed, IFlowModel[] models)
    {
        var random = new Random(seed);
        double Between(double from, double to) => from * Math.Pow(to / from, random.NextDouble());
        for (var i = 0; ; i++)
        {
            var model = models[i % models.Length];
            yield return (
                model,
                new SolveOptions
                {
                    N = model.Definition.HasVectors ? Math.Round(Between(2, 30), 1) : 1,
                    Dimension = Math.Round(2.7 + (1.2 * random.NextDouble()), 2),
                    Regulator = Regulators[random.Next(Regulators.Length)],
                    Alpha = Math.Round(Between(0.5, 5), 2),
                    Threads = 1,
                }
            );
        }
    }
}
