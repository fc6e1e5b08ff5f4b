using System.Globalization;
using FrgGen.Flows;
using FrgGen.Problem;

namespace FrgGen.Benchmarks;

/// <summary>
/// Compares the error of every number of flows at random settings with its distance to a much finer flow.
/// </summary>
internal static class FlowHonesty
{
    // The reference has so many more digits than the rows, up to where rounding leaves no more.
    private const double MoreDigits = 2.5;

    // Its window opens three times nearer to the pole, and has a digit more.
    private static readonly WindowRule LaterWindow = new(WindowRule.Late.Gap / 3, WindowRule.Late.Digits + 1);

    public static void Run(int count, int seed)
    {
        List<double> shares = [];
        List<FlowResult> results = [];
        var (dishonest, unjudged) = (0, 0);
        foreach (var (model, options, flow) in Cases(seed).Take(count))
        {
            var clock = System.Diagnostics.Stopwatch.StartNew();
            var result = Solver.Flow(model, flow, options);
            var seconds = clock.Elapsed.TotalSeconds;
            var own = Shares(result);
            unjudged += own.RemoveAll(entry => double.IsNaN(entry.Share));
            shares.AddRange(own.Select(entry => entry.Share));
            results.Add(result with { Rows = [] });
            var worst = own.DefaultIfEmpty().MaxBy(entry => entry.Share);
            dishonest += worst.Share > 1 ? 1 : 0;
            string?[] faults =
            [
                worst.Share > 1 ? $"{worst.Name} is off by {worst.Share:0.0} errors." : null,
                result.Failure?.Message,
                options.N.High < 1 ? null : result.Remarks.FirstOrDefault(remark => remark.Code == "no-limit")?.Message,
                seconds > 5 ? $"It takes {seconds:0} s." : null,
            ];
            if (faults.OfType<string>().Any())
            {
                Console.WriteLine($"{Command(model, options, flow)}  # {string.Join(" ", faults.OfType<string>())}");
            }

            if (results.Count % 100 == 0 || results.Count == count)
            {
                shares.Sort();
                Console.WriteLine(
                    $"{results.Count} flows ({results.Count(done => done.Phase == Phase.Symmetric)} symmetric, "
                        + $"{results.Count(done => done.Phase == Phase.Ordered)} ordered, {results.Count(done => done.Flow.Field is not null)} in a field, "
                        + $"{results.Count(done => done.Failure is not null)} broke down) with {shares.Count} numbers; the reference lacks {unjudged} more. "
                        + $"{dishonest} flows have a number that is off by more than its error. "
                        + $"The true error is at most {shares[^1]:0.00} of its estimate, and the median estimate is "
                        + $"{1 / shares[shares.Count / 2]:0.0} times the true error."
                );
            }
        }
    }

    /// <summary>
    /// The models, regulators, α, N and d of <see cref="Sweep"/>. The tolerance is between 1e-8 and 1e-4, and κ is up to
    /// 1.5 times the one-loop critical value. The coupling is such that V(0) at that value is between 2% and 40% of the way
    /// to the pole. Two flows in three go on until their phase is measured, and the rest stop between t = 1 and 4. One in
    /// four has a field between 1e-4 and 1.
    /// </summary>
    public static IEnumerable<(IFlowModel Model, SolveOptions Options, FlowOptions Flow)> Cases(int seed)
    {
        var (random, fields) = (new Random(~seed), new Random(seed + 1));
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
                Field = fields.Next(4) > 0 ? null : Short(Math.Pow(10, -4 * fields.NextDouble())),
            };
            yield return (model, options with { Tolerance = Math.Pow(10, -random.Next(4, 9)) }, flow);
        }
    }

    /// <summary>
    /// Each true error over its estimate, or NaN where the reference has no such number. The start is exact, and so is an η that
    /// the model lacks: neither counts. A limit of the reference has an error of its own, which is taken off.
    /// </summary>
    public static List<(string Name, double Share)> Shares(FlowResult result)
    {
        var problem = FixedPointProblem.Create(result.Model, result.Options, default);
        var accuracy = new FlowAccuracy(Math.Min(FlowAccuracy.MaxDigits, result.Digits + MoreDigits));
        var focus = new Focus { Field = result.Flow.Field ?? 0 };
        var start = FlowStart.OnGrid(
            problem,
            new(problem, result.Flow),
            result.Flow.Kappa!.Value,
            accuracy,
            focus.Field
        );
        var reference = new WatchedFlow(
            problem,
            accuracy,
            LaterWindow,
            start,
            new(problem, isAnisotropic: false),
            focus
        );
        (Measurable Quantity, ValueWithError? Number)[] limits =
        [
            (Measurable.Mass, result.Mass),
            (Measurable.Magnetization, result.Magnetization),
            (Measurable.Susceptibility, result.Susceptibility),
            (Measurable.CorrelationLength, result.CorrelationLength),
            (Measurable.Stiffness, result.Stiffness),
        ];
        limits = Array.FindAll(limits, limit => limit.Number is not null);
        List<(string, double)> shares = [];
        var goesOn = limits is not [];
        for (
            var look = 0;
            look < result.Rows.Count || (goesOn && look * PhaseDetector.Interval < FlowStart.Longest);
            look++
        )
        {
            var time = Math.Round(look * PhaseDetector.Interval, 9);
            goesOn =
                goesOn
                && reference.Watch(time, FlowStart.Longest)
                && !reference.IsMeasured(result.Options.Tolerance / 100);
            if (look > 0 && result.Rows.ElementAtOrDefault(look) is { } row)
            {
                var exact = reference.Whole.At(time, FlowStart.Longest) is { } now
                    ? RowErrors.ValuesOf(now)
                    : [double.NaN, double.NaN, double.NaN];
                (string Name, ValueWithError? Number)[] numbers =
                [
                    ("eta", row.Eta),
                    ("V0", row.V0),
                    ("rho0", row.Rho0),
                ];
                shares.AddRange(
                    from pair in numbers.Zip(exact)
                    where pair.First.Number?.Error > 0
                    let own = pair.First.Number!.Value
                    select ($"{pair.First.Name} at t = {row.Time}", Math.Abs(own.Value - pair.Second) / own.Error)
                );
            }
        }

        double Share(ValueWithError own, ValueWithError? exact) =>
            exact is { } known ? Math.Max(0, Math.Abs(own.Value - known.Value) - known.Error) / own.Error : double.NaN;
        return
        [
            .. shares,
            .. limits.Select(limit =>
                ($"{limit.Quantity}", Share(limit.Number!.Value, reference.State[limit.Quantity]))
            ),
        ];
    }

    public static string Command(IFlowModel model, SolveOptions options, FlowOptions flow) =>
        $"flow{Sweep.Command(model, options)["solve".Length..]} --coupling {flow.Coupling} --kappa {flow.Kappa} "
        + $"--tolerance {options.Tolerance:0e0}{(flow.Until is null ? "" : $" --until {flow.Until}")}"
        + (flow.Field is null ? "" : $" --field {flow.Field}");

    /// <summary>The critical κ of a weak coupling, at which the loop and the scaling of V(0) cancel.</summary>
    public static double OneLoopKappa(FixedPointProblem problem)
    {
        const double Weak = 1e-6;
        var start = new BareAction(problem, new() { Coupling = Weak }).Sample(kappa: 0, extent: 10);
        var system = FlowStart.Linearized(problem, start, new(FlowAccuracy.MinDigits))!;
        return system.Flow.Rate(0)[0].Leading / Weak / (problem.Dimension.High - 2);
    }
}
