using FrgGen.Accuracy;
using FrgGen.Search;

namespace FrgGen;

/// <summary>Finds fixed points and their exponents.</summary>
public static class Solver
{
    /// <summary>Finds the fixed point of a model, and its exponents with their errors.</summary>
    /// <param name="model">An instance of an [Ansatz] or [Flow] class.</param>
    /// <param name="options">The parameters; by default N = 1, d = 3 and a tolerance of 1e-8.</param>
    /// <param name="cancellation">Stops the computation.</param>
    /// <exception cref="ArgumentException">An option is out of range, or does not suit the model.</exception>
    /// <exception cref="SolveException">The computation failed.</exception>
    public static Solution Solve(IFlowModel model, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        options ??= new SolveOptions();
        var problem = Problem.Create(model.Definition, options, cancellation);
        if (options.Start is { } given && given.IndexOf(problem.Model.Functions[0].Name) < 0)
        {
            throw new ArgumentException($"The start has no function '{problem.Model.Functions[0].Name}', which {problem.Model.Name} needs.");
        }

        if (options is { Numerics.Rho0: { } rho0, Start: { } start })
        {
            problem.CheckExistence();
            return FixedNumerics.Bare(problem, options, start, rho0);
        }

        return Finish(Locator.Find(problem, options.Start), options);
    }

    /// <summary>From a located fixed point to the reported one.</summary>
    internal static Solution Finish(Waypoint located, SolveOptions options)
    {
        if (options.Numerics is not null)
        {
            return FixedNumerics.Solve(located, options);
        }

        var best = ErrorControl.Refine(located, options);
        return best.LargestError <= options.Tolerance ? best : throw ErrorControl.Unmet(best, options);
    }
}
