namespace FrgGen.FixedPoints;

/// <summary>Carries a first solution, of a low order or a high dimension, to the problem that is asked for.</summary>
internal static class Descent
{
    /// <summary>
    /// Down from the upper critical dimension, by default with the higher orders freed in d = 3 at the latest: below that, η is
    /// too large to leave out.
    /// </summary>
    public static RoughFixedPoint FromBirth(
        FixedPointProblem problem,
        RoughFixedPoint born,
        DoubleDouble? raiseOrderAt = null
    )
    {
        raiseOrderAt ??= problem.Dimension.High >= 3 ? problem.Dimension : Math.Min(3, born.Problem.Dimension.High);
        var top = HigherOrders.RaiseTo(
            problem.FreeOrder,
            new Continuation(born, ParameterAxis.Dimension).MoveTo(raiseOrderAt.Value)
        );
        return ToNormalizationPoint(problem, new Continuation(top, ParameterAxis.Dimension).MoveTo(problem.Dimension));
    }

    /// <summary>By default the orders that the guess has whole are free from the start.</summary>
    public static RoughFixedPoint FromGuess(FixedPointProblem problem, Profile profile, int? freeOrder = null)
    {
        freeOrder ??= problem
            .Model.Functions.Where(function => profile.IndexOf(function) < 0)
            .Min(missing => (int?)Math.Max(0, missing.Order - 1));
        var guess = new RoughFixedPoint(problem, profile).FreeUpTo(
            Math.Min(freeOrder ?? int.MaxValue, problem.FreeOrder)
        );
        var settled = guess.Converge(out var failureCause)
            ?? HigherOrders.ByHomotopy(guess)
            ?? guess.WithMorePoints()
            ?? throw failureCause!.ToException("from the starting guess", "Try a closer guess, or none.");
        return HigherOrders.RaiseTo(problem.FreeOrder, settled.Regrid());
    }

    /// <summary>Moves the normalization point from the origin to where a problem has it.</summary>
    public static RoughFixedPoint ToNormalizationPoint(FixedPointProblem problem, RoughFixedPoint point) =>
        problem.RhoEta == 0
            ? point
            : new Continuation(
                (point with { Problem = point.Problem with { RhoEta = 1e-9 } }).Regrid(),
                ParameterAxis.RhoEta
            ).MoveTo(problem.RhoEta);
}
