namespace FrgGen.Analyses;

/// <summary>
/// What every study starts from: a converged fixed point, its ρ₀ as the unit of extents, and the settings that are not
/// varied.
/// </summary>
internal sealed class StudySetup
{
    private readonly SolveOptions options;
    private readonly IProgress<ProgressReport>? progress;
    private readonly GridSolution converged;

    public StudySetup(
        FlowDefinition model,
        SolveOptions options,
        IProgress<ProgressReport>? progress,
        CancellationToken cancellation
    )
    {
        (this.options, this.progress) = (options, progress);
        Defaults = options.Numerics ?? new Numerics();
        Problem = Problems.Pose(model, options with { Numerics = Defaults }, cancellation);
        OptionCheck.Require(
            Defaults.Grid == GridKind.Uniform,
            "The studies are those of the uniform grid. Leave out the choice of grid."
        );

        var automatic = options with
        {
            Tolerance = 1e-9,
            Precision = Precision.Double,
            Eigenvalues = 5,
            Numerics = null,
        };
        converged = Observables.Refine(FixedPointFinder.Find(Problem, PointRequest.Of(options)), automatic).OnGrid;

        Unit = FixedNumerics.Unit(Problem, converged);
        Quantities =
        [
            .. Problem.HasEta ? [StudyQuantity.Eta] : Array.Empty<StudyQuantity>(),
            .. StudyQuantity.FirstEigenvalues(3),
        ];
    }

    public FixedPointProblem Problem { get; }

    /// <summary>The paper's numerics, or the user's.</summary>
    public Numerics Defaults { get; }

    public double Unit { get; }

    /// <summary>η where it is not zero, and the three leading eigenvalues.</summary>
    public IReadOnlyList<StudyQuantity> Quantities { get; }

    public string Subject =>
        Problem.Model.Symmetry == Symmetry.Z2 ? Problem.Model.Name : $"{Problem.Model.Name}, N = {Problem.N}";

    public StudyCase Plan(Numerics numerics) => new(numerics, options.Precision);

    public static StudyCase PlanReference(Numerics numerics) => new(numerics, Precision.Extended);

    /// <summary>
    /// Solves a reference and its cases. A case may fail, which is a result too; the reference may not.
    /// </summary>
    /// <returns>The reference, followed by the cases.</returns>
    public List<StudyCase> Solve(StudyCase reference, IEnumerable<StudyCase> cases, int eigenvalues = 5) =>
        Solve(
            [
                [reference, .. cases],
            ],
            eigenvalues
        );

    /// <summary>Solves several lists that each start with their reference, on all threads.</summary>
    public List<StudyCase> Solve(IReadOnlyList<StudyCase[]> groups, int eigenvalues = 5)
    {
        List<StudyCase> planned = [.. groups.SelectMany(group => group)];
        planned.ForEach(entry => NumericsCheck.Check(Problem.Model, entry.Numerics, wholeSpectrum: false));
        var done = new ProgressSum(progress, "Solving");
        var solved = new Queue<StudyCase>(Workers.Map(planned, options.Threads, entry =>
            {
                var result = Solve(entry, eigenvalues);
                done.Add(1.0 / planned.Count);
                return result;
            }));
        return [.. groups.SelectMany(group => AgainstReference(Array.ConvertAll(group, _ => solved.Dequeue())))];
    }

    private static IEnumerable<StudyCase> AgainstReference(StudyCase[] group) =>
        group[0] is { Solution: not null } reference
            ? [reference, .. group.Skip(1).Select(entry => entry with { Reference = reference })]
            : throw new SolveException(
                Failure.NoConvergence,
                $"The study's reference solve failed. {group[0].Failure}"
            );

    private StudyCase Solve(StudyCase planned, int eigenvalues)
    {
        try
        {
            var resolution = Resolution.Of(Problem, planned.Numerics, Unit);
            var run = FixedNumerics.SolveFrom(
                Problem with
                {
                    Threads = 1,
                },
                converged,
                resolution,
                planned.Precision,
                new SpectrumRequest(eigenvalues, eigenvalues) { Stability = new DenseStability() }
            );
            var physical = FixedNumerics.WithoutSpurious(run with { Unit = Unit }, converged);
            return physical.Modes.Count == 0
                ? planned with
                {
                    Failure = "Every mode is spurious.",
                }
                : planned with
                {
                    Solution = physical,
                };
        }
        catch (SolveException exception)
        {
            return planned with { Failure = exception.Message };
        }
    }
}
