using System.Diagnostics;
using FrgGen.Models;
using FrgGen.Problem;

namespace FrgGen.Benchmarks;

/// <summary>
/// Solves for critical points at random settings with no guess, and lists those that fail or are slow.
/// </summary>
internal static class Sweep
{
    private const double SlowSeconds = 10;

    private static readonly IFlowModel[] Models =
    [
        new ONLocalPotential(),
        new ONLocalPotentialPrime(),
        new ONSecondOrder(),
        new ONSecondOrderStrict(),
        new IsingSecondOrder(),
        new IsingSecondOrderStrict(),
    ];

    private static readonly Regulator[] Regulators =
    [
        Regulator.Exponential,
        Regulator.Wetterich,
        Regulator.Litim,
        .. Enumerable.Range(2, 8).Select(Regulator.Theta),
    ];

    public static void Run(int count, int seed)
    {
        var (solved, slowest) = (0, 0.0);
        foreach (var (model, options) in Cases(seed).Take(count))
        {
            var clock = Stopwatch.StartNew();
            var failure = FailureOf(model, options);
            var seconds = clock.Elapsed.TotalSeconds;
            solved += failure is null ? 1 : 0;
            slowest = Math.Max(slowest, seconds);
            if (failure is not null || seconds > SlowSeconds / 3)
            {
                Console.WriteLine($"{Command(model, options)}  # {seconds:0.0} s. {failure}");
            }
        }

        Console.WriteLine($"{solved} of {count} solved. The slowest took {slowest:0.0} s.");
    }

    /// <summary>
    /// 2.1 ≤ d ≤ 3.99, and α within a factor 2 of natural. N is uniform from −2 to 100 in half the cases, and in log(N
    /// + 3) in the others.
    /// </summary>
    public static IEnumerable<(IFlowModel Model, SolveOptions Options)> Cases(int seed)
    {
        var random = new Random(seed);
        double Between(double from, double to) => from + ((to - from) * random.NextDouble());
        while (true)
        {
            var (model, regulator) = (Models[random.Next(Models.Length)], Regulators[random.Next(Regulators.Length)]);
            if (!OptionCheck.IsSmoothEnough(model.Definition, regulator))
            {
                continue;
            }

            // Both the fitted natural α and the plain 1/n count as natural.
            var options = new SolveOptions { Regulator = regulator, Threads = 1 };
            var natural =
                random.Next(2) == 0
                    ? regulator.AlphaUnit
                    : NaturalAlpha.Of(FixedPointProblem.Create(model.Definition, options, default));
            var n = random.Next(2) == 0 ? Between(-2, 100) : Math.Exp(Between(0, Math.Log(103))) - 3;
            yield return (
                model,
                options with
                {
                    N = model.Definition.Symmetry == Symmetry.Z2 ? 1 : Math.Round(n, 2),
                    Dimension = Math.Round(Between(2.1, 3.99), 3),
                    Alpha = Math.Round(natural * Math.Pow(2, Between(-1, 1)), 3),
                }
            );
        }
    }

    public static string Command(IFlowModel model, SolveOptions options) =>
        $"solve {model.Definition.Name} -N {options.N} -d {options.Dimension} --regulator "
        + $"{options.Regulator} --alpha {options.Alpha}";

    private static string? FailureOf(IFlowModel model, SolveOptions options)
    {
        try
        {
            Solver.Solve(model, options);
            return null;
        }
        catch (SolveException exception)
        {
            return exception.Message;
        }
    }
}
