using FrgGen.Arithmetic;
using FrgGen.FixedPoints;
using FrgGen.LinearAlgebra;
using FrgGen.Physics;

namespace FrgGen.Accuracy;

/// <summary>The numbers that a solution reports, as one list: η, ν, ω, ρ₀ and then the eigenvalues.</summary>
internal static class Quantities
{
    /// <summary>η, ν and ω, to which the tolerance applies.</summary>
    public const int Exponents = 3;

    private const int FirstEigenvalue = 4;

    /// <summary>
    /// How far each number of a run is from its counterpart in another. Without another, every distance is 1.
    /// </summary>
    public static double[] Distances(FixedPointProblem problem, GridSolution run, GridSolution? other)
    {
        if (other is null)
        {
            return [.. Enumerable.Repeat(1.0, FirstEigenvalue + run.Modes.Count)];
        }

        ComplexDoubleDouble[] own = [.. run.Modes.Select(mode => mode.Value)];
        var matched = Array.ConvertAll(own, other.Nearest);
        return
        [
            Real.Distance(run.Eta, other.Eta),
            Real.Distance(1 / own[0].Re, 1 / matched[0].Re),
            Real.Distance(own[problem.Relevant].Re, matched[problem.Relevant].Re),
            Real.Distance(run.Rho0 ?? 0, other.Rho0 ?? 0),
            .. own.Select((value, i) => value.DistanceTo(matched[i])),
        ];
    }

    /// <summary>
    /// The errors of a solution, in the order of <see cref="Distances"/>, for the eigenvalues of a run.
    /// </summary>
    public static ErrorBudget[] Errors(Solution solution, GridSolution run) =>
        [
            solution.Eta.Budget,
            solution.Nu.Budget,
            solution.Omega.Budget,
            solution.Rho0?.Budget ?? default,
            .. run.Modes.Select(mode =>
                solution
                    .Eigenvalues.MinBy(known => mode.Value.DistanceTo(new(known.Re.Digits, known.Im.Digits)))
                    .Re.Budget
            ),
        ];

    /// <summary>The solution of a run, with as many of its eigenvalues as the options ask for.</summary>
    public static Solution Report(
        FixedPointProblem problem,
        SolveOptions options,
        GridSolution run,
        Func<int, ErrorBudget> error
    )
    {
        Estimate At(int index, DoubleDouble value) =>
            new(options.Precision == Precision.Double ? value.High : value, error(index));
        var modes = run.Modes.Take(options.Eigenvalues ?? int.MaxValue).ToList();
        return new Solution(problem.Model, problem.Describe(options), run.Profile, run.Numerics)
        {
            Eta = problem.HasEta ? At(0, run.Eta) : default,
            Nu = At(1, 1 / run.Modes[0].Value.Re),
            Omega = At(2, -run.Modes[problem.Relevant].Value.Re),
            Rho0 = run.Rho0 is { } rho0 ? At(3, rho0) : null,
            Eigenvalues =
            [
                .. modes.Select(
                    (mode, i) =>
                        new Eigenvalue(At(FirstEigenvalue + i, mode.Value.Re), At(FirstEigenvalue + i, mode.Value.Im))
                ),
            ],
            Eigenfunctions = [.. modes.Select(mode => mode.Function).OfType<Eigenfunction>()],
        };
    }

    /// <summary>The largest of each kind of error over η, ν and ω.</summary>
    public static ErrorBudget Worst(Solution solution)
    {
        ErrorBudget[] all = [solution.Eta.Budget, solution.Nu.Budget, solution.Omega.Budget];
        return new(
            all.Max(e => e.Compactification),
            all.Max(e => e.Discretization),
            all.Max(e => e.Integration),
            all.Max(e => e.Rounding),
            all.Max(e => e.Jacobian)
        );
    }
}
