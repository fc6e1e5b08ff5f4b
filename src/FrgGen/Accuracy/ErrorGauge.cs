using FrgGen.Arithmetic;
using FrgGen.Equations;
using FrgGen.FixedPoints;
using FrgGen.Physics;
using FrgGen.Search;
using FrgGen.Spectra;

namespace FrgGen.Accuracy;

/// <summary>The outcome of measuring one resolution.</summary>
/// <param name="Result">The solution with its errors, or null if too few eigenvalues stayed put.</param>
/// <param name="LacksPoints">Whether eigenvalues were lost for want of points, and not for want of extent.</param>
internal sealed record Measurement(MeasuredSolution? Result, bool LacksPoints);

/// <summary>Measures each error of a resolution by solving once more with that one thing made worse.</summary>
internal sealed class ErrorGauge
{
    // An error is this many times the difference between two solves.
    private const double Safety = 2;

    // One difference can be small by chance. No exponent's error is put below this share of the largest.
    private const double SharedError = 0.2;

    // An eigenvalue that moves by more than this share between grids belongs to the grid.
    private const double Drift = 0.02;

    // A solution can be continued past the end of its grid by about this factor.
    private const double SafeGrowth = 1.15;

    // A grid that proves too short grows by this factor, in case the suppression S misjudges its end.
    private const double LeastGrowth = 1.04;

    // Near two dimensions the solution is so steep that this would be a leap, and S limits it by this factor.
    private const double SteepGrowthInDepth = 1.25;

    // Eigenvalues beyond the wanted ones, to stand in for those that turn out to belong to the grid.
    private const int SpareModes = 2;

    private readonly FixedPointProblem problem;
    private readonly SolveOptions options;
    private readonly SpectrumRequest request;

    // The solves whose numbers could be reported. One round's is the next one's comparison.
    private readonly Dictionary<Resolution, GridSolution?> solved = [];

    // Every solve starts from this one.
    private GridSolution latest;

    public ErrorGauge(RoughFixedPoint start, SolveOptions options)
    {
        (problem, this.options) = (start.Problem, options);
        latest = start.Measure();
        request = new SpectrumRequest(
            options.Eigenvalues is null ? null : WantedModes + SpareModes,
            problem.Relevant + 1,
            options.Eigenfunctions
        )
        {
            Kinds = true,
        };
    }

    private int WantedModes => Math.Max(options.Eigenvalues ?? 0, problem.Relevant + 1);

    public GridSolution SolveOnce(Resolution resolution) =>
        GridSolver.Solve(problem, resolution, options.Precision, latest.Profile, request);

    /// <summary>
    /// Grows the grid in steps towards the plan's depth, and returns the extent that the next solve can take.
    /// </summary>
    public double Reach(RefinementPlan plan)
    {
        const int MostSteps = 20;
        double Wanted() =>
            Math.Max(
                latest.Suppression.ExtentFor(plan.Depth),
                RoughFixedPoint.LeastExtent(problem, latest.Rho0?.High ?? 0)
            );
        double Reachable() => SafeGrowth * latest.Resolution.Extent;
        for (var step = 0; step < MostSteps && Wanted() > Reachable(); step++)
        {
            var intervals = Math.Min(plan.CoarserIntervals, RefinementPlan.Finer(latest.Resolution.Intervals));
            if (
                WithoutModes(latest.Resolution with { Extent = Reachable(), Intervals = intervals }, latest.Profile)
                is not { } longer
            )
            {
                break;
            }

            latest = longer;
        }

        return Math.Min(Wanted(), Reachable());
    }

    /// <summary>
    /// The least extent worth trying after one that was too short. S limits it only while the latest solve still ends
    /// there.
    /// </summary>
    public double Longer(double extent) =>
        latest.Suppression.AtEnd is { } depth and > 0 && latest.Resolution.Extent == extent
            ? Math.Min(LeastGrowth * extent, latest.Suppression.ExtentFor(SteepGrowthInDepth * depth))
            : LeastGrowth * extent;

