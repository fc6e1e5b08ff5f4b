using System.Numerics;

namespace FrgGen.Analyses;

/// <summary>A row of a scan before it is refined.</summary>
/// <param name="Value">The parameter's value.</param>
/// <param name="Point">The fixed point there.</param>
internal sealed record ScanStop(DoubleDouble Value, RoughFixedPoint Point);

/// <summary>
/// Follows a fixed point through equally spaced values of a parameter. Every run walks the same rough path from the
/// first value, and refining a row never changes that path. So a row is the same to the last bit, whether the run was
/// whole, resumed or a shard.
/// </summary>
internal sealed class ScanPath
{
    // Limits against a mistyped count, and against a closed branch that would be circled for ever.
    private const int MaxValues = 100_000;
    private const int MaxFolds = 32;

    // Eigenvalues beyond the tracked ones, among which a tracked one may sink.
    private const int Spare = 3;

    private readonly FixedPointProblem first;
    private readonly ParameterAxis axis;
    private readonly SolveOptions options;
    private readonly EigenvalueTracker tracker;
    private readonly bool throughFolds;
    private readonly List<ValueWithError> folds = [];

    public ScanPath(FixedPointProblem problem, SolveOptions options, ScanOptions scan)
    {
        (first, this.options, throughFolds) = (problem, options, scan.ThroughFolds);
        string[] names = ["d", "N", "alpha", .. problem.Model.Parameters.Select(parameter => parameter.Key)];
        axis = ParameterAxis.Find(problem.Model, scan.Parameter)
            ?? throw new ArgumentException(
                $"'{scan.Parameter}' cannot be varied. Choose from {string.Join(", ", names)}."
            );
        Labels = options.Eigenvalues
            ?? throw new ArgumentException("A scan tracks a fixed number of eigenvalues. Give a count, not 'all'.");
        tracker = new EigenvalueTracker(Labels);
        Values = Spaced(scan.From, scan.To, scan.Count);
        foreach (var end in new[] { ProblemAt(scan.From), ProblemAt(scan.To) })
        {
            Problems.Pose(problem.Model, end.Describe(options));
        }

        if (options.Point is not null)
        {
            first = first with
            {
                Relevant = PointChoice.Pick(ProblemAt(scan.From), PointRequest.Of(options)).Problem.Relevant,
            };
        }
    }

    public IReadOnlyList<DoubleDouble> Values { get; }

    /// <summary>The folds met so far.</summary>
    public IReadOnlyList<ValueWithError> Folds => folds;

    /// <summary>The number of tracked eigenvalues.</summary>
    public int Labels { get; }

    /// <summary>Whether the number of relevant directions can change on the way: at a fold, or at a crossing.</summary>
    public bool RecountsRelevant => throughFolds || first.Model.BranchesMayCross;

    public FixedPointProblem ProblemAt(DoubleDouble value) => axis.Set(first, value);

    /// <summary>
    /// Each row as it is reached. At a fold or the end of the branch it throws, after the last row that exists.
    /// </summary>
    public IEnumerable<ScanStop> Walk()
    {
        var start = FixedPointFinder.Find(ProblemAt(Values[0]), PointRequest.Of(options), Refinement.Checked);
        var continuation = new Continuation(start, axis);
        Track(start);

        for (int index = 0, direction = 1; index >= 0 && index < Values.Count; index += direction)
        {
            var target = Values[index];
            if (Move(continuation, target) is { } point)
            {
                yield return new ScanStop(target, RecountsRelevant ? point.Recounted() : point);
                continue;
            }

            folds.Add(FoldLocation.Of(continuation.Current, continuation.LastClearOfFolds, axis, target));
            if (!throughFolds || folds.Count == MaxFolds)
            {
                throw continuation.FoldBefore(target);
            }

            continuation.Turn();
            direction = -direction;
        }
    }

    /// <summary>
    /// The solution at the row just reached, and its eigenvalues by label; null where a label has been lost.
    /// </summary>
    public (Solution Solution, Eigenvalue?[] Tracked) Refine(ScanStop stop)
    {
        var solution = Refinement.Of(stop.Point, options with { Eigenvalues = Labels + Spare });
        var matches = tracker.Match([
            .. solution.Eigenvalues.Select(value => new Complex(value.Re.Value, value.Im.Value)),
        ]);
        Eigenvalue? Labelled(int label) =>
            label < matches.Length && matches[label] >= 0 ? solution.Eigenvalues[matches[label]] : null;
        return (solution, [.. Enumerable.Range(0, Labels).Select(Labelled)]);
    }

    private static DoubleDouble[] Spaced(DoubleDouble from, DoubleDouble to, int count)
    {
        OptionCheck.Require(
            count is >= 1 and <= MaxValues && (count == 1) == (from == to),
            $"A scan has from 2 to {MaxValues} values between two different ends, or one value with equal ends."
        );

        // The last digits are rounded away, so that a value that is meant to be 3 or 0 is exactly that.
        var span = to - from;
        DoubleDouble Tidy(DoubleDouble value) =>
            DoubleDouble.Parse(value.ToString(Math.Clamp(15 - (int)Math.Log10(Math.Abs(span.High)), 0, 120)));
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i =>
                    i == 0 ? from
                    : i == count - 1 ? to
                    : Tidy(from + (span * i / (count - 1)))
                ),
        ];
    }

    /// <summary>Null at a fold.</summary>
    private RoughFixedPoint? Move(Continuation continuation, DoubleDouble target)
    {
        var problem = ProblemAt(target);
        problem.CheckExistence();
        var expected = problem.ExpectedFailure();
        try
        {
            var point = continuation.TryMoveTo(target, Track);

            // At its upper critical dimension a branch passes through the Gaussian point.
            if (expected is not null && !throughFolds)
            {
                point?.WithEigenvalues(problem.Relevant + Spare).CheckIdentity(problem);
            }

            return point;
        }
        catch (SolveException) when (expected is not null)
        {
            throw expected;
        }
    }

    private void Track(RoughFixedPoint point)
    {
        if (SolveException.OrNull(() => point.WithEigenvalues(Labels + Spare)) is { } solution)
        {
            List<Complex> values = [.. solution.WithoutBorderModes().Modes.Select(mode => mode.Value.Rough)];
            tracker.Advance(axis.CoordinateOf(point.Problem), values);
        }
    }
}
