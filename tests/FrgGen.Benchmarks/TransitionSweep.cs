using FrgGen.Flows;
using FrgGen.Problem;

namespace FrgGen.Benchmarks;

/// <summary>Checks at random settings that the search finds every transition that flows on both sides of it show.</summary>
internal static class TransitionSweep
{
    public static void Run(int count, int seed)
    {
        var random = new Random(~seed);
        var (shown, found, continuous) = (0, 0, 0);
        foreach (var (model, drawn) in Sweep.Cases(seed).TakeWhile(_ => shown < count))
        {
            // At the one-loop κ, V(0) lies between 2% and 150% of the way to the pole. A strong coupling has a smaller κ.
            var options = drawn with { Tolerance = 1e-5 };
            var problem = FixedPointProblem.Create(model.Definition, options, default);
            var (oneLoop, pole) = (Math.Max(0.1, FlowHonesty.OneLoopKappa(problem)), new FlowScales(problem).Pole);
            var coupling = Math.Round(0.02 * Math.Pow(75, random.NextDouble()) * pole / oneLoop, 7);
            var largest = Math.Min(2 * oneLoop, 0.95 * pole / coupling);
            Phase PhaseAt(double kappa) =>
                Solver.Flow(model, new() { Coupling = coupling, Kappa = kappa }, options).Phase;
            if (PhaseAt(largest) != Phase.Ordered || PhaseAt(-0.1 * largest) != Phase.Symmetric)
            {
                continue;
            }

            shown++;
            var clock = System.Diagnostics.Stopwatch.StartNew();
            var result = SolveException.OrNull(() => Solver.FindCriticalFlow(model, coupling, options));
            var (kappa, step) = (result?.Kappa.Value ?? double.NaN, Math.Max(result?.Kappa.Error ?? 0, 1e-3 * largest));
            var isRight =
                double.IsFinite(kappa)
                && PhaseAt(kappa - step) == Phase.Symmetric
                && PhaseAt(kappa + step) == Phase.Ordered;
            found += isRight ? 1 : 0;
            continuous += isRight && result!.Transition == Transition.Continuous ? 1 : 0;
            if (!isRight || result!.Transition != Transition.Continuous || clock.Elapsed.TotalSeconds > 10)
            {
                Console.WriteLine(
                    $"flow{Sweep.Command(model, options)["solve".Length..]} --coupling {coupling} --critical --tolerance 1e-5  # "
                        + $"kappa = {kappa:G6} is {(isRight ? "right" : "not confirmed")}, {result?.Transition}, {clock.Elapsed.TotalSeconds:0} s"
                );
            }
        }

        Console.WriteLine(
            $"Of {shown} transitions, {found} were found between the two phases, and {continuous} with their exponents."
        );
    }
}
