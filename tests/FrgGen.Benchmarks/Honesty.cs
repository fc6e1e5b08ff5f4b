using System.Numerics;
using FrgGen.Mathematics;
using FrgGen.Problem;

namespace FrgGen.Benchmarks;

/// <summary>
/// Compares every error estimate of automatic solves at the sweep's random settings with the distance to a solve in
/// extended precision.
/// </summary>
internal static class Honesty
{
    private const double ReferenceTolerance = 1e-15;

    public static void Run(int count, int seed)
    {
        var cases = Sweep.Cases(seed).Take(count).ToList();
        var results = Workers.Map(cases, Environment.ProcessorCount, entry => Shares(entry.Model, entry.Options));
        foreach (var ((model, options), shares) in cases.Zip(results))
        {
            foreach (var (name, share) in shares?.Where(entry => entry.Share > 1) ?? [])
            {
                Console.WriteLine($"{Sweep.Command(model, options)}  # {name} is off by {share:0.0} errors");
            }
        }

        var all = results.SelectMany(shares => shares ?? []).Select(entry => entry.Share).Order().ToList();
        Console.WriteLine(
            $"{results.Count(shares => shares is not null)} of {count} solved, with {all.Count} estimates. "
                + $"{all.Count(share => share > 1)} are too small. "
                + $"The true error is at most {all[^1]:0.00} of its estimate, and in the median "
                + $"{all[all.Count / 2]:0.0e0}."
        );
    }

    /// <summary>Each true error over its estimate, or null if the solve fails.</summary>
    private static List<(string Name, double Share)>? Shares(IFlowModel model, SolveOptions options)
    {
        if (SolveException.OrNull(() => Solver.Solve(model, options)) is not { } solution)
        {
            return null;
        }

        var exact = Reference(
            model,
            options with
            {
                Start = solution.FixedPoint,
                Eigenvalues = solution.Eigenvalues.Count + 1,
            }
        );
        static double Share(double distance, Estimate own, Estimate reference) =>
            distance == 0 ? 0 : Math.Max(0, distance - reference.Error) / own.Error;
        static double Of(Estimate own, Estimate reference) =>
            Share(Real.Distance(own.Digits, reference.Digits), own, reference);
        double OfEigenvalue(Eigenvalue own)
        {
            double Distance(Eigenvalue other) =>
                Complex.Abs(
                    new(Real.Distance(own.Re.Digits, other.Re.Digits), Real.Distance(own.Im.Digits, other.Im.Digits))
                );
            var nearest = exact.Eigenvalues.MinBy(Distance);
            return Share(Distance(nearest), own.Re, nearest.Re);
        }

        return
        [
            ("eta", Of(solution.Eta, exact.Eta)),
            ("nu", Of(solution.Nu, exact.Nu)),
            ("omega", Of(solution.Omega, exact.Omega)),
            ("rho0", Of(solution.Rho0 ?? default, exact.Rho0 ?? default)),
            .. solution
                .Eigenvalues.Take(exact.Eigenvalues.Count)
                .Select((value, i) => ($"e{i + 1}", OfEigenvalue(value))),
        ];
    }

    private static Solution Reference(IFlowModel model, SolveOptions options)
    {
        try
        {
            return Solver.Solve(model, options with { Precision = Precision.Extended, Tolerance = ReferenceTolerance });
        }
        catch (SolveException exception) when (exception.Best is { } best)
        {
            return best;
        }
    }
}
