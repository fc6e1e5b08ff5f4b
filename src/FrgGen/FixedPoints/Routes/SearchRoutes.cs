namespace FrgGen.FixedPoints;

/// <summary>One way to a fixed point. It gives null if it does not apply, and throws if it fails on the way.</summary>
internal sealed record Route(string Name, Func<RoughFixedPoint?> Follow);

/// <summary>The ways to a fixed point, the most direct first.</summary>
internal static class SearchRoutes
{
    /// <summary>The range of ρ on which a guess is sampled, unless the flow states one.</summary>
    public const double GuessExtent = 10;

    /// <summary>The ways from the user's start, and from a hand-written flow's guess.</summary>
    public static IEnumerable<Route> FromGuesses(FixedPointProblem problem, Profile? start)
    {
        var model = problem.Model;
        if (start is not null)
        {
            // Newton's method easily loses an anisotropy, or finds one.
            bool KeepsItsSymmetry(RoughFixedPoint point) =>
                Anisotropy.IsIsotropic(model, start) is not { } isotropic || isotropic == point.IsIsotropic;
            yield return new("from the given start", () =>
                Descent.FromGuess(problem, start) is var point && KeepsItsSymmetry(point) ? point : null
            );
        }

        if (AuthorsGuess(problem) is { } guess)
        {
            yield return new("from the flow's guess", () => Descent.FromGuess(problem, guess));

            // With fermions, say, the potential alone has no fixed point near the guess.
            if (model.Functions.Any(function => guess.IndexOf(function) < 0))
            {
                yield return new("from the flow's guess, with every function free", () =>
                    Descent.FromGuess(problem, guess, int.MaxValue)
                );
            }
        }
    }

    /// <summary>The ways to the isotropic point that need no guess.</summary>
    public static IEnumerable<Route> FromGaussianPoint(FixedPointProblem problem)
    {
        var model = problem.Model;
        if (YukawaBranch.ManyComponents(problem) is { } many)
        {
            var npsi = ParameterAxis.Find(model, model.Parameters[0].Key)!;
            yield return new("down from many fermions", () =>
                Along(npsi, problem, FromGaussian(npsi.Set(problem, many)))
            );
        }

        yield return new("down from the upper critical dimension", () => FromGaussian(problem));
        var natural = model.HasLoops ? NaturalAlpha.Of(problem) : problem.Alpha;
        if (problem.Alpha != natural)
        {
            yield return new("by way of another alpha", () =>
                Along(ParameterAxis.Alpha, problem, FromGaussian(problem with { Alpha = natural }))
            );
        }

        // The Ising point is the tamest, and below N = 0 the way from there is shorter.
        var tame = problem.N.High < 0 ? 0 : 1;
        if (problem.N != tame)
        {
            yield return new("by way of another N", () =>
                Along(
                    ParameterAxis.Alpha,
                    problem,
                    Along(ParameterAxis.Components, problem, FromGaussian(problem with { N = tame, Alpha = natural }))
                )
            );
        }

        if (
            model.Functions.Any(function => function.Order > 0 && !problem.IsFrozen(function))
            && problem.Dimension.High < 3
        )
        {
            yield return new("from the potential alone", () => FromGaussian(problem, raiseOrderAt: problem.Dimension));
        }

        // Shooting sees V alone. Where the other functions are known to matter, the routes above have done better.
        var needsOtherFunctions =
            model.Traits.OrdersCountDerivatives && (problem.IsBeyondLpa || model.BranchesMayCross);
        if (!needsOtherFunctions && model.Functions[0].Derivatives == 2)
        {
            yield return new("by shooting", () => ByShooting(problem));
        }
    }

    /// <summary>
    /// Tries each route in turn, until one leads to a point on which the caller's work succeeds too.
    /// </summary>
    /// <exception cref="SolveException">No route did. It gives the most telling of their failures.</exception>
    public static TResult First<TResult>(
        FixedPointProblem problem,
        IEnumerable<Route> routes,
        Func<RoughFixedPoint, TResult> finish
    )
    {
        var failures = new List<SolveException>();
        foreach (var route in routes)
        {
            problem.Progress?.Report(new($"Searching {route.Name}"));
            try
            {
                if (route.Follow() is { } found)
                {
                    return finish(found);
                }
            }
            catch (SolveException exception)
            {
                failures.Add(exception);
            }
        }

        throw problem.ExpectedFailure() ?? BestExplanation(failures) ?? NothingToTry(problem);
    }

    /// <summary>
    /// A rate that is not finite is the model's fault, and a fold is a fact. Otherwise the most direct route tells
    /// most.
    /// </summary>
    private static SolveException? BestExplanation(List<SolveException> failures) =>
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
            GuessExtent,
            0,
            new Dictionary<string, Func<double, double>> { [problem.Model.Functions[0].Name] = rho => 0.01 * (rho - 3) }
        );
        new RoughFixedPoint(problem, well).Converge(out var failureCause);
        return failureCause?.Failure == Failure.NotFinite
            ? failureCause.ToException("on the way from a shallow double well", $"{nothing}. {Advice}")
            : new SolveException(Failure.NoConvergence, $"{nothing}. {Advice}");
    }

    private static RoughFixedPoint? Along(ParameterAxis axis, FixedPointProblem goal, RoughFixedPoint? from) =>
        from is null ? null : new Continuation(from, axis).MoveTo(axis.Get(goal));

    private static RoughFixedPoint? FromGaussian(FixedPointProblem problem, DoubleDouble? raiseOrderAt = null) =>
        (
            problem.Model.Traits.Start == OneLoopStart.YukawaCoupling
                ? YukawaBranch.Start(problem)
                : GaussianBranch.Start(problem)
        )
            is { } born
            ? Descent.FromBirth(problem, born, raiseOrderAt)
            : null;

    private static RoughFixedPoint? ByShooting(FixedPointProblem problem) =>
        Shooter.Seed(problem) is { } seed ? Descent.FromGuess(problem, seed) : null;

    private static Profile? AuthorsGuess(FixedPointProblem problem)
    {
        var model = problem.Model;
        var parameters = Array.ConvertAll(problem.KernelParameters, value => value.High);
        Dictionary<string, Func<double, double>> guessed = [];
        for (var i = 0; i < model.Functions.Count; i++)
        {
            var f = i;
            if (model.Guess(f, 0, parameters) is not null)
            {
                guessed[model.Functions[f].Name] = rho => model.Guess(f, rho, parameters) ?? 0;
            }
        }
        return guessed.Count == 0 ? null : Profile.Sample(model.Extent > 0 ? model.Extent : GuessExtent, 0, guessed);
    }
}
