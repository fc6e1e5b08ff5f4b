using FrgGen.Problem;

namespace FrgGen.Benchmarks;

/// <summary>
/// Counts the verdicts on stability at low orders that fourth order reverses, and whether each carries a doubt. A verdict is
/// the sign of the leading eigenvalue of a rank, or the stability of the isotropic point of a model with anisotropies.
/// </summary>
internal static class VerdictSweep
{
    private const double Tolerance = 1e-4;

    private static readonly double[] Components = [2, 2.5, 3, 3.5, 4, 6, 10];
    private static readonly double[] Dimensions = [2.7, 3, 3.3, 3.6];
    private static readonly int[] Ranks = [4, 5, 6];

    // The values of α, as factors on the natural one.
    private static readonly double[] AlphaFactors = [0.4, 1, 2.5];

    private static readonly string[] LowOrders = ["on-lpa", "on-lpa-prime", "on-de2", "on-de2-strict"];

    public static void Run()
    {
        var catalog = new ModelCatalog();
        IFlowModel WithRanks(string name) => catalog.WithRank(catalog.Load(name), Ranks[0]);
        var (fourth, lower) = (WithRanks("on-de4"), LowOrders.Select(WithRanks).ToList());
        var (cubic, chiral) = (
            catalog.Load("cubic-de2"),
            new[] { catalog.Load("chiral-lpa"), catalog.Load("chiral-de2") }
        );
        List<Verdict> verdicts = [];
        foreach (var (n, d, rank) in from n in Components from d in Dimensions from rank in Ranks select (n, d, rank))
        {
            SolveOptions options = new()
            {
                N = n,
                Dimension = d,
                Rank = rank,
                Tolerance = Tolerance,
            };
            if (OfRank(fourth, AtAlpha(fourth, options, 1)) is not { } reference)
            {
                Console.WriteLine($"N = {n}, d = {d}, rank {rank}: fourth order has no result");
                continue;
            }

            // The quartic anisotropies are operators of rank 4. The chiral models have 2N fields.
            IFlowModel[] anisotropic =
                rank != 4 ? []
                : n == 3 ? [cubic]
                : n is 4 or 6 ? chiral
                : [];
            foreach (
                var (model, factor) in from model in lower.Concat(anisotropic)
                from factor in AlphaFactors
                select (model, factor)
            )
            {
                var own = lower.Contains(model)
                    ? options
                    : options with
                    {
                        Rank = null,
                        N = model == cubic ? 1 : n / 2,
                    };
                var found = (own.Rank is null ? OfIsotropicPoint : (Func<IFlowModel, SolveOptions, Verdict?>)OfRank)(
                    model,
                    AtAlpha(model, own, factor)
                );
                if (found is not null)
                {
                    verdicts.Add(found with { IsReversed = found.Y > 0 != reference.Y > 0 });
                    Console.WriteLine(
                        $"{found.Model} N = {n}, d = {d}, rank {rank}, alpha x {factor}: y = {found.Y:0.0000} against {reference.Y:0.0000}"
                            + (found.IsDoubted ? ", doubted" : "")
                            + (verdicts[^1].IsReversed ? ", reversed" : "")
                    );
                }
            }
        }

        foreach (var group in verdicts.GroupBy(verdict => verdict.Model).Concat(verdicts.GroupBy(_ => "all")))
        {
            Console.WriteLine(
                $"{group.Key}: {group.Count()} verdicts, {group.Count(verdict => verdict.IsDoubted)} doubted, "
                    + $"{group.Count(verdict => verdict.IsReversed)} reversed, "
                    + $"{group.Count(verdict => verdict is { IsReversed: true, IsDoubted: false })} reversed with no doubt"
            );
        }
    }

    private static SolveOptions AtAlpha(IFlowModel model, SolveOptions options, double factor)
    {
        options = options with { Regulator = Regulator.Exponential };
        return options with
        {
            Alpha = factor * NaturalAlpha.Of(FixedPointProblem.Create(model.Definition, options, default)),
        };
    }

    private static Verdict? OfRank(IFlowModel model, SolveOptions options) =>
        SolveException.OrNull(() => Solver.Solve(model, options)) is { } solution
            ? new(model.Definition.Name, solution.Sector!.Eigenvalues[0].Re.Value, IsDoubted(solution))
            : null;

    /// <summary>Its Y is only a sign: the number of relevant directions beside the temperature, less one half.</summary>
    private static Verdict? OfIsotropicPoint(IFlowModel model, SolveOptions options) =>
        SolveException
            .OrNull(() => Solver.FindFixedPoints(model, options))
            ?.Points.FirstOrDefault(point => point.IsIsotropic)
            is { } isotropic
            ? new(model.Definition.Name, isotropic.Relevant - 1.5, IsDoubted(isotropic.Solution))
            : null;

    private static bool IsDoubted(Solution solution) =>
        solution.Remarks.Any(remark => remark.Code == "stability-undecided");

    private sealed record Verdict(string Model, double Y, bool IsDoubted, bool IsReversed = false);
}
