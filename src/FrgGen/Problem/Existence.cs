namespace FrgGen.Problem;

/// <summary>
/// What is known of where the fixed points of a model exist, if its dimensions are the canonical ones.
/// </summary>
internal static class Existence
{
    /// <summary>Refuses the one case that is proven.</summary>
    public static void CheckExistence(this FixedPointProblem problem)
    {
        if (
            problem.Model.Symmetry == Symmetry.ON
            && problem.Relevant == 1
            && problem.Dimension.High <= 2
            && problem.N.High > 2
        )
        {
            throw new SolveException(
                Failure.NoFixedPoint,
                $"No critical fixed point exists at {Place(problem)}: a continuous symmetry cannot break in "
                    + $"two dimensions or fewer (Mermin-Wagner). Try d > 2, or N < 2."
            );
        }
    }

    /// <summary>Why a search that failed was likely to, if there is such a reason.</summary>
    public static SolveException? ExpectedFailure(this FixedPointProblem problem)
    {
        var d = problem.Dimension.High;
        var reason =
            !problem.Model.Traits.HasCanonicalDimensions ? null
            : d >= problem.UpperCriticalDimension
                ? Invariant(
                    $"The usual one merges with the Gaussian one at d = "
                        + $"{problem.UpperCriticalDimension:0.####}, and from there up its exponents are those of "
                        + $"mean-field theory. Try a smaller d."
                )
            : d <= 2 && problem.N.High > 2 && problem.Model.HasVectors
                ? "A continuous symmetry cannot break in two dimensions or fewer (Mermin-Wagner). Try d > 2."
            : d <= 2 && !problem.HasEta
                ? "With eta = 0 the field has no positive dimension there. Try d > 2, or a model of second order."
            : null;
        var kind = (problem.Model.BranchesMayCross ? 1 : problem.Relevant) switch
        {
            1 => "critical",
            2 => "tricritical",
            _ => "multicritical",
        };
        return reason is null
            ? null
            : new SolveException(
                Failure.NoFixedPoint,
                $"No {kind} fixed point was found at {Place(problem)}. {reason}"
            );
    }

    private static string Place(FixedPointProblem problem) => $"d = {problem.Dimension}, N = {problem.N}";
}
