namespace FrgGen;

/// <summary>
/// The core on its own: from a compiled model to a fixed point, with its eigenvalues and their numerical errors. It follows
/// the direct way from the upper critical dimension, or starts from a guess. <c>Solver.Solve</c> of the package FrgGen adds
/// further ways, the other options, and the doubts about the truncation.
/// </summary>
public static class FixedPointSolver
{
    /// <summary>Finds the fixed point of a model, with automatic numerics.</summary>
    /// <param name="model">An instance of an [Ansatz] or [Flow] class.</param>
    /// <param name="options">The parameters; by default N = 1, d = 3 and a tolerance of 1e-8.</param>
    /// <param name="cancellation">Stops the computation.</param>
    /// <exception cref="ArgumentException">An option is out of range, or needs more than the core.</exception>
    /// <exception cref="SolveException">The computation failed.</exception>
    public static Solution Solve(
        IFlowModel model,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new();
        var problem = FixedPointProblem.Create(ModelFormat.DefinitionOf(model), options, cancellation);
        problem.Model.RequireFixedPoints();
        OptionCheck.Require(
            options is { Point: null, Rank: null, Dynamics: false, Numerics: null, Eigenvalues: not null },
            "Numbered points, ranks, dynamics, fixed numerics and whole spectra need Solver.Solve of the package FrgGen."
        );
        OptionCheck.Require(
            options.Start is not null || problem.Model.Traits.Start == OneLoopStart.Potential,
            $"The search for the fixed point of {problem.Model.Name} needs a start, or Solver.Solve of the package FrgGen."
        );
        var located =
            options.Start is { } guess ? Descent.FromGuess(problem, guess)
            : GaussianBranch.Start(problem) is { } born ? Descent.FromBirth(problem, born)
            : throw new SolveException(
                Failure.NoFixedPoint,
                "No fixed point that branches off the Gaussian one was found."
            );
        var solution = ErrorControl.Refine(located, options, SpectrumRequest.ToReport(problem, options)).Solution;
        return solution.MeetsTolerance ? solution : throw ErrorControl.Unmet(solution);
    }
}
