namespace FrgGen.FixedPoints;

/// <summary>Finds the fixed point with the wanted number of relevant directions, with or without a guess.</summary>
internal static class FixedPointFinder
{
    public static RoughFixedPoint Find(FixedPointProblem problem, PointRequest wanted) =>
        Find(problem, wanted, Checked);

    /// <summary>
    /// Tries each route in turn, until one leads to a point on which the caller's work succeeds too. That work must
    /// check the point's identity, as every solve that is reported does.
    /// </summary>
    public static TResult Find<TResult>(
        FixedPointProblem problem,
        PointRequest wanted,
        Func<RoughFixedPoint, TResult> finish
    )
    {
        problem.CheckExistence();
        var withoutGuess =
            wanted.Number is not null || problem.Model.BranchesMayCross
                ?
                [
                    new Route("among the points that are born below four dimensions", () =>
                        PointChoice.Pick(problem, wanted)
                    ),
                ]
                : SearchRoutes.FromGaussianPoint(problem);
        var fromGuesses = wanted.Number is null ? SearchRoutes.FromGuesses(problem, wanted.Start) : [];
        return SearchRoutes.First(problem, fromGuesses.Concat(withoutGuess), found => Finish(found, finish));
    }

    private static RoughFixedPoint Checked(RoughFixedPoint found)
    {
        found.WithEigenvalues(found.Problem.Relevant + 1).CheckIdentity(found.Problem);
        return found;
    }

    /// <summary>If the work fails on a wrong point, that is the cause to tell.</summary>
    private static TResult Finish<TResult>(RoughFixedPoint found, Func<RoughFixedPoint, TResult> finish)
    {
        try
        {
            return finish(found);
        }
        catch (SolveException)
        {
            Checked(found);
            throw;
        }
    }
}
