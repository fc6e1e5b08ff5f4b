using FrgGen.Analyses;
using FrgGen.Flows;

namespace FrgGen;

/// <summary>
/// Every computation, as one call. Each throws <see cref="ArgumentException"/> for an option that is out of range or
/// does not suit the model, before any work is done, and <see cref="SolveException"/> if the computation fails.
/// </summary>
public static class Solver
{
    /// <summary>Finds the fixed point of a model, and its exponents with their errors.</summary>
    /// <param name="model">An instance of an [Ansatz] or [Flow] class.</param>
    /// <param name="options">The parameters; by default N = 1, d = 3 and a tolerance of 1e-8.</param>
    /// <param name="cancellation">Stops the computation.</param>
    /// <exception cref="ArgumentException">An option is out of range, or does not suit the model.</exception>
    /// <exception cref="SolveException">The computation failed.</exception>
    [System.Diagnostics.CodeAnalysis.SuppressMessage(
        "ApiDesign",
        "RS0027",
        Justification = "It is released. The longer overload has no defaults, so no call is ambiguous."
    )]
    public static Solution Solve(
        IFlowModel model,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    ) => Solve(model, options, null, cancellation);

    /// <summary>Finds the fixed point of a model, and reports the steps of the search.</summary>
    public static Solution Solve(
        IFlowModel model,
        SolveOptions? options,
        IProgress<ProgressReport>? progress,
        CancellationToken cancellation
    )
    {
        options ??= new();
        var problem = Pose(model, options, progress, cancellation);
        if (options is { Numerics.Rho0: { } rho0, Start: { } start })
        {
            problem.CheckExistence();
            var bare = FixedNumerics.Bare(problem, options, start, rho0);
            return bare.Solution.With(PhysicalRemarks.OfOneSolve(problem, bare.OnGrid));
        }

        var solution = FixedPointFinder.Find(problem, PointRequest.Of(options), located =>
        {
            progress?.Report(new("Measuring the errors"));
            return Refinement.Of(located, options);
        });
        return solution.MeetsTolerance || options.Numerics is not null ? solution : throw ErrorControl.Unmet(solution);
    }

    /// <summary>Lists the fixed points of an ansatz that are born below four dimensions, with no guess.</summary>
    /// <exception cref="ArgumentException">An option is out of range, or the flow is hand-written.</exception>
    /// <exception cref="SolveException">None was found.</exception>
    public static FixedPointList FindFixedPoints(
        IFlowModel model,
        SolveOptions? options = null,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new();
        return FixedPointList.Find(Pose(model, options, progress, cancellation), options);
    }

    /// <summary>
    /// Follows a fixed point through equally spaced values of a parameter. Where the branch ends, the rows so far are
    /// returned with their <see cref="ScanResult.Failure"/>.
    /// </summary>
    /// <exception cref="IOException">The scan's file is in use, or holds another scan.</exception>
    /// <exception cref="ScanWriteException">A row could not be written to the file.</exception>
    public static ScanResult Scan(
        IFlowModel model,
        ScanOptions scan,
        SolveOptions? options = null,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(scan);
        options ??= new();
        return new ScanRun(Pose(model, options, progress, cancellation), options, scan).Run();
    }

    /// <summary>
    /// Finds the values of α at which the exponents are stationary: the principle of minimal sensitivity.
    /// </summary>
    public static SensitivityResult FindStationaryPoints(
        IFlowModel model,
        SolveOptions? options = null,
        SensitivityOptions? search = null,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new();
        return Sensitivity.Find(Pose(model, options, progress, cancellation), options, search ?? new());
    }

    /// <summary>
    /// Gives central values and error bars from the stationary values of two or more models, by rising order.
    /// </summary>
    public static TruncationResult EstimateTruncation(
        IReadOnlyList<IFlowModel> models,
        SolveOptions? options = null,
        TruncationOptions? truncation = null,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(models);
        return new OrderSeries(
            [.. models.Select(ModelFormat.DefinitionOf)],
            options ?? new(),
            truncation ?? new(),
            progress,
            cancellation
        ).Estimate();
    }

