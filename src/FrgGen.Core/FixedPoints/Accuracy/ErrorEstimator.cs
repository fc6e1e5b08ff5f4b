namespace FrgGen.FixedPoints;

/// <summary>The outcome of measuring one resolution.</summary>
/// <param name="Result">The solution with its errors, or null if too few eigenvalues stayed put.</param>
/// <param name="LacksPoints">Whether eigenvalues were lost for want of points, and not for want of extent.</param>
internal sealed record Measurement(MeasuredSolution? Result, bool LacksPoints);

/// <summary>Measures each error of a resolution by solving once more with that one thing made worse.</summary>
internal sealed class ErrorEstimator
{
    // An error is this many times the difference between two solves.
    private const double Safety = 2;

    // One difference can be small by chance. No exponent's error is put below this share of the largest.
    private const double SharedError = 0.2;

    // An eigenvalue that moves by more than this share between grids belongs to the grid.
    private const double Drift = 0.02;

    // A grid that proves too short grows by this factor, in case the boundary exponent S misjudges its end.
    private const double MinGrowth = 1.04;

    // Near two dimensions the solution is so steep that this would be a leap, and S limits it by this factor.
    private const double SteepGrowthInDepth = 1.25;

    private readonly FixedPointProblem problem;
    private readonly SolveOptions options;
    private readonly SpectrumRequest request;

    // The solves whose numbers could be reported. One round's is the next one's comparison.
    private readonly Dictionary<Resolution, GridSolution?> solved = [];

    // Every solve starts from this one.
    private GridSolution latest;

    public ErrorEstimator(RoughFixedPoint start, SolveOptions options, SpectrumRequest wanted) =>
        (problem, this.options, request, latest) = (start.Problem, options, wanted.WithSpares(), start.Measure());

    private int WantedModes => Math.Max(options.Eigenvalues ?? 0, problem.Relevant + 1);

    public GridSolution SolveOnce(Resolution resolution) =>
        GridSolver.Solve(problem, resolution, options.Precision, latest.Profile, request);

    /// <summary>Lengthens the grid towards the plan's, and returns the extent that the next solve can take.</summary>
    public double LengthenGrid(RefinementPlan plan)
    {
        latest = GridExtension.Towards(problem, latest, plan.Rule.ExtentFor, (before, extent) =>
            before.Resolution with
            {
                Extent = extent,
                Intervals = Math.Min(plan.CoarserIntervals, RefinementPlan.Finer(before.Resolution.Intervals)),
            }
        );
        return Math.Min(plan.Rule.ExtentFor(latest), GridExtension.SafeGrowth * latest.Resolution.Extent);
    }

    /// <summary>
    /// The least extent worth trying after one that was too short. S limits it only while the latest solve still ends
    /// there.
    /// </summary>
    public double Longer(double extent) =>
        latest.BoundaryExponent.AtEnd is { } depth and > 0 && latest.Resolution.Extent == extent
            ? Math.Min(MinGrowth * extent, latest.BoundaryExponent.ExtentFor(SteepGrowthInDepth * depth))
            : MinGrowth * extent;

