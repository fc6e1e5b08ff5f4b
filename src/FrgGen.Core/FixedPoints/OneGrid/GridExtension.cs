namespace FrgGen.FixedPoints;

/// <summary>
/// Moves the end of a grid in stages. Newton's method needs a guess on the whole new grid, and a solution can be
/// extrapolated only a little past its own.
/// </summary>
internal static class GridExtension
{
    /// <summary>The factor by which a solution that is wanted to many digits can be extrapolated.</summary>
    public const double SafeGrowth = 1.15;

    // Enough stages to lengthen a grid a thousandfold, which is the largest rho-max.
    private const int MaxStages = 50;

    /// <summary>The solution on the last grid that could be reached.</summary>
    /// <param name="known">The solution to start from.</param>
    /// <param name="stretchOf">The factor on a solution's extent to try next, or null if it is far enough.</param>
    /// <param name="solve">
    /// Solves with the extent of a solution times a factor, or gives null. After a failure it is asked once more, with
    /// the cube root of the factor and with true for its last argument.
    /// </param>
    public static T InStages<T>(T known, Func<T, double?> stretchOf, Func<T, double, bool, T?> solve)
        where T : class
    {
        for (var stage = 0; stage < MaxStages && stretchOf(known) is { } stretch; stage++)
        {
            if ((solve(known, stretch, false) ?? solve(known, Math.Cbrt(stretch), true)) is not { } next)
            {
                break;
            }

            known = next;
        }

        return known;
    }

    /// <summary>Lengthens a grid until one more stage reaches the wanted extent.</summary>
    /// <param name="problem">The equations.</param>
    /// <param name="known">The solution to start from.</param>
    /// <param name="wanted">The extent to reach, which each longer solution may know better.</param>
    /// <param name="gridFor">The grid of a stage, from the solution before it and its extent.</param>
    /// <param name="growth">The factor of one stage.</param>
    public static GridSolution Towards(
        FixedPointProblem problem,
        GridSolution known,
        Func<GridSolution, double> wanted,
        Func<GridSolution, double, Resolution> gridFor,
        double growth = SafeGrowth
    ) =>
        InStages(
            known,
            solution => wanted(solution) > growth * solution.Resolution.Extent ? growth : null,
            (solution, stretch, _) =>
                GridSolver.TrySolve(
                    problem,
                    gridFor(solution, stretch * solution.Resolution.Extent),
                    Precision.Double,
                    solution.Profile,
                    SpectrumRequest.None
                )
        );
}
