namespace FrgGen.FixedPoints;

/// <summary>Picks from the census the one fixed point that a problem asks for.</summary>
internal static class PointChoice
{
    // From one order to the next, the leading eigenvalues of a point move by up to 0.4 beside a fold.
    private const double FurthestCounterpart = 0.5;

    // An eigenvalue may change its sign between two truncations only if it is this small in both.
    private const double NearlyMarginal = 0.3;

    /// <summary>The point by its number, as another's counterpart, or else by its relevant directions.</summary>
    public static RoughFixedPoint Pick(FixedPointProblem problem, PointRequest wanted) =>
        wanted.CounterpartOf is { } identity ? Counterpart(problem, identity)
        : wanted.Number is { } number ? Numbered(problem, number)
        : WithRelevant(problem);

    /// <summary>
    /// What marks the point of a problem, for finding it again with another truncation, regulator or α. Null if the
    /// model has no anisotropy, and so its relevant directions do that.
    /// </summary>
    public static PointIdentity? IdentityOf(FixedPointProblem problem, SolveOptions options) =>
        problem.Model.BranchesMayCross
        && FixedPointFinder.Find(problem with { Progress = null }, PointRequest.Of(options)) is var point
            ? new(point.IsIsotropic, [.. Leading(point, point.Problem.Relevant + 1)])
            : null;

    /// <summary>The failure of a search that has found no point at all.</summary>
    public static SolveException NoPoint(FixedPointProblem problem, PointCensus census) =>
        problem.ExpectedFailure() ?? census.IsotropicFailure!;

    private static SolveException NotAmongPoints(string message) =>
        Coded("not-among-points", new SolveException(Failure.NoFixedPoint, message));

    private static IEnumerable<System.Numerics.Complex> Leading(RoughFixedPoint point, int count) =>
        point.WithEigenvalues(count + 2).WithoutBorderModes().Modes.Take(count).Select(mode => mode.Value.Rough);

    private static RoughFixedPoint Numbered(FixedPointProblem problem, int number)
    {
        var census = PointCensus.Of(problem);
        var all = census.Points;
        return number <= all.Count ? all[number - 1]
            : all.Count == 0 ? throw NoPoint(problem, census)
            : throw NotAmongPoints(
                $"There is no point {number}: only {all.Count} {(all.Count == 1 ? "was" : "were")} found."
            );
    }

    private static RoughFixedPoint WithRelevant(FixedPointProblem problem)
    {
        var census = new PointCensus(problem);
        var wantsStable = problem.Relevant == problem.Model.Traits.Masses;
        bool Fits(RoughFixedPoint point) => point.Problem.Relevant == problem.Relevant;

        // At one loop at most one point is stable, so the search for that can stop early.
        var found = census
            .Search()
            .FirstOrDefault(point => wantsStable && Fits(point) && !point.IsIsotropic && !point.IsSaddle)
            ?? census.Points.Where(Fits).MinBy(point => wantsStable && point.IsSaddle);
        if (found is not null)
        {
            return found;
        }

        if (census.Points.Count == 0)
        {
            throw NoPoint(problem, census);
        }

        var counts = string.Join(", ", census.Points.Select(point => point.Problem.Relevant));
        var verdict = wantsStable
            ? Verdict.WithoutStablePoint(problem.Model, census)
            : Invariant($"No fixed point with {problem.Relevant} relevant directions was found.");
        throw NotAmongPoints($"{verdict} Those found have {counts} relevant directions.");
    }

    private static RoughFixedPoint Counterpart(FixedPointProblem problem, PointIdentity identity)
    {
        var census = new PointCensus(problem);
        double Distance(RoughFixedPoint point)
        {
            var pairs = identity.Eigenvalues.Zip(Leading(point, identity.Eigenvalues.Count)).ToList();
            var changesPlainly = pairs.Exists(pair =>
                pair.First.Real > 0 != pair.Second.Real > 0
                && Math.Max(Math.Abs(pair.First.Real), Math.Abs(pair.Second.Real)) > NearlyMarginal
            );
            return changesPlainly ? double.PositiveInfinity : pairs.Max(pair => (pair.First - pair.Second).Magnitude);
        }

        if (identity.IsIsotropic)
        {
            return census.Isotropic() ?? throw census.IsotropicFailure!;
        }

        // Where a point was lost, another that changes its stability could be taken for it.
        var nearest = census.Search().Where(point => !point.IsIsotropic).MinBy(Distance);
        return
            nearest is not null
            && Distance(nearest) < FurthestCounterpart
            && (census.IsComplete || nearest.Problem.Relevant == identity.Relevant)
            ? nearest
            : throw NotAmongPoints(
                Invariant($"The anisotropic point that is followed was not found at alpha = {problem.Alpha.High:G3}.")
            );
    }
}
