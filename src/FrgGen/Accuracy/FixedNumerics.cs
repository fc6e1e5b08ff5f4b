using FrgGen.Equations;
using FrgGen.Search;
using FrgGen.Spectra;
using static System.FormattableString;

namespace FrgGen.Accuracy;

/// <summary>
/// Solves with the user's numerics. Its errors are measured against a converged solution, along a chain of solves that each change one
/// thing: the rounding, the Jacobian, the quadrature, the extent, and last the grid.
/// </summary>
internal static class FixedNumerics
{
    private const string Advice = "The grid may be too short or too coarse. Try other numerics, or leave them to the solver.";
    private const double ShortGrid = 12;
    private const double PoorError = 1e-6;
    private const double ExtendedReference = 1e-21;

    /// <summary>One solve from the user's start on the user's grid, and nothing else.</summary>
    public static Solution Bare(Problem problem, SolveOptions options, Profile start, double rho0)
    {
        var run = Run.Solve(problem, Scheme.Of(problem, options.Numerics!, rho0), options.Precision, start, Request(problem, options)) with { Unit = rho0 };
        var leading = run with { Modes = [.. run.Modes.Where(mode => !mode.LooksSpurious)] };
        leading.CheckIdentity(problem, "Try a closer start, or none.");
        return Report(problem, options, run, leading, _ => _ => new ErrorBudget(double.NaN, double.NaN, double.NaN, double.NaN, double.NaN));
    }

    public static Solution Solve(Waypoint start, SolveOptions options)
    {
        var problem = start.Problem;
        var reference = Reference(start, options);
        var unit = options.Numerics!.Rho0 ?? Unit(reference);
        var scheme = Scheme.Of(problem, options.Numerics, unit);
        var request = Request(problem, options);
        var run = SolveFrom(problem, reference.Run, scheme, options.Precision, request with { Count = request.Count + 2 }) with { Unit = unit };
        var physical = WithoutSpurious(run, reference.Run);
        physical.CheckIdentity(problem, Advice);

        // A run in extended precision can be better than a reference in double, which would then hide its error.
        if (options.Precision == Precision.Extended && Quantities.Distances(problem, physical, reference.Run)[..Quantities.Exponents].Max() < reference.LargestError)
        {
            reference = Reference(start, options with { Tolerance = Math.Min(options.Tolerance, ExtendedReference) });
        }

        var previous = run;
        Run Mended(Scheme better) =>
            previous = better == previous.Scheme ? previous : TrySolveFrom(problem, previous, better, options.Precision, request with { Count = request.Count + 2, Vectors = false }) ?? previous;
        var shaken = Mended(run.Scheme with { Extent = scheme.Extent * (1 - 1e-12) });
        var analytic = Mended(previous.Scheme with { JacobianPoints = null });
        var integrated = Mended(previous.Scheme with { Loop = scheme.Loop.Nodes == 0 ? scheme.Loop : reference.Run.Scheme.Loop });
        var intervals = (int)Math.Ceiling(scheme.Intervals * Math.Min(3, reference.Run.Scheme.Extent / scheme.Extent));
        var lengthened = intervals <= scheme.Intervals ? previous : Mended(previous.Scheme with { Intervals = intervals, Extent = scheme.Extent * intervals / scheme.Intervals });

        Func<int, ErrorBudget> Errors(Run reported)
        {
            double[] Step(Run worse, Run better) =>
                Quantities.Distances(problem, worse with { Modes = [.. reported.Modes.Select(mode => new Perturbation(worse.Nearest(mode.Value)))] }, better);
            var (jacobian, integration, compactification) = (Step(shaken, analytic), Step(analytic, integrated), Step(integrated, lengthened));
            var (rounding, discretization, known) = (Step(run, shaken), Step(lengthened, reference.Run), Quantities.Errors(reference, reported));
            return i => new(compactification[i], discretization[i] + known[i].Total, integration[i], rounding[i], jacobian[i]);
        }

        var solution = Report(problem, options, run, physical, Errors);
        return solution with { Warnings = Warnings(solution, reference, run.Modes.Count - physical.Modes.Count, options) };
    }

