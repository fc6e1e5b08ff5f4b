using FrgGen.FixedPoints;
using FrgGen.Problem;

namespace FrgGen.Benchmarks;

/// <summary>
/// A slow search for fixed points, against which the census is checked. It shares Newton's method with it, and nothing
/// else: it starts from random couplings, and goes in small equal steps with no tangent and no step control.
/// </summary>
internal static class SmallStepWalk
{
    private const double FirstDimension = 3.95;
    private const int Starts = 60;
    private const double DimensionStep = 0.005;

    // The step in log(N + 8), from the large N at which the pairs of the matrix models exist near d = 4.
    private const double ComponentStep = 0.01;
    private const double LargeN = 45;

    /// <summary>Every point that the walk reaches and a fine grid confirms. Some may be equal.</summary>
    public static IEnumerable<Solution> Points(FixedPointProblem problem)
    {
        double[] components = problem.Model.HasVectors ? [problem.N.High, LargeN] : [1];
        return from n in components
            from start in RandomStarts(problem with { Dimension = FirstDimension, N = n, Relevant = 1 })
            let low = Walk(start, FirstDimension, problem.Dimension.High, DimensionStep, (old, d) =>
                old with
                {
                    Dimension = d,
                }
            )
            let end = Walk(low, Math.Log(n + 8), Math.Log(problem.N.High + 8), ComponentStep, (old, x) =>
                old with
                {
                    N = Math.Exp(x) - 8,
                }
            )
            let solution = end is null ? null : SolveException.OrNull(() => Refinement.Roughly(end.Recounted()))
            where solution is not null
            select solution;
    }

    private static List<RoughFixedPoint> RandomStarts(FixedPointProblem near)
    {
        var random = new Random(1);
        var isotropic = GaussianBranch.Start(near)!.Profile;
        var mass = isotropic.At("V", 0);
        var slope = isotropic.At("V", 1) - mass;
        List<RoughFixedPoint> starts = [];
        for (var i = 0; i < Starts; i++)
        {
            var scale = 0.3 + random.NextDouble();
            var guess = new Dictionary<string, Func<double, double>> { ["V"] = rho => scale * (mass + (slope * rho)) };
            foreach (var function in near.Model.ExpansionTerms)
            {
                var coupling = function.Fields > 4 ? 0 : slope * Math.Sinh(6 * (random.NextDouble() - 0.5)) / 4;
                guess[function.Name] = function.Fields == 2 ? rho => coupling * rho : _ => coupling;
            }

            var rough = new RoughFixedPoint(near, Profile.Sample(isotropic.Extent, 0, guess)).FreeUpTo(0);
            if (
                rough.Converge(out _) is { } found
                && found.Profile.At("V", 0) / mass > 0.05
                && SolveException.OrNull(() => HigherOrders.RaiseTo(int.MaxValue, found.Regrid())) is { } start
                && !starts.Exists(known => Distance(known.Profile, start.Profile) < 1e-4)
            )
            {
                starts.Add(start);
            }
        }

        return starts;
    }

    private static double Distance(Profile a, Profile b) =>
        a.Names.Max(name => Math.Abs(a.At(name, 0) - b.At(name, 0))) / Math.Abs(a.At("V", 0));

    /// <summary>Each guess continues the last two solutions in a straight line. Null once a step fails.</summary>
    private static RoughFixedPoint? Walk(
        RoughFixedPoint? point,
        double from,
        double to,
        double step,
        Func<FixedPointProblem, double, FixedPointProblem> set
    )
    {
        var count = (int)Math.Ceiling((Math.Abs(to - from) / step) - 1e-9);
        var before = point?.Profile;
        for (var i = 1; i <= count && point is not null; i++)
        {
            var now = point.Profile;
            double Ahead(string name, double rho) =>
                (2 * now.At(name, Math.Min(rho, now.Extent))) - before!.At(name, Math.Min(rho, before.Extent));
            var guess = Profile.Sample(Math.Min(now.Extent, before!.Extent), now.Intervals, now.Eta, now.Names, Ahead);
            var next = point with { Problem = set(point.Problem, from + ((to - from) * i / count)), Profile = guess };
            (point, before) = (next.Converge(out _)?.Regrid(), now);

            // The Gaussian point attracts a walk that has passed a fold.
            point = point?.Profile.At("V", 0) / now.At("V", 0) > 0.5 ? point : null;
        }

        return point;
    }
}
