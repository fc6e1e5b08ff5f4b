using System.Globalization;
using FrgGen.Flows;
using FrgGen.Problem;

namespace FrgGen.Benchmarks;

/// <summary>
/// Compares the error of every number in the rows of flows at random settings with its distance to a much finer flow.
/// </summary>
internal static class FlowHonesty
{
    // The reference has so many more digits than the rows, up to where rounding leaves no more.
    private const double MoreDigits = 3.5;
    private const double MaxDigits = 13;

    public static void Run(int count, int seed)
    {
        List<double> shares = [];
        Dictionary<Phase, int> phases = [];
        var (dishonest, failed, skipped, unjudged) = (0, 0, 0, 0);
        foreach (var (index, (model, options, flow)) in Cases(seed).Take(count).Index())
        {
            var result = Solver.Flow(model, flow, options);
            var reference = Reference(result).ToList();
            skipped += result.Rows.Count - reference.Count;
            if (reference.Count < result.Rows.Count)
            {
                Console.WriteLine(
                    $"{Command(model, options, flow)}  # the reference has {reference.Count} of {result.Rows.Count} rows"
                );
            }

            var own = Shares(result, reference).ToList();

            // Rounding, or the open end of its grid, can make the finest flow worse than the rows. It is no judge where one
            // with a digit fewer, or with a guarded end, sides with them.
            foreach (var guardsEnd in ((bool[])[false, true]).TakeWhile(_ => own.Exists(entry => entry.Share > 1)))
            {
                var second = Shares(result, [.. Reference(result, fewerDigits: 1, guardsEnd)]).ToDictionary();
                unjudged += own.RemoveAll(entry => entry.Share > 1 && second.GetValueOrDefault(entry.Name, 1) < 0.5);
            }

            shares.AddRange(own.Select(entry => entry.Share));
            phases[result.Phase] = phases.GetValueOrDefault(result.Phase) + 1;
            failed += result.Failure is null ? 0 : 1;
            if (own.Count > 0 && own.MaxBy(entry => entry.Share) is { Share: > 1 } worst)
            {
                dishonest++;
                Console.WriteLine(
                    $"{Command(model, options, flow)}  # {worst.Name} is off by {worst.Share:0.0} errors"
                );
            }

            if ((index + 1) % 100 == 0 || index + 1 == count)
            {
                shares.Sort();
                Console.WriteLine(
                    $"{index + 1} flows ({phases.GetValueOrDefault(Phase.Symmetric)} symmetric, "
                        + $"{phases.GetValueOrDefault(Phase.Ordered)} ordered, {failed} broke down) with "
                        + $"{shares.Count} numbers; {skipped} rows lie past the end of their reference, and {unjudged} "
                        + "numbers are far from it but agree with a second one. "
                        + $"{dishonest} flows have a row that is off by more than its error. "
                        + $"The true error is at most {shares[^1]:0.00} of its estimate, and the median estimate is "
                        + $"{1 / shares[shares.Count / 2]:0.0} times the true error."
                );
            }
        }
    }

    /// <summary>
    /// The models, regulators, α, N and d of <see cref="Sweep"/>. The tolerance is between 1e-8 and 1e-4, and κ is up to
    /// 1.5 times the one-loop critical value. The coupling is such that V(0) at that value is between 2% and 40% of the way
    /// to the pole. Two flows in three go on until their phase is measured, and the rest stop between t = 1 and 4.
    /// </summary>
    public static IEnumerable<(IFlowModel Model, SolveOptions Options, FlowOptions Flow)> Cases(int seed)
    {
        var random = new Random(~seed);
        double Between(double from, double to) => from + ((to - from) * random.NextDouble());
        static double Short(double value) => double.Parse($"{value:G3}", CultureInfo.CurrentCulture);
        foreach (var (model, options) in Sweep.Cases(seed))
        {
            var critical = Math.Max(0.1, OneLoopKappa(FixedPointProblem.Create(model.Definition, options, default)));
            var pole = Math.Min(1, options.Alpha.High);
            var flow = new FlowOptions
            {
                Coupling = Short(0.02 * Math.Pow(20, Between(0, 1)) * pole / critical),
                Kappa = Short(critical * Between(0, 1.5)),
                Until = random.Next(3) > 0 ? null : Math.Round(Between(1, 4), 1),
            };
            yield return (model, options with { Tolerance = Math.Pow(10, -random.Next(4, 9)) }, flow);
        }
    }

    /// <summary>η, V(0) and ρ₀ of a much finer flow at the time of each row, for as long as that flow lasts.</summary>
    public static IEnumerable<double[]> Reference(FlowResult result, double fewerDigits = 0, bool guardsEnd = false)
    {
        var problem = FixedPointProblem.Create(result.Model, result.Options, default);
        var accuracy = new FlowAccuracy(Math.Min(MaxDigits, result.Digits + MoreDigits) - fewerDigits)
        {
            GuardsEnd = guardsEnd,
        };
        var start = FlowStart.OnGrid(problem, new(problem, result.Flow), result.Flow.Kappa!.Value, accuracy);
        var path = new Trajectory(problem, accuracy, new GridPolicy(problem, accuracy), start);
        return result
            .Rows.Select(row => path.At(row.Time, result.End))
            .TakeWhile(snapshot => snapshot is not null)
            .Select(snapshot => RowErrors.ValuesOf(snapshot!));
    }

    public static string Command(IFlowModel model, SolveOptions options, FlowOptions flow) =>
        $"flow{Sweep.Command(model, options)["solve".Length..]} --coupling {flow.Coupling} --kappa {flow.Kappa} "
        + $"--tolerance {options.Tolerance:0e0}{(flow.Until is null ? "" : $" --until {flow.Until}")}";

    /// <summary>
    /// Each true error over its estimate. The start is exact, and so is an η that the model lacks: neither counts.
    /// </summary>
    private static IEnumerable<(string Name, double Share)> Shares(FlowResult result, List<double[]> reference)
    {
        foreach (var (row, exact) in result.Rows.Zip(reference).Skip(1))
        {
            (string, ValueWithError?)[] numbers = [("eta", row.Eta), ("V0", row.V0), ("rho0", row.Rho0)];
            foreach (var ((name, number), value) in numbers.Zip(exact))
            {
                if (number is { } own && (own.Error > 0 || own.Value != value))
                {
                    yield return ($"{name} at t = {row.Time}", Math.Abs(own.Value - value) / own.Error);
                }
            }
        }
    }

    /// <summary>The critical κ of a weak coupling, at which the loop and the scaling of V(0) cancel.</summary>
    private static double OneLoopKappa(FixedPointProblem problem)
    {
        const double Weak = 1e-6;
        var start = new BareAction(problem, new() { Coupling = Weak }).Sample(kappa: 0, extent: 10);
        var resolution = new FlowAccuracy(FlowAccuracy.MinDigits).Resolution(problem, 10, 16);
        var system = new MovingGridSystem(problem, resolution);
        system.EvaluateAtRest(0, system.Grid.Unknowns(start, problem.Model));
        return system.Flow.Rate(0)[0].Leading / Weak / (problem.Dimension.High - 2);
    }
}
