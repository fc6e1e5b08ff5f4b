namespace FrgGen.FixedPoints;

/// <summary>
/// Chooses a Chebyshev grid, its extent and the quadrature to meet a tolerance: it measures each error, and improves
/// whichever is too large. docs/background/accuracy.md gives the reasons.
/// </summary>
internal sealed class ErrorControl
{
    // Points grow by a sixth in each round, so this is more than the largest grid takes.
    private const int MaxRounds = 30;

    // Up to so many unknowns the whole spectrum takes a fraction of a second.
    private const int LargestRefinedSpectrum = 300;

    // The search ends after so many rounds in a row that gain less than this factor.
    private const int MaxRoundsWithoutGain = 6;
    private const double WorthwhileGain = 1.4;

    // A round does not count among those if it gains this factor on the one before.
    private const double CatchingUpGain = 4;

    private readonly SolveOptions options;
    private readonly RefinementPlan plan;
    private readonly ErrorEstimator estimator;

    private ErrorControl(RoughFixedPoint start, SolveOptions options, SpectrumRequest request)
    {
        this.options = options;
        estimator = new ErrorEstimator(start, options, request);
        var reachable = Math.Max(options.Tolerance, 1e3 * Real.Epsilon(options.Precision));
        var digits = Math.Max(4, -Math.Log10(reachable));
        plan = new RefinementPlan(
            ResolutionRule.ForDigits(start.Problem, digits, request.Observables),
            digits,
            start.Resolution.Intervals
        );
        plan.Extent = estimator.LengthenGrid(plan);
    }

    /// <summary>The best solution reached, whether or not it meets the tolerance.</summary>
    public static MeasuredSolution Refine(RoughFixedPoint start, SolveOptions options, SpectrumRequest request) =>
        new ErrorControl(start, options, request).Refine();

    /// <summary>
    /// The first solve of the refinement alone: about as good as the tolerance, but with no proof of that.
    /// </summary>
    public static GridSolution Once(RoughFixedPoint start, SolveOptions options, SpectrumRequest request)
    {
        var control = new ErrorControl(start, options, request);
        return control.estimator.SolveOnce(control.plan.Finest).WithoutBorderModes();
    }

    /// <summary>Says which error keeps the best solution from its tolerance.</summary>
    public static SolveException Unmet(Solution best)
    {
        var worst = best.WorstErrors;
        var (source, advice) = (
            "rounding",
            best.Options.Precision == Precision.Double
                ? "Use extended precision, or a larger tolerance."
                : "Use a larger tolerance."
        );

        // Rounding is in every difference, so it is to blame unless it is far smaller than the rest.
        if (30 * worst.Rounding <= best.LargestError)
        {
            (string Name, double Error)[] sources =
            [
                ("compactification", worst.Compactification),
                ("discretization", worst.Discretization),
                ("integration", worst.Integration),
            ];
            source = sources.MaxBy(entry => entry.Error).Name;
            advice = "Use a larger tolerance, or extended precision, or set the numerics by hand.";
        }

        var message = Invariant(
            $"The tolerance {best.Options.Tolerance:0.#e0} cannot be met: "
                + $"{source} leaves an error of {best.LargestError:0.0e0}. {advice}"
        );
        return new(Failure.ToleranceNotMet, message, best);
    }

    /// <summary>The length of the list of eigenvalues, or of an observable's if that is shorter.</summary>
    private int Listed(MeasuredSolution measured) =>
        options.Eigenvalues is null
            ? measured.OnGrid.Modes.Count
            : measured.OnGrid.Spectra.Min(spectrum => spectrum.Count);