    /// <summary>
    /// Integrates the flow down in scale, to a verdict on the phase. Where it breaks down before that, the rows so far
    /// are returned with their <see cref="FlowResult.Failure"/>.
    /// </summary>
    /// <exception cref="FlowInterruptedException">It was cancelled.</exception>
    public static FlowResult Flow(
        IFlowModel model,
        FlowOptions flow,
        SolveOptions? options = null,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(flow);
        options = WithStart(options, flow);
        return FlowRun.Run(PoseFlow(model, options, progress, cancellation), options, flow);
    }

    /// <summary>Tunes κ in V = u (ρ − κ) to the critical surface, and reads η and ν from that flow.</summary>
    public static CriticalResult FindCriticalFlow(
        IFlowModel model,
        double coupling,
        SolveOptions? options = null,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellation = default
    ) => FindTransition(model, new() { Coupling = coupling }, options, progress, cancellation);

    /// <summary>
    /// Tunes κ in any bare action to its transition, and tells the order of that. A continuous one has exponents.
    /// </summary>
    public static CriticalResult FindTransition(
        IFlowModel model,
        FlowOptions start,
        SolveOptions? options = null,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(start);
        options = WithStart(options, start);
        OptionCheck.Require(
            start is { Coupling: not null } or { Start: not null },
            "The transition is that of a coupling or of formulas, and has no saved start."
        );
        return new CriticalSearch(PoseFlow(model, options, progress, cancellation), options, start).Run();
    }

    /// <summary>
    /// Evaluates ∂ₜ of every function at the start of a flow, and if asked the stability matrix there. The state need not
    /// be a fixed point.
    /// </summary>
    public static RatesResult Rates(
        IFlowModel model,
        FlowOptions state,
        SolveOptions? options = null,
        bool withMatrix = false,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(state);
        options = WithStart(options, state);
        return StateRates.Find(PoseFlow(model, options, null, cancellation), options, state, withMatrix);
    }

    /// <summary>
    /// Finds the equation of state of the symmetric phase, from the flow that leaves the fixed point.
    /// </summary>
    public static EquationOfStateResult FindEquationOfState(
        IFlowModel model,
        SolveOptions? options = null,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new();
        return EquationOfState.Find(Pose(model, options, progress, cancellation), options);
    }

    /// <summary>Finds all fixed points of a flow of the potential alone, by shooting from the origin.</summary>
    public static ShootingResult Shoot(
        IFlowModel model,
        SolveOptions? options = null,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new();
        return Shooter.Run(Pose(model, options, progress, cancellation), options);
    }

    /// <summary>
    /// Measures one kind of numerical error as arXiv:2404.18707 does. Fixed numerics replace the settings that it does
    /// not vary.
    /// </summary>
    public static StudyResult RunStudy(
        StudyKind kind,
        IFlowModel model,
        SolveOptions? options = null,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellation = default
    ) => Study.Run(kind, ModelFormat.DefinitionOf(model), options ?? new(), progress, cancellation);

    /// <summary>Checks options against a model, and computes nothing.</summary>
    /// <returns>The options with the regulator and every parameter filled in.</returns>
    public static SolveOptions Check(IFlowModel model, SolveOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return PoseFlow(model, options, null, default).Describe(options) with { Start = options.Start };
    }

    /// <summary>A saved flow gives the start, and its settings too unless the caller has any.</summary>
    private static SolveOptions WithStart(SolveOptions? options, FlowOptions flow) =>
        flow.From is { } saved ? (options ?? saved.Options) with { Start = saved.Options.Start } : options ?? new();

    private static FixedPointProblem Pose(
        IFlowModel model,
        SolveOptions options,
        IProgress<ProgressReport>? progress,
        CancellationToken cancellation
    ) => Problems.Pose(ModelFormat.DefinitionOf(model), options, cancellation) with { Progress = progress };

    private static FixedPointProblem PoseFlow(
        IFlowModel model,
        SolveOptions options,
        IProgress<ProgressReport>? progress,
        CancellationToken cancellation
    ) => Problems.PoseFlow(ModelFormat.DefinitionOf(model), options, cancellation) with { Progress = progress };
}
