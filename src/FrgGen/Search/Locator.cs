using FrgGen.Physics;
using FrgGen.Shooting;

namespace FrgGen.Search;

/// <summary>Finds the fixed point with the wanted number of relevant directions, with or without a guess.</summary>
internal static class Locator
{
    /// <summary>
    /// Tries each way in turn, and if all fail, throws the first one's reason, unless a later one has found a fold.
    /// </summary>
    public static RoughFixedPoint Find(FixedPointProblem problem, Profile? start)
    {
        problem.CheckExistence();
        SolveException? first = null;
        foreach (var attempt in Attempts(problem, start))
        {
            try
            {
                if (attempt() is { } found)
                {
                    found.WithEigenvalues(problem.Relevant + 1).CheckIdentity(problem);
                    return found;
                }
            }
            catch (SolveException exception)
            {
                first =
                    first is null
                    || (exception.Failure == Failure.NoFixedPoint && first.Failure != Failure.NoFixedPoint)
                        ? exception
                        : first;
            }
        }

        throw first
            ?? new SolveException(
                Failure.NoConvergence,
                $"No fixed point with {problem.Relevant} relevant "
                    + $"direction{(problem.Relevant == 1 ? "" : "s")} was found. "
                    + $"Start from a saved fixed point, or give a hand-written flow a [Guess] method."
            );
    }

    private static IEnumerable<Func<RoughFixedPoint?>> Attempts(FixedPointProblem problem, Profile? start)
    {
        var model = problem.Model;
        if (start is not null)
        {
            yield return () => FromGuess(problem, start);
        }

        if (AuthorsGuess(problem) is { } guess)
        {
            yield return () => FromGuess(problem, guess);
        }

        yield return () => FromGaussian(problem);
        if (!model.IsHandWritten && problem.Alpha != problem.Regulator.NaturalAlpha)
        {
            yield return () =>
                FromGaussian(problem with { Alpha = problem.Regulator.NaturalAlpha }) is { } easy
                    ? new Continuation(easy, ParameterAxis.Alpha).MoveTo(problem.Alpha)
                    : null;
        }

        if ((model.IsHandWritten || model.Functions.Count == 1) && model.Functions[0].Derivatives == 2)
        {
            yield return () =>
                Shooter.FixedPoints(problem).FirstOrDefault(shot => shot.Relevant == problem.Relevant) is { } shot
                    ? FromGuess(problem, shot.Seed)
                    : null;
        }
    }

    /// <summary>
    /// Down from the upper critical dimension, with the climb in d = 3 at the latest: below that, η is too large to
    /// leave out.
    /// </summary>
    private static RoughFixedPoint? FromGaussian(FixedPointProblem problem)
    {
        if (GaussianBranch.Start(problem with { RhoEta = 0 }) is not { } start)
        {
            return null;
        }

        var climbAt = problem.Dimension.High >= 3 ? problem.Dimension : Math.Min(3, start.Problem.Dimension.High);
        var top = Climb.ToTop(new Continuation(start, ParameterAxis.Dimension).MoveTo(climbAt));
        var there = new Continuation(top, ParameterAxis.Dimension).MoveTo(problem.Dimension);
        return problem.RhoEta == 0
            ? there
            : new Continuation(
                (there with { Problem = there.Problem with { RhoEta = 1e-9 } }).Regrid(),
                ParameterAxis.RhoEta
            ).MoveTo(problem.RhoEta);
    }

    /// <summary>The orders that the guess has whole are free from the start.</summary>
    private static RoughFixedPoint FromGuess(FixedPointProblem problem, Profile profile)
    {
        var functions = problem.Model.Functions;
        var missing = functions.Where(function => profile.IndexOf(function) < 0).Select(function => function.Order);
        var guess = new RoughFixedPoint(problem, profile, Math.Max(0, missing.DefaultIfEmpty(int.MaxValue).Min() - 1));
        var settled = guess.Settle(out var failure)
            ?? Climb.Gradually(guess)
            ?? throw SolveException.Of(failure, "from the starting guess", "Try a closer guess, or none.");
        return Climb.ToTop(settled.Regrid());
    }

    private static Profile? AuthorsGuess(FixedPointProblem problem)
    {
        const double DefaultExtent = 10;
        var model = problem.Model;
        var parameters = Array.ConvertAll(problem.KernelParameters, value => value.High);
        var guessed = Enumerable
            .Range(0, model.Functions.Count)
            .Where(f => model.Guess(f, 0, parameters) is not null)
            .ToDictionary(
                f => model.Functions[f].Name,
                f => new Func<double, double>(rho => model.Guess(f, rho, parameters) ?? 0)
            );
        return guessed.Count == 0 ? null : Profile.Sample(model.Extent > 0 ? model.Extent : DefaultExtent, 0, guessed);
    }
}
