namespace FrgGen.FixedPoints;

/// <summary>
/// The numbers that a solution reports, as one list: η, ν, ω, ρ₀, the outputs, the eigenvalues, and then a sector's.
/// </summary>
internal static class Quantities
{
    /// <summary>η, ν and ω, to which the tolerance applies.</summary>
    public const int Exponents = 3;

    /// <summary>The place of ρ₀.</summary>
    public const int Minimum = 3;

    private const int FirstOutput = 4;

    /// <summary>
    /// How far each number of a solve is from its counterpart in another. Without another, every distance is 1.
    /// </summary>
    public static double[] Distances(GridSolution run, GridSolution? other)
    {
        if (other is null)
        {
            return [.. Enumerable.Repeat(1.0, FirstInSector(run) + run.SectorModes.Count)];
        }

        var thermal = run.ThermalMode.Value;
        var omega = (run.OmegaMode ?? run.Modes[^1]).Value;
        return
        [
            Real.Distance(run.Eta, other.Eta),
            run.Relevant == 0 ? 0 : Real.Distance(1 / thermal.Re, 1 / other.Nearest(thermal).Re),
            Real.Distance(omega.Re, other.Nearest(omega).Re),
            Real.Distance(run.Rho0 ?? 0, other.Rho0 ?? 0),
            .. run.Outputs.Zip(other.Outputs, Real.Distance),
            .. run.Modes.Select(mode => mode.Value.DistanceTo(other.Nearest(mode.Value))),
            .. run.SectorModes.Select(mode => mode.Value.DistanceTo(other.NearestInSector(mode.Value))),
        ];
    }

    /// <summary>
    /// The errors of a solution, in the order of <see cref="Distances"/>, for the eigenvalues of another solve.
    /// </summary>
    public static ErrorBudget[] Errors(Solution solution, GridSolution run)
    {
        static Eigenvalue Nearest(IEnumerable<Eigenvalue> eigenvalues, Perturbation mode) =>
            eigenvalues.MinBy(known => mode.Value.DistanceTo(new(known.Re.Digits, known.Im.Digits)));
        return
        [
            solution.Eta.Budget,
            solution.Nu.Budget,
            solution.Omega.Budget,
            solution.Rho0?.Budget ?? default,
            .. solution.Outputs.Values.Select(output => output.Budget),
            .. run.Modes.Select(mode => Nearest(solution.Eigenvalues, mode).Re.Budget),
            .. run.SectorModes.Select(mode => Nearest(solution.Sector!.Eigenvalues, mode).Re.Budget),
        ];
    }

    /// <summary>The solution of a solve, with as many of its eigenvalues as the options ask for.</summary>
    public static Solution Report(
        FixedPointProblem problem,
        SolveOptions options,
        GridSolution run,
        Func<int, ErrorBudget> error
    )
    {
        Estimate At(int index, DoubleDouble value) =>
            new(options.Precision == Precision.Double ? value.High : value, error(index));
        Eigenvalue[] Eigenvalues(List<Perturbation> listed, int first)
        {
            var values = new Eigenvalue[listed.Count];
            for (var i = 0; i < values.Length; i++)
            {
                var mode = listed[i];
                values[i] = new(At(first + i, mode.Value.Re), At(first + i, mode.Value.Im)) { Kind = mode.Kind };
            }

            return values;
        }
        static Eigenfunction[] Functions(IEnumerable<Perturbation> listed) =>
            [.. listed.Select(mode => mode.Function).OfType<Eigenfunction>()];

        Dictionary<string, Estimate> outputs = [];
        for (var i = 0; i < run.Outputs.Count; i++)
        {
            outputs[problem.Outputs[i]] = At(FirstOutput + i, run.Outputs[i]);
        }

        var modes = run.Modes.Take(options.Eigenvalues ?? int.MaxValue).ToList();
        run.CheckSector(problem);
        var sectorModes = run.SectorModes.Take(options.Eigenvalues ?? int.MaxValue).ToList();
        return new Solution(problem.Model, problem.Describe(options), run.Profile, run.Numerics)
        {
            Eta = problem.HasEta ? At(0, run.Eta) : default,
            Nu = At(1, run.Nu),
            Omega = At(2, -run.OmegaMode!.Value.Re),
            Rho0 = run.Rho0 is { } rho0 ? At(Minimum, rho0) : null,
            Crossovers = problem.Model.BranchesMayCross ? [.. Crossovers(run, error)] : [],
            Outputs = outputs.AsReadOnly(),
            Eigenvalues = Eigenvalues(modes, FirstOutput + run.Outputs.Count),
            Eigenfunctions = Functions(modes),
            Sector = problem.Rank is { } rank
                ? new(rank, Eigenvalues(sectorModes, FirstInSector(run))) { Eigenfunctions = Functions(sectorModes) }
                : null,
        };
    }

    /// <summary>The largest of each kind of error over the numbers to which the tolerance applies.</summary>
    public static ErrorBudget Worst(Solution solution)
    {
        var all = Array.ConvertAll(solution.Controlled, value => value.Budget);
        return new(
            all.Max(e => e.Compactification),
            all.Max(e => e.Discretization),
            all.Max(e => e.Integration),
            all.Max(e => e.Rounding),
            all.Max(e => e.Jacobian)
        );
    }

    private static IEnumerable<Crossover> Crossovers(GridSolution run, Func<int, ErrorBudget> error)
    {
        var (thermal, nu, nuError) = (run.ThermalMode, run.Nu.High, error(1).Total);
        foreach (var (i, mode) in run.Modes.Index())
        {
            if (mode.Value.Re.High is > 0 and var y && !ReferenceEquals(mode, thermal))
            {
                var yError = error(FirstOutput + run.Outputs.Count + i).Total;
                yield return new(i + 1, new(1 / y, yError / (y * y)), new(y * nu, (yError * nu) + (y * nuError)));
            }
        }
    }

    private static int FirstInSector(GridSolution run) => FirstOutput + run.Outputs.Count + run.Modes.Count;
}