    private MeasuredSolution Refine()
    {
        MeasuredSolution? best = null;
        MeasuredSolution? previous = null;
        var idleRounds = 0;
        for (var round = 0; round < MaxRounds && idleRounds < MaxRoundsWithoutGain && plan.FitsInMemory; round++)
        {
            // A finer grid that fails, as that of an ill-conditioned point can, takes nothing from the best one so far.
            if (
                (best is null ? estimator.Measure(plan) : SolveException.OrNull(() => estimator.Measure(plan)))
                is not { } measurement
            )
            {
                break;
            }

            var gain = Gain(best, measurement.Result);
            best = gain > 1 ? measurement.Result : best;

            // A longer grid can start far behind the best one. It is not idle while it catches up.
            var isCatchingUp = Gain(previous, measurement.Result) > CatchingUpGain;
            previous = measurement.Result ?? previous;
            if (gain > WorthwhileGain)
            {
                idleRounds = 0;
            }
            else if (!isCatchingUp)
            {
                idleRounds++;
            }

            // 'All' can never be met. It goes on while the matrix is small enough to find every eigenvalue quickly.
            var isAllThereIs = options.Eigenvalues is null && plan.Unknowns > LargestRefinedSpectrum;
            if (best is not null && (ShortfallOf(best).IsNone || (isAllThereIs && best.Solution.MeetsTolerance)))
            {
                break;
            }

            Improve(measurement);
        }

        if (best is null)
        {
            throw new SolveException(
                Failure.NoConvergence,
                "No grid gave exponents that stay put when the grid changes. "
                    + "Use extended precision, or set the numerics by hand."
            );
        }

        return ShortfallOf(best).MissingEigenvalues == 0 || options.Eigenvalues is null
            ? best
            : best.With(
                Note(
                    "missing-eigenvalues",
                    $"Only {Listed(best)} of the {options.Eigenvalues} eigenvalues stay put "
                        + $"when the grid changes. Higher ones need extended precision and a smaller tolerance."
                )
            );
    }

    /// <summary>The factor by which a new solution is better than the best so far.</summary>
    private double Gain(MeasuredSolution? best, MeasuredSolution? next) =>
        next is null ? 0
        : best is null ? double.PositiveInfinity
        : ShortfallOf(next).GainOver(ShortfallOf(best));

    private Shortfall ShortfallOf(MeasuredSolution measured) =>
        new(
            ErrorOverTolerance: measured.Solution.LargestError / options.Tolerance,
            MissingEigenvalues: Math.Max(0, (options.Eigenvalues ?? OptionCheck.MaxEigenvalues) - Listed(measured))
        );

    private void Improve(Measurement measurement)
    {
        var errors = measurement.Result is { } result ? result.Solution.WorstErrors : default;
        var lacksEigenvalues = measurement.Result is null || ShortfallOf(measurement.Result).MissingEigenvalues > 0;

        // A source is worth improving if it matters for the tolerance, matters beside the others, and stands clear of
        // rounding.
        var significant = Math.Max(Math.Max(options.Tolerance / 4, errors.Total / 30), 3 * errors.Rounding);
        var needsNodes = errors.Integration > significant && plan.CanAddNodes;
        var needsExtent =
            (lacksEigenvalues && !measurement.LacksPoints)
            || errors.Compactification > Math.Max(significant, errors.Discretization);
        var needsPoints = lacksEigenvalues || errors.Discretization > significant;
        if (needsNodes)
        {
            plan.AddNodes();
        }

        if (needsExtent)
        {
            plan.Lengthen();
            var reached = estimator.LengthenGrid(plan);
            plan.Extent = Math.Max(reached, estimator.Longer(plan.Extent));
        }

        if (needsPoints)
        {
            plan.AddPoints();
        }

        if (!needsNodes && !needsExtent && !needsPoints)
        {
            plan.RetryWithOtherGridSize();
        }
    }

    /// <summary>
    /// What a solution lacks. One that meets the tolerance but lacks eigenvalues beats any that does not meet it.
    /// </summary>
    private readonly record struct Shortfall(double ErrorOverTolerance, int MissingEigenvalues)
    {
        public bool IsNone => MeetsTolerance && MissingEigenvalues == 0;

        private bool MeetsTolerance => ErrorOverTolerance <= 1;

        /// <summary>Each eigenvalue gained counts as a factor of two.</summary>
        public double GainOver(Shortfall other) =>
            (MeetsTolerance, other.MeetsTolerance) switch
            {
                (true, true) => Math.Pow(2, other.MissingEigenvalues - MissingEigenvalues),
                (true, false) => double.PositiveInfinity,
                (false, true) => 0,
                (false, false) => other.ErrorOverTolerance / ErrorOverTolerance,
            };
    }
}
