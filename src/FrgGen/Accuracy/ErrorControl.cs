using FrgGen.Equations;
using FrgGen.Loops;
using FrgGen.Search;
using FrgGen.Spectra;

namespace FrgGen.Accuracy;

/// <summary>
/// Chooses a Chebyshev grid, its extent and the quadrature to meet a tolerance. Each error is measured by solving once more with that one
/// thing made worse, and whichever is too large is then improved. docs/accuracy.md gives the reasons.
/// </summary>
internal sealed class ErrorControl
{
    private const double Safety = 2;

    // One difference can be small by chance. No exponent's error is put below this share of the largest.
    private const double SharedError = 0.2;

    // An eigenvalue that moves by more than this share between grids belongs to the grid.
    private const double Drift = 0.02;

    private const double DepthStep = 4;

    // Below this, convergence is too uneven for a difference to measure it.
    private const int FewestIntervals = 15;

    private const int SpareModes = 2;
    private const int MostRounds = 30;
    private const int Patience = 6;

    private readonly Problem problem;
    private readonly SolveOptions options;
    private readonly SpectrumRequest request;
    private readonly Dictionary<Scheme, Run?> runs = [];
    private readonly int mostIntervals;
    private Run latest;
    private double depth;
    private double extent;
    private int coarse;
    private int fewest = FewestIntervals;
    private double loopDigits;
    private double refinement = 1;

    private ErrorControl(Waypoint start, SolveOptions options)
    {
        (problem, this.options, latest) = (start.Problem, options, start.Measure());
        request = new SpectrumRequest(options.Eigenvalues is null ? null : Wanted + SpareModes, problem.Relevant + 1, options.Eigenfunctions);
        mostIntervals = Math.Min(OptionCheck.MostChebyshevIntervals, (OptionCheck.MostDenseUnknowns / problem.Model.Functions.Count) - 1);
        var digits = Math.Max(4, -Math.Log10(Math.Max(options.Tolerance, 1e3 * Epsilon)));
        (depth, loopDigits) = ((digits * Math.Log(10)) + DepthStep + 4, digits + 2);
        coarse = Math.Clamp((int)(latest.Scheme.Intervals * (0.25 + (digits / 8))), FewestIntervals, mostIntervals * 5 / 6);
        extent = Reach();
    }

    private Scheme Finest => new(GridKind.Chebyshev, extent, Finer(coarse), LoopRule.For(problem, loopDigits + 1.5, 1.15 * refinement));

    private int Wanted => Math.Max(options.Eigenvalues ?? 0, problem.Relevant + 1);

    private double Epsilon => options.Precision == Precision.Double ? 1.1e-16 : 2.5e-32;

    /// <summary>The best solution reached, whether or not it meets the tolerance.</summary>
    public static Solution Refine(Waypoint start, SolveOptions options) => new ErrorControl(start, options).Refine();

    public static SolveException Unmet(Solution best, SolveOptions options)
    {
        var worst = Quantities.Worst(best);
        var (source, advice) = 30 * worst.Rounding > best.LargestError
            ? ("rounding", options.Precision == Precision.Double ? "Use extended precision, or a larger tolerance." : "Use a larger tolerance.")
            : (new[] { ("compactification", worst.Compactification), ("discretization", worst.Discretization), ("integration", worst.Integration) }.MaxBy(entry => entry.Item2).Item1,
                "Use a larger tolerance, or extended precision, or set the numerics by hand.");
        return new(Failure.ToleranceNotMet, FormattableString.Invariant($"The tolerance {options.Tolerance:0.#e0} cannot be met: {source} leaves an error of {best.LargestError:0.0e0}. {advice}"), best);
    }

    private static int Finer(int intervals) => intervals + Math.Max(3, intervals / 6);

    /// <summary>The first solve of the refinement alone: about as good as the tolerance, but with no proof of that.</summary>
    public static Run Once(Waypoint start, SolveOptions options)
    {
        var control = new ErrorControl(start, options);
        var run = Run.Solve(start.Problem, control.Finest, options.Precision, control.latest.Profile, control.request);
        return run with { Modes = [.. run.Modes.Where(mode => !mode.LooksSpurious)] };
    }

    private Solution Refine()
    {
        Solution? best = null;
        for (int round = 0, idle = 0; round < MostRounds && idle < Patience && Finer(coarse) <= mostIntervals; round++)
        {
            var solution = Measure(out var unresolved);
            var gain = solution is null ? 0 : best is null ? double.PositiveInfinity : Shortfall(best) / Shortfall(solution);
            (best, idle) = (gain > 1 ? solution : best, gain > 1.4 ? 0 : idle + 1);
            if (best is not null && Shortfall(best) <= 1)
            {
                break;
            }

            Improve(solution, unresolved);
        }

        if (best is null)
        {
            throw new SolveException(Failure.NoConvergence, "No grid gave exponents that stay put when the grid changes. Use extended precision, or set the numerics by hand.");
        }

        return best.Eigenvalues.Count < options.Eigenvalues
            ? best with { Warnings = [$"Only {best.Eigenvalues.Count} of the {options.Eigenvalues} eigenvalues stay put when the grid changes. Higher ones need extended precision and a smaller tolerance."] }
            : best;
    }

    /// <summary>At most 1 for a solution that will do. One that meets the tolerance but lacks eigenvalues beats any that does not meet it.</summary>
    private double Shortfall(Solution solution) =>
        solution.LargestError > options.Tolerance ? 1e100 * solution.LargestError / options.Tolerance : Math.Pow(2, Math.Max(0, (options.Eigenvalues ?? 0) - solution.Eigenvalues.Count));

