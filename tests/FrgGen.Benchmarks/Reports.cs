using System.Runtime.CompilerServices;
using FrgGen.Kernels;
using FrgGen.Mathematics;

namespace FrgGen.Benchmarks;

/// <summary>The figures of docs/developers/performance.md.</summary>
internal static class Reports
{
    private const int PeakRounds = 100_000;
    private const int PeakChains = 10;

    /// <summary>The median time and the numbers of a job, as the C++ baseline prints them.</summary>
    public static void Median(Func<Solution> job)
    {
        var median = Timing.Medians(3, () => job())[0];
        var solution = job();
        Console.WriteLine(
            $$"""{"median_ms": {{median:0.000}}, "eta": {{solution.Eta.Value:R}}, "e1": {{solution.Eigenvalues[0].Re.Value:R}}, "e2": {{solution.Eigenvalues[1].Re.Value:R}}}"""
        );
    }

    public static void Flows()
    {
        var papers = new Numerics { Rho0 = 6 };
        Compare("bare flow, paper's grid / headline", () => Jobs.Trajectory(papers));
        Compare("automatic flow / headline", () => Jobs.Trajectory(null));
        Console.WriteLine(
            $"At t = 2, eta is {Jobs.Trajectory(papers).Rows[^1].Eta.Value:0.000000000} and "
                + $"{Jobs.Trajectory(null).Rows[^1].Eta.Value:0.000000000}."
        );
    }

    public static void Ratios()
    {
        Compare("automatic / headline", () => Jobs.Automatic());
        Flows();
        Compare("700 intervals / 70, time", () => Jobs.Headline(700));
        Console.WriteLine(
            $"{"700 intervals / 70, memory", -40} "
                + $"{Timing.AllocatedMegabytes(() => Jobs.Headline(700)) / Timing.AllocatedMegabytes(() => Jobs.Headline()), 8:0.0}"
        );
        Compare("extended / double, headline", () => Jobs.Headline(precision: Precision.Extended));
        foreach (var name in new[] { "ising-de4", "on-de4-strict", "ising-de6-strict", "on-de4" })
        {
            var (model, options) = Jobs.FromBelow(name);
            Compare($"{name} / headline", () => Solver.Solve(model, options));
            Compare($"{name}, automatic / headline", () =>
                Solver.Solve(model, options with { Start = null, Numerics = null })
            );
            Compare(
                $"extended / double, {name}",
                () => Solver.Solve(model, options with { Precision = Precision.Extended }),
                () => Solver.Solve(model, options)
            );
        }
    }

    /// <summary>Where the headline's time goes, and how close its kernel comes to the core's peak.</summary>
    public static void Profile()
    {
        var stages = Stages.Of("on-de2", Precision.Double);
        var lanes = Backend<Real64>.WidestBits / 64;
        Action peak = lanes switch
        {
            8 => () => Peak<Lanes512>(0.5),
            4 => () => Peak<Lanes256>(0.5),
            _ => () => Peak<Lanes128>(0.5),
        };
        var times = Timing.Medians(
            4,
            () => Jobs.Headline(),
            stages.SetUp,
            stages.Rates,
            stages.Partials,
            stages.Factor,
            stages.Eigenvalues,
            peak
        );
        foreach (
            var (name, time) in new[]
            {
                "headline",
                "set-up",
                "rates",
                "rates and partials",
                "assemble and factor",
                "eigenvalues, with a factorization",
            }.Zip(times)
        )
        {
            Console.WriteLine($"{name, -40} {1000 * time, 8:0} µs");
        }

        var (operations, peakRate) = (
            Counting.Operations(Jobs.Headline().Model, nodes: 35) * 71.0,
            PeakRounds * PeakChains * lanes / times[^1]
        );
        Console.WriteLine(
            $"kernel with partials: {operations / times[3] / 1e6:0.0} G operations/s, "
                + $"{100 * operations / times[3] / peakRate:0}% of a peak of {peakRate / 1e6:0.0} G FMA/s"
        );
    }

    private static void Compare(string name, Action job, Action? unit = null)
    {
        var times = Timing.Medians(3, job, unit ?? (() => Jobs.Headline()));
        Console.WriteLine($"{name, -40} {times[0] / times[1], 8:0.0}   ({times[0]:0.00} ms / {times[1]:0.00} ms)");
    }

    /// <summary>Enough independent chains of FMA in registers to fill both pipes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Peak<T>(T x)
        where T : unmanaged, IArithmetic<T>
    {
        T a = x + 1,
            b = x + 2,
            c = x + 3,
            d = x + 4,
            e = x + 5,
            f = x + 6,
            g = x + 7,
            h = x + 8,
            i = x + 9,
            j = x + 10;
        for (var round = 0; round < PeakRounds; round++)
        {
            (a, b, c, d, e) = (T.Fma(a, x, x), T.Fma(b, x, x), T.Fma(c, x, x), T.Fma(d, x, x), T.Fma(e, x, x));
            (f, g, h, i, j) = (T.Fma(f, x, x), T.Fma(g, x, x), T.Fma(h, x, x), T.Fma(i, x, x), T.Fma(j, x, x));
        }

        return a + b + c + d + e + f + g + h + i + j;
    }
}