    public Measurement Measure(RefinementPlan plan)
    {
        var resolution = plan.Finest;
        var fewerPoints = resolution with { Intervals = plan.CoarserIntervals };
        if (SolveToReport(resolution, fewerPoints) is not { } finest)
        {
            return new(null, LacksPoints: true);
        }

        latest = finest;
        var counterparts = finest.Hint is { } hint ? SpectrumRequest.CounterpartsOf(hint) : request;
        GridSolution? Solve(Resolution worse) => solved.GetValueOrDefault(worse) ?? this.Solve(worse, counterparts);
        if (Solve(fewerPoints) is not { } coarser)
        {
            return new(null, LacksPoints: true);
        }

        var shorter = Solve(resolution with { Extent = ShorterExtent(finest) });
        var resolved = Persistent(finest, [coarser]);
        var lacksPoints =
            resolved.Modes.Count < WantedModes
            || resolved.OmegaMode is null
            || (problem.Rank is not null && resolved.SectorModes.Count < (options.Eigenvalues ?? 1));
        finest = Persistent(finest, [coarser, shorter ?? coarser]);
        if (finest.OmegaMode is null || (problem.Rank is not null && finest.SectorModes.Count == 0))
        {
            return new(null, lacksPoints);
        }

        finest.CheckIdentity(problem);
        var compactification = Errors(finest, shorter);
        var discretization = Errors(finest, coarser);
        var integration = Errors(finest, Solve(resolution with { Loop = plan.RougherLoop }));

        // Moving the end of the grid by a hair changes nothing but the rounding. That is random, and so counts double.
        var rounding = Errors(finest, Solve(resolution with { Extent = resolution.Extent * (1 - 1e-7) }));
        var leastRounding = 100 * Real.Epsilon(options.Precision);
        ErrorBudget Budget(int i) =>
            new(compactification[i], discretization[i], integration[i], (2 * rounding[i]) + leastRounding, 0);
        var solution = Quantities.Report(problem, options, finest, Budget);
        var reported = finest with
        {
            Modes = [.. finest.Modes.Take(solution.Eigenvalues.Count)],
            SectorModes = [.. finest.SectorModes.Take(solution.Sector?.Eigenvalues.Count ?? 0)],
        };
        return new(new MeasuredSolution(solution, reported), lacksPoints);
    }

    private static double ShorterExtent(GridSolution solution)
    {
        var extent = solution.Resolution.Extent;
        var lessDeep = solution.Suppression.AtEnd is { } depth
            ? solution.Suppression.ExtentFor(depth - RefinementPlan.DepthStep)
            : 0.85 * extent;
        return Math.Min(0.96 * extent, lessDeep);
    }

    /// <summary>
    /// The modes that stay put on other grids. A drifting one far from the real axis belongs to the border and is
    /// skipped. A drifting one near the axis may be a true one that is not yet resolved, so the list ends there, and no
    /// later one takes its place.
    /// </summary>
    private static GridSolution Persistent(GridSolution solution, GridSolution[] others)
    {
        List<Perturbation> Of(Func<GridSolution, IReadOnlyList<Perturbation>> modes)
        {
            bool Stays(Perturbation mode)
            {
                var allowed = Drift * Math.Min(5, 1 + mode.Value.Rough.Magnitude);
                return others.All(other => modes(other).Any(twin => twin.Value.DistanceTo(mode.Value) <= allowed));
            }

            return [.. modes(solution).Where(mode => Stays(mode) || !mode.LooksSpurious).TakeWhile(Stays)];
        }

        return solution with
        {
            Modes = Of(run => run.Modes),
            SectorModes = Of(run => run.SectorModes),
        };
    }

    private static double[] Errors(GridSolution solution, GridSolution? worse)
    {
        var distances = Quantities.Distances(solution, worse);
        var shared = SharedError * distances[..Quantities.Exponents].Max();
        var errors = Array.ConvertAll(distances, distance => Safety * Math.Max(distance, shared));

        // ρ₀ grows with N, and so for it the share is a relative one.
        var leastOfMinimum = Safety * shared * (solution.Rho0?.High ?? 0);
        errors[Quantities.Minimum] = Math.Max(errors[Quantities.Minimum], leastOfMinimum);
        return errors;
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

    private GridSolution? Solve(Resolution resolution, SpectrumRequest wanted) =>
        GridSolver.TrySolve(problem, resolution, options.Precision, latest.Profile, wanted)
        ?? Approach(resolution, wanted);

    /// <summary>
    /// A steep solution cannot be continued far, so this adds the points first, and then moves the end of the grid in
    /// small steps.
    /// </summary>
    private GridSolution? Approach(Resolution resolution, SpectrumRequest wanted)
    {
        const int Steps = 6;
        var start = latest.Profile;
        var from = latest.Resolution.Extent;
        for (var step = 0; step < Steps && start is not null; step++)
        {
            start = WithoutModes(
                resolution with
                {
                    Extent = from + ((resolution.Extent - from) * step / Steps),
                },
                start
            )?.Profile;
        }

        return start is null ? null : GridSolver.TrySolve(problem, resolution, options.Precision, start, wanted);
    }

    private GridSolution? WithoutModes(Resolution resolution, Profile start) =>
        GridSolver.TrySolve(problem, resolution, Precision.Double, start, SpectrumRequest.None);
}
