namespace FrgGen;

/// <summary>One of a model's fixed points.</summary>
/// <param name="Solution">The point, with its exponents.</param>
/// <param name="IsIsotropic">Whether its potential depends on ρ alone.</param>
public sealed record ListedFixedPoint(Solution Solution, bool IsIsotropic)
{
    /// <summary>The number of its relevant directions.</summary>
    public int Relevant => Solution.Options.Relevant;

    /// <summary>Whether it has as many relevant directions as the model has masses.</summary>
    public bool IsStable => Relevant == Solution.Model.Traits.Masses;
}

/// <summary>The fixed points that are born below four dimensions, the most stable first.</summary>
public sealed record FixedPointList : ModelResult
{
    private FixedPointList(FlowDefinition model, SolveOptions options)
        : base(model, options) { }

    /// <summary>The points. <see cref="SolveOptions.Point"/> counts them from 1.</summary>
    public IReadOnlyList<ListedFixedPoint> Points { get; private init; } = [];

    /// <summary>The number of independent quadratic invariants, each of which has a mass to tune.</summary>
    public int Masses => Model.Traits.Masses;

    /// <summary>What became of the points that are born below four dimensions and are not listed.</summary>
    public IReadOnlyList<AbsentFixedPoint> Absent { get; private init; } = [];

    /// <summary>
    /// Whether no point was lost. Only then can a list without a stable point suggest a first-order transition.
    /// </summary>
    public bool IsComplete => Absent.All(point => point.Fate != Absence.Lost);

    /// <summary>Null if automatic numerics have met the tolerance at every point. Otherwise it says how many miss it.</summary>
    public SolveException? Failure =>
        Options.Numerics is null
        && Points.Count(point => point.Solution.LargestError > Options.Tolerance) is > 0 and var missed
            ? new(
                FrgGen.Failure.ToleranceNotMet,
                $"The tolerance is missed by {missed} of the {Points.Count} points, and their errors say by how much. "
                    + "Use extended precision, or a larger tolerance."
            )
            : null;

    internal static FixedPointList Find(FixedPointProblem problem, SolveOptions options)
    {
        problem.Model.Require(Abilities.ListOfPoints);
        OptionCheck.Require(options.Start is null, "The list of points is found with no start.");
        problem.CheckExistence();
        var census = PointCensus.Of(problem);
        List<ListedFixedPoint> points = census.Points.ConvertAll(point => new ListedFixedPoint(
            Refined(point, options),
            point.IsIsotropic
        ));
        if (points.Count == 0)
        {
            throw PointChoice.NoPoint(problem, census);
        }

        var list = new FixedPointList(problem.Model, (problem with { Relevant = 1 }).Describe(options))
        {
            Points = points,
            Absent = census.Absent,
        };
        return list with { Remarks = [.. list.RemarksOn(census)] };
    }

    /// <summary>A point that fails with the user's numerics keeps its place, with those that confirmed it.</summary>
    private static Solution Refined(RoughFixedPoint point, SolveOptions options)
    {
        try
        {
            var solution = Refinement.Of(point, options);
            return solution.MeetsTolerance || options.Numerics is not null
                ? solution
                : solution.With(Note("tolerance-missed", ErrorControl.Unmet(solution).Message));
        }
        catch (SolveException exception)
        {
            var rough = Refinement.Roughly(point);
            return rough with
            {
                Options = rough.Options with { Tolerance = options.Tolerance },
                Remarks =
                [
                    .. rough.Remarks,
                    .. PhysicalRemarks.Of(point),
                    Note("rough-solve", $"Only a rough solve succeeded. {exception.Message}"),
                ],
            };
        }
    }

    private IEnumerable<Remark> RemarksOn(PointCensus census)
    {
        var own = Points.SelectMany((point, i) => point.Solution.Remarks.Select(remark => remark.At($"Point {i + 1}")));
        var losses = Absent
            .Where(point => point.Fate == Absence.Lost)
            .Select(point => Doubt("point-lost", point.Description));
        Remark[] verdict = Points.Count(point => point.IsStable) switch
        {
            0 => [Doubt("no-stable-point", Verdict.WithoutStablePoint(Model, census))],
            1 => [],
            _ =>
            [
                Doubt(
                    "several-stable-points",
                    "Several points are stable, which one loop forbids. All but one may be artefacts of the truncation."
                ),
            ],
        };
        Remark[] gaps =
            IsComplete || !Points.Any(point => point.IsStable)
                ? []
                : [Doubt("incomplete-list", Verdict.Incomplete(Model))];
        return [.. own, .. losses, .. gaps, .. verdict];
    }
}
