using FrgGen.Physics;

namespace FrgGen.Search;

/// <summary>Finds the fixed point with the wanted number of relevant directions, with or without a guess.</summary>
internal static class Locator
{
    public static RoughFixedPoint Find(FixedPointProblem problem, Profile? start) => Find(problem, start, Checked);

    /// <summary>
    /// Tries each route in turn, until one leads to a point on which the caller's work succeeds too. That work must
    /// check the point's identity, as every solve that is reported does.
    /// </summary>
    public static TResult Find<TResult>(
        FixedPointProblem problem,
        Profile? start,
        Func<RoughFixedPoint, TResult> finish
    )
    {
        problem.CheckExistence();
        var failures = new List<SolveException>();
        foreach (var route in Routes.To(problem, start))
        {
            problem.Progress?.Report(new($"Searching {route.Name}"));
            try
            {
                if (route.Follow() is { } found)
                {
                    return Finish(found, finish);
                }
            }
            catch (SolveException exception)
            {
                failures.Add(exception);
            }
        }

        throw problem.ExpectedFailure() ?? MostTelling(failures) ?? NothingToTry(problem);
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

    /// <summary>
    /// A rate that is not finite is the model's fault, and a fold is a fact. Otherwise the most direct route tells
    /// most.
    /// </summary>
    private static SolveException? MostTelling(List<SolveException> failures) =>
        failures.Find(failure => failure.Failure == Failure.NotFinite && failure == failures[0])
        ?? failures.Find(failure => failure.Failure == Failure.NoFixedPoint)
        ?? failures.FirstOrDefault();

    /// <summary>No route even started. A rate that is not finite near the Gaussian point is the likely cause.</summary>
    private static SolveException NothingToTry(FixedPointProblem problem)
    {
        const string Advice = "Start from a saved fixed point, or give a hand-written flow a [Guess] method.";
        var nothing = Invariant(
            $"No fixed point with {problem.Relevant} relevant direction{(problem.Relevant == 1 ? "" : "s")} was found"
        );
        var well = Profile.Sample(
            Routes.GuessExtent,
            0,
            new Dictionary<string, Func<double, double>> { [problem.Model.Functions[0].Name] = rho => 0.01 * (rho - 3) }
        );
        new RoughFixedPoint(problem, well).Settle(out var obstacle);
        return obstacle?.Failure == Failure.NotFinite
            ? obstacle.ToException("on the way from a shallow double well", $"{nothing}. {Advice}")
            : new SolveException(Failure.NoConvergence, $"{nothing}. {Advice}");
    }
}