    private void Improve(Solution? solution, bool unresolved)
    {
        var errors = solution is null ? default : Quantities.Worst(solution);
        var lacking = solution is null || solution.Eigenvalues.Count < options.Eigenvalues;
        var threshold = Math.Max(Math.Max(options.Tolerance / 4, errors.Total / 30), 3 * errors.Rounding);
        var longer = (lacking && !unresolved) || errors.Compactification > Math.Max(threshold, errors.Discretization);
        var denser = errors.Integration > threshold && Finest.Loop.Nodes < OptionCheck.MostNodes / 2;
        if (denser)
        {
            (loopDigits, refinement) = (loopDigits + 1, 1.3 * refinement);
        }

        if (longer)
        {
            depth += DepthStep;
            extent = Math.Max(Reach(), 1.04 * extent);
        }

        if (lacking || errors.Discretization > threshold)
        {
            (fewest, coarse) = (coarse + 1, Finer(coarse));
        }
        else if (!(longer || denser))
        {
            // Only rounding is left, and that shrinks with the number of points. Once there is no room below, it may still be luckier above.
            (fewest, coarse) = coarse - 2 >= fewest ? (fewest, coarse - 2) : (coarse + 1, coarse + 1);
        }
    }

    /// <summary>The extent at the present depth. A solution can be continued only a little past its grid, so the grid grows in steps.</summary>
    private double Reach()
    {
        double Target() => Math.Max(latest.Suppression.ExtentFor(depth), Waypoint.LeastExtent(problem, latest.Rho0?.High ?? 0));
        for (var step = 0; step < 20 && Target() > 1.15 * latest.Scheme.Extent; step++)
        {
            var scheme = latest.Scheme with { Extent = 1.15 * latest.Scheme.Extent, Intervals = Math.Min(coarse, Finer(latest.Scheme.Intervals)) };
            if (Run.TrySolve(problem, scheme, Precision.Double, latest.Profile, SpectrumRequest.None) is not { } longer)
            {
                break;
            }

            latest = longer;
        }

        return Math.Min(Target(), 1.15 * latest.Scheme.Extent);
    }

    private Run? Solve(Scheme scheme) =>
        runs.TryGetValue(scheme, out var known) ? known : runs[scheme] = Run.TrySolve(problem, scheme, options.Precision, latest.Profile, request) ?? Approach(scheme);

    /// <summary>A steep solution cannot be continued far, so this adds the points first, and then moves the end of the grid in small steps.</summary>
    private Run? Approach(Scheme scheme)
    {
        const int Steps = 6;
        var (start, from) = (latest.Profile, latest.Scheme.Extent);
        for (var step = 0; step < Steps && start is not null; step++)
        {
            start = Run.TrySolve(problem, scheme with { Extent = from + ((scheme.Extent - from) * step / Steps) }, Precision.Double, start, SpectrumRequest.None)?.Profile;
        }

        return start is null ? null : Run.TrySolve(problem, scheme, options.Precision, start, request);
    }

    /// <param name="unresolved">Whether eigenvalues were lost for want of points, and not for want of extent.</param>
    private Solution? Measure(out bool unresolved)
    {
        var scheme = Finest;
        var coarser = Solve(scheme with { Intervals = coarse });
        (latest, unresolved) = (coarser ?? latest, true);
        if (Solve(scheme) is not { } run || coarser is null)
        {
            return null;
        }

        latest = run;
        var shortened = Math.Min(0.96 * scheme.Extent, double.IsNaN(run.Suppression.AtEnd) ? 0.85 * scheme.Extent : run.Suppression.ExtentFor(run.Suppression.AtEnd - DepthStep));
        var shorter = Solve(scheme with { Extent = shortened });
        unresolved = Persistent(run, [coarser]).Count < Wanted;
        run = run with { Modes = Persistent(run, [coarser, shorter ?? coarser]) };
        if (run.Modes.Count <= problem.Relevant)
        {
            return null;
        }

        run.CheckIdentity(problem, "Try another alpha or regulator, or start from a saved fixed point.");
        double[] Errors(Run? other)
        {
            var distances = Quantities.Distances(problem, run, other);
            var shared = SharedError * distances[..Quantities.Exponents].Max();
            return Array.ConvertAll(distances, distance => Safety * Math.Max(distance, shared));
        }

        // Moving the end of the grid by a hair changes nothing but the rounding.
        var (compactification, discretization, integration) = (Errors(shorter), Errors(coarser), Errors(Solve(scheme with { Loop = LoopRule.For(problem, loopDigits, refinement) })));
        var rounding = Errors(Solve(scheme with { Extent = scheme.Extent * (1 - 1e-7) }));
        return Quantities.Report(
            problem,
            run,
            options.Eigenvalues,
            i => new ErrorBudget(compactification[i], discretization[i], integration[i], (2 * rounding[i]) + (100 * Epsilon), 0),
            options.Precision);
    }

    /// <summary>
    /// The modes that stay put on other grids. A drifting one far from the real axis belongs to the border and is skipped. A drifting one
    /// near the axis may be a true one that is not yet resolved, so the list ends there, and no later one takes its place.
    /// </summary>
    private static List<Perturbation> Persistent(Run run, Run[] others)
    {
        bool Stays(Perturbation mode) => others.All(other => other.Nearest(mode.Value).DistanceTo(mode.Value) <= Drift * Math.Min(5, 1 + mode.Value.Rough.Magnitude));
        return [.. run.Modes.Where(mode => Stays(mode) || !mode.LooksSpurious).TakeWhile(Stays)];
    }
}