    /// <summary>The converged ρ₀, in which extents are given.</summary>
    public static double Unit(Solution reference) => reference.Rho0?.Value == reference.Run.Unit
        ? reference.Run.Unit
        : throw new ArgumentException("rho-max is in units of rho0, but this potential has no minimum away from the origin. Leave the numerics to the solver.");

    /// <summary>Solves on a grid of any length, by way of others if it is much longer than that of the known solution.</summary>
    public static Run SolveFrom(Problem problem, Run known, Scheme scheme, Precision precision, SpectrumRequest request)
    {
        const double Growth = 1.2;
        var start = known.Profile;
        while (start.Extent * Growth < scheme.Extent)
        {
            var extent = start.Extent * Growth;
            var between = new Scheme(GridKind.Uniform, extent, (int)Math.Clamp(scheme.Intervals * extent / scheme.Extent, 40, 400), scheme.Loop) { Stencil = Math.Max(7, scheme.Stencil) };
            if (Run.TrySolve(problem, between, Precision.Double, start, SpectrumRequest.None) is not { } longer)
            {
                break;
            }

            start = longer.Profile;
        }

        return Run.Solve(problem, scheme, precision, start, request);
    }

    /// <summary>Drops the modes far from the real axis that have no counterpart in a converged solution.</summary>
    public static Run WithoutSpurious(Run run, Run converged) => run with
    {
        Modes = [.. run.Modes.Where(mode => !mode.LooksSpurious || converged.Nearest(mode.Value).DistanceTo(mode.Value) < 0.2 * mode.Value.Rough.Magnitude)],
    };

    private static Run? TrySolveFrom(Problem problem, Run known, Scheme scheme, Precision precision, SpectrumRequest request)
    {
        try
        {
            return SolveFrom(problem, known, scheme, precision, request);
        }
        catch (SolveException)
        {
            return null;
        }
    }

    private static SpectrumRequest Request(Problem problem, SolveOptions options) =>
        new(options.Eigenvalues is { } count ? Math.Max(count, problem.Relevant + 1) : null, problem.Relevant + 1, options.Eigenfunctions);

    /// <summary>Past the first dozen, an eigenvalue's error is its distance from the nearest of these: too large, but never too small.</summary>
    private static Solution Reference(Waypoint start, SolveOptions options) => ErrorControl.Refine(start, options with
    {
        Eigenvalues = Math.Max(options.Relevant + 1, Math.Min(options.Eigenvalues ?? 12, 12)),
        Eigenfunctions = false,
        Tolerance = options.Tolerance / 10,
        Precision = options.Tolerance < 1e-10 ? options.Precision : Precision.Double,
    });

    /// <summary>The exponents come from the physical modes, even where the whole spectrum is listed.</summary>
    private static Solution Report(Problem problem, SolveOptions options, Run run, Run leading, Func<Run, Func<int, ErrorBudget>> errors)
    {
        var solution = Quantities.Report(problem, leading, options.Eigenvalues, errors(leading), options.Precision);
        return options.Eigenvalues is null ? solution with { Eigenvalues = Quantities.Report(problem, run, null, errors(run), options.Precision).Eigenvalues, Run = run } : solution;
    }

    private static List<string> Warnings(Solution solution, Solution reference, int spurious, SolveOptions options)
    {
        var warnings = new List<string>();
        if (solution.Run.Suppression.AtEnd < ShortGrid)
        {
            warnings.Add(Invariant($"The grid is short: more intervals will not remove the error from ending it at {solution.Numerics.RhoMax:G4} rho0. Use about {reference.Numerics.RhoMax:0.0} rho0."));
        }

        if (solution.LargestError > Math.Max(PoorError, options.Tolerance))
        {
            warnings.Add(Invariant($"These numerics leave an error of {solution.LargestError:0.0e0}. Without numerics settings, the solver meets the tolerance by itself."));
        }

        if (solution.Run.Scheme.ClosedEnd)
        {
            warnings.Add("The grid is so fine that rounding swamps its open end, so a fourth difference is set to zero at the last point.");
        }

        if (spurious > 0 && options.Eigenvalues is null)
        {
            warnings.Add("The whole spectrum of a grid includes modes of its borders. They are listed, with their large errors, but nu and omega skip them.");
        }

        return warnings;
    }
}
