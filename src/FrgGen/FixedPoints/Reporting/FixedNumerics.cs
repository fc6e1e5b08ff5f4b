namespace FrgGen.FixedPoints;

/// <summary>Solves with the user's numerics, and measures the errors against a converged solution.</summary>
internal static class FixedNumerics
{
    // A grid that ends below this boundary exponent, or an error above this size, gets a warning.
    private const double ShortGrid = 12;
    private const double PoorError = 1e-6;

    // The tolerance of a reference in extended precision: well below double precision, and still met without effort.
    private const double ExtendedReference = 1e-21;

    // Deeper eigenvalues would need extended precision to stay put.
    private const int ReferenceEigenvalues = 12;

    // The reference has at least this many irrelevant eigenvalues, so that ω is among them.
    private const int ReferenceSpare = 3;

    /// <summary>One solve from the user's start on the user's grid, and nothing else.</summary>
    public static MeasuredSolution Bare(FixedPointProblem problem, SolveOptions options, Profile start, double rho0)
    {
        var resolution = Resolution.Of(problem, options.Numerics!, rho0);
        var run = GridSolver.Solve(
            problem,
            resolution,
            options.Precision,
            start,
            Observables.Request(problem, options)
        ) with
        {
            Unit = rho0,
        };
        var physical = run.WithoutBorderModes();
        physical.CheckIdentity(problem, "Try a closer start, or none.");
        var unknown = new ErrorBudget(double.NaN, double.NaN, double.NaN, double.NaN, double.NaN);
        return Report(problem, options, run, physical, _ => unknown);
    }

    public static MeasuredSolution Solve(RoughFixedPoint start, SolveOptions options)
    {
        var problem = start.Problem;
        var reference = Reference(start, options);
        var unit = options.Numerics!.Rho0 ?? Unit(problem, reference.OnGrid);
        var request = Observables.Request(problem, options).WithSpares();
        var run = SolveFrom(
            problem,
            reference.OnGrid,
            Resolution.Of(problem, options.Numerics, unit),
            options.Precision,
            request
        ) with
        {
            Unit = unit,
        };
        var physical = WithoutSpurious(run, reference.OnGrid);
        physical.CheckIdentity(
            problem,
            "The grid may be too short or too coarse. Try other numerics, or leave them to the solver."
        );

        // A run in extended precision can be better than a reference in double, which would then hide its error.
        var distance = Quantity.ExponentDistance(physical, reference.OnGrid);
        if (options.Precision == Precision.Extended && distance < reference.Solution.LargestError)
        {
            reference = Reference(start, options with { Tolerance = Math.Min(options.Tolerance, ExtendedReference) });
        }

        var chain = new ErrorChain(problem, run, reference, options.Precision, request with { Vectors = false });
        var measured = Report(problem, options, run, physical, chain.ErrorOf);
        return measured.With(
            Remarks(measured.Solution, run, reference.Solution, run.Modes.Count - physical.Modes.Count)
        );
    }

    /// <summary>
    /// The converged ρ₀, in which extents are given. Where there may be none, the unit is such that the default
    /// grid ends where its end is hidden to about ten digits.
    /// </summary>
    public static double Unit(FixedPointProblem problem, GridSolution converged) =>
        problem.Model.Traits.MayLackMinimum
            ? converged.BoundaryExponent.ExtentFor(10 * Math.Log(10)) / new Numerics().RhoMax
        : converged.Rho0?.High == converged.Unit ? converged.Unit
        : throw new ArgumentException(
            "rho-max is in units of rho0, but this potential has no minimum away from the origin. "
                + "Leave the numerics to the solver."
        );