    public Measurement Measure(RefinementPlan plan)
    {
        var resolution = plan.Finest;
        var fewerPoints = resolution with { Intervals = plan.CoarserIntervals };
        if (SolveToReport(resolution, fewerPoints) is not { } finest)
        {
            return new(null, LacksPoints: true);
        }

        latest = finest;
        var counterparts = finest.KnownModes is { } knownModes ? request.CounterpartsOf(knownModes) : request;
        GridSolution? Solve(Resolution worse) => solved.GetValueOrDefault(worse) ?? this.Solve(worse, counterparts);
        if (Solve(fewerPoints) is not { } coarser)
        {
            return new(null, LacksPoints: true);
        }

        var shorter = Solve(resolution with { Extent = ShorterExtent(finest) });
        var resolved = ConvergedModes(finest, [coarser]);
        var lacksPoints =
            resolved.Modes.Count < WantedModes
            || resolved.OmegaMode is null
            || resolved.Spectra.Any(spectrum => spectrum.Count < (options.Eigenvalues ?? 1));
        finest = ConvergedModes(finest, [coarser, shorter ?? coarser]);
        if (finest.OmegaMode is null || finest.Spectra.Any(spectrum => spectrum.Count == 0))
        {
            return new(null, lacksPoints);
        }

        finest.CheckIdentity(problem);
        var (compactification, discretization) = (ErrorAgainst(finest, shorter), ErrorAgainst(finest, coarser));
        var integration = ErrorAgainst(finest, Solve(resolution with { Loop = plan.Rule.Loop }));

        // Moving the end of the grid by a hair changes nothing but the rounding. That is random, and so counts double.
        var rounding = ErrorAgainst(finest, Solve(resolution with { Extent = resolution.Extent * (1 - 1e-7) }));
        var minRounding = 100 * Real.Epsilon(options.Precision);
        ErrorBudget Budget(Quantity of) =>
            new(compactification(of), discretization(of), integration(of), (2 * rounding(of)) + minRounding, 0);
        return new(MeasuredSolution.Of(problem, options, request.Observables, finest, Budget), lacksPoints);
    }

    private static double ShorterExtent(GridSolution solution)
    {
        var extent = solution.Resolution.Extent;
        var lessDeep = solution.BoundaryExponent.AtEnd is { } depth
            ? solution.BoundaryExponent.ExtentFor(depth - ResolutionRule.ExponentStep)
            : 0.85 * extent;
        return Math.Min(0.96 * extent, lessDeep);
    }

    /// <summary>
    /// The modes that stay put on other grids. A drifting one far from the real axis belongs to the border and is
    /// skipped. A drifting one near the axis may be a true one that is not yet resolved, so the list ends there, and no
    /// later one takes its place.
    /// </summary>
    private static GridSolution ConvergedModes(GridSolution solution, GridSolution[] others) =>
        solution.Keeping(spectrum =>
        {
            bool Stays(Perturbation mode)
            {
                var allowed = Drift * Math.Min(5, 1 + mode.Value.Rough.Magnitude);
                return others.All(other =>
                    spectrum(other).Any(nearby => nearby.Value.DistanceTo(mode.Value) <= allowed)
                );
            }

            return spectrum(solution).Where(mode => Stays(mode) || !mode.LooksSpurious).TakeWhile(Stays);
        });

    private static Func<Quantity, double> ErrorAgainst(GridSolution solution, GridSolution? worse)
    {
        var shared = SharedError * Quantity.ExponentDistance(solution, worse);
        return quantity => Safety * Math.Max(quantity.Distance(solution, worse), shared * quantity.Size);
    }

    /// <summary>Where the grid is too far from the last one, the solve goes by way of another.</summary>
    private GridSolution? SolveToReport(Resolution resolution, Resolution between)
    {
        if (!solved.TryGetValue(resolution, out var solution))
        {
            solution = GridSolver.TrySolve(problem, resolution, options.Precision, latest.Profile, request);
            latest = solution is null ? Solve(between, SpectrumRequest.None) ?? latest : latest;
            solution = solved[resolution] = solution ?? Solve(resolution, request);
        }

        return solution;
    }

    /// <summary>
    /// A steep solution cannot be extrapolated far. If the solve fails, this adds the points first, and then moves the
    /// end of the grid in short stages.
    /// </summary>
    private GridSolution? Solve(Resolution resolution, SpectrumRequest wanted)
    {
        const int Stages = 6;
        GridSolution? From(GridSolution start) =>
            GridSolver.TrySolve(problem, resolution, options.Precision, start.Profile, wanted);
        if (From(latest) is { } direct)
        {
            return direct;
        }

        Resolution UpTo(double extent) => resolution with { Extent = extent };
        var extent = latest.Resolution.Extent;
        var finer = GridSolver.TrySolve(problem, UpTo(extent), Precision.Double, latest.Profile, SpectrumRequest.None);
        var growth = Math.Pow(Math.Max(1, resolution.Extent / extent), 1.0 / Stages);
        return finer is null
            ? null
            : From(GridExtension.Towards(problem, finer, _ => resolution.Extent, (_, end) => UpTo(end), growth));
    }
}
