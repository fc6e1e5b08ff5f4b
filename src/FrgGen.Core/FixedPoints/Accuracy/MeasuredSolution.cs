namespace FrgGen.FixedPoints;

/// <summary>A solution with its errors, beside the solve that gave its numbers and the way to the error of any other.</summary>
internal sealed record MeasuredSolution(Solution Solution, GridSolution OnGrid, Func<Quantity, ErrorBudget> ErrorOf)
{
    /// <summary>Reports a solve, with as many of its eigenvalues as the options ask for.</summary>
    public static MeasuredSolution Of(
        FixedPointProblem problem,
        SolveOptions options,
        IReadOnlyList<Observable> observables,
        GridSolution run,
        Func<Quantity, ErrorBudget> errorOf
    )
    {
        var listed = run.Keeping(spectrum => spectrum(run).Take(options.Eigenvalues ?? int.MaxValue));
        Estimate WithError(DoubleDouble value, ErrorBudget error) =>
            new(options.Precision == Precision.Double ? value.High : value, error);
        Eigenvalue[] Eigenvalues(SpectrumOf spectrum) =>
            [
                .. from mode in spectrum(listed)
                let error = errorOf(Quantity.Eigenvalue(spectrum, mode))
                select new Eigenvalue(WithError(mode.Value.Re, error), WithError(mode.Value.Im, error))
                {
                    Kind = mode.Kind,
                },
            ];
        Eigenfunction[] Eigenfunctions(SpectrumOf spectrum) =>
            [.. spectrum(listed).Select(mode => mode.Function).OfType<Eigenfunction>()];

        var nu = WithError(run.Nu, errorOf(Quantity.Nu(run)));
        var solution = new Solution(problem.Model, problem.Describe(options), run.Profile, run.Numerics)
        {
            Eta = problem.HasEta ? WithError(run.Eta, errorOf(Quantity.Eta)) : default,
            Nu = nu,
            Omega = WithError(-run.OmegaMode!.Value.Re, errorOf(Quantity.Omega(run))),
            Rho0 = run.Rho0 is { } rho0 ? WithError(rho0, errorOf(Quantity.Minimum(rho0.High))) : null,
            Crossovers = problem.Model.BranchesMayCross ? [.. Crossovers(run, nu, errorOf)] : [],
            Eigenvalues = Eigenvalues(solve => solve.Modes),
            Eigenfunctions = Eigenfunctions(solve => solve.Modes),
        };
        foreach (var (i, observable) in observables.Index())
        {
            IReadOnlyList<Perturbation> Own(GridSolution solve) => solve.Readings[i].Spectrum ?? [];
            var (number, spectrum) = (run.Readings[i].Value, Eigenvalues(Own));
            var value = spectrum is [var leading, ..]
                ? leading.Re
                : WithError(number, errorOf(Quantity.Real(solve => solve.Readings[i].Value)));
            solution = observable
                .AddTo(solution, value, spectrum, Eigenfunctions(Own))
                .With(observable.Remarks(problem, value.Value)) with
            {
                Observed = [.. solution.Observed, (value, observable.IsUniversal)],
            };
        }

        return new(solution, run, errorOf);
    }

    public MeasuredSolution With(params IEnumerable<Remark> remarks) => this with { Solution = Solution.With(remarks) };

    private static IEnumerable<Crossover> Crossovers(
        GridSolution run,
        Estimate nu,
        Func<Quantity, ErrorBudget> errorOf
    ) =>
        from mode in run.Modes.Index()
        let y = mode.Item.Value.Re.High
        where y > 0 && !ReferenceEquals(mode.Item, run.ThermalMode)
        let error = errorOf(Quantity.Eigenvalue(solve => solve.Modes, mode.Item)).Total
        select new Crossover(
            mode.Index + 1,
            new(1 / y, error / (y * y)),
            new(y * nu.Value, (error * nu.Value) + (y * nu.Error))
        );
}