    /// <summary>
    /// Solves on a grid of any length, by way of others if it is much longer than that of the known solution.
    /// </summary>
    public static GridSolution SolveFrom(
        FixedPointProblem problem,
        GridSolution known,
        Resolution resolution,
        Precision precision,
        SpectrumRequest request
    )
    {
        // The stages have the spacing of the wanted grid, but enough points for a good guess, and no more.
        Resolution Stage(GridSolution _, double extent) =>
            new(
                GridKind.Uniform,
                extent,
                (int)Math.Clamp(resolution.Intervals * extent / resolution.Extent, 40, 400),
                resolution.Loop
            )
            {
                Stencil = Math.Max(7, resolution.Stencil),
            };
        var start = GridExtension.Towards(problem, known, _ => resolution.Extent, Stage);
        return GridSolver.Solve(problem, resolution, precision, start.Profile, request);
    }

    /// <summary>Drops the modes far from the real axis that have no counterpart in a converged solution.</summary>
    public static GridSolution WithoutSpurious(GridSolution run, GridSolution converged) =>
        run.Keeping(spectrum =>
            spectrum(run)
                .Where(mode =>
                    !mode.LooksSpurious
                    || mode.NearestIn(spectrum(converged)).DistanceTo(mode.Value) < 0.2 * mode.Value.Rough.Magnitude
                )
        );

    /// <summary>
    /// Past the first dozen, an eigenvalue's error is its distance from the nearest of these: too large, but never too
    /// small.
    /// </summary>
    private static MeasuredSolution Reference(RoughFixedPoint start, SolveOptions options) =>
        Observables.Refine(
            start,
            options with
            {
                Eigenvalues = Math.Max(
                    options.Relevant + ReferenceSpare,
                    Math.Min(options.Eigenvalues ?? ReferenceEigenvalues, ReferenceEigenvalues)
                ),
                Eigenfunctions = false,
                Tolerance = options.Tolerance / 10,
                Precision = options.Tolerance < 1e-10 ? options.Precision : Precision.Double,
            }
        );

    /// <summary>The exponents come from the physical modes, even where the whole spectrum is listed.</summary>
    private static MeasuredSolution Report(
        FixedPointProblem problem,
        SolveOptions options,
        GridSolution whole,
        GridSolution physical,
        Func<Quantity, ErrorBudget> errorOf
    )
    {
        MeasuredSolution Of(GridSolution run) =>
            MeasuredSolution.Of(problem, options, Observables.Of(problem.Model, options), run, errorOf);
        var measured = Of(physical);
        return options.Eigenvalues is null
            ? measured with
            {
                Solution = measured.Solution with { Eigenvalues = Of(whole).Solution.Eigenvalues },
            }
            : measured;
    }

    private static IEnumerable<Remark> Remarks(
        Solution solution,
        GridSolution run,
        Solution reference,
        int spuriousModes
    )
    {
        if (run.BoundaryExponent.IsBelow(ShortGrid))
        {
            var unit = solution.Model.Traits.MayLackMinimum ? "for rho-max" : "rho0";
            yield return Note(
                "short-grid",
                $"The grid is short: more intervals will not remove the error from ending it at "
                    + $"{solution.Numerics.RhoMax:G4} {unit}. Use about {reference.FixedPoint.Extent / run.Unit:0.0} {unit}."
            );
        }

        if (solution.LargestError > Math.Max(PoorError, solution.Options.Tolerance))
        {
            yield return Note(
                "tolerance-missed",
                $"These numerics leave an error of {solution.LargestError:0.0e0}. "
                    + $"Without numerics settings, the solver meets the tolerance by itself."
            );
        }

        if (run.Resolution.HasEndCondition)
        {
            yield return Note(
                "end-condition",
                "The grid is so fine that rounding swamps its open end, so a fourth difference is set to zero "
                    + "at the last point."
            );
        }

        if (spuriousModes > 0 && solution.Options.Eigenvalues is null)
        {
            yield return Note(
                "border-modes",
                "The whole spectrum of a grid includes modes of its borders. "
                    + "They are listed, with their large errors, but nu and omega skip them."
            );
        }
    }
}
