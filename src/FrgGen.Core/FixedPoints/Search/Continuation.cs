namespace FrgGen.FixedPoints;

/// <summary>
/// Moves a fixed point from one value of a parameter to the next, and says why where it cannot.
/// </summary>
/// <param name="start">The fixed point to start from.</param>
/// <param name="axis">The parameter.</param>
/// <param name="stride">A factor on the usual lengths of the steps.</param>
internal sealed class Continuation(RoughFixedPoint start, ParameterAxis axis, double stride = 1)
{
    // The lengths are in the metric of ArclengthSystem.
    private readonly PathTracker<BranchPoint> tracker = new(
        new(First: 0.4 * stride, Longest: 0.6 * stride, Shortest: 2e-4, MaxSteps: 400)
    );

    // Every point that was reached.
    private readonly List<RoughFixedPoint> trail = [start];

    // After a turn, the point before the fold, away from which the next move goes.
    private RoughFixedPoint? behind;

    public RoughFixedPoint Current { get; private set; } = start;

    /// <summary>Whether the last move has ended at a fold, which <see cref="Turn"/> can go round.</summary>
    public bool IsAtFold => tracker.PastFold is not null;

    /// <summary>The last point at which the branch did not yet bend towards a fold.</summary>
    public RoughFixedPoint LastClearOfFolds { get; private set; } = start;

    /// <summary>
    /// Moves to a value of the parameter. At a fold or the end of the branch it throws, and stays at the last point
    /// reached.
    /// </summary>
    /// <param name="target">The value.</param>
    /// <param name="visit">Called at every point on the way, the last included.</param>
    public RoughFixedPoint MoveTo(DoubleDouble target, Action<RoughFixedPoint>? visit = null) =>
        TryMoveTo(target, visit) ?? throw FoldBefore(target);

    public SolveException FoldBefore(DoubleDouble target) =>
        new(
            Failure.NoFixedPoint,
            $"The branch has a fold at {Name(axis.Get(Current.Problem))}: the fixed point meets another "
                + $"there, and does not go on to {Name(target)}. Try another regulator, alpha or truncation."
        );

    /// <summary>As <see cref="MoveTo"/>, but null at a fold, which <see cref="Turn"/> can then go round.</summary>
    public RoughFixedPoint? TryMoveTo(DoubleDouble target, Action<RoughFixedPoint>? visit = null)
    {
        bool Reach(BranchPoint reached)
        {
            trail.Add(Current = reached.Point);
            var isClear =
                axis.Get(Current.Problem) != target && Math.Abs(reached.Slope) > PathTracker<BranchPoint>.FoldSlope / 4;
            LastClearOfFolds = isClear ? Current : LastClearOfFolds;
            visit?.Invoke(Current);
            Current.Problem.Progress?.Report(new($"Following the branch in {axis.Name}"));
            return true;
        }

        var goal = axis.ToCoordinate(target.High);
        var direction = Math.Sign(goal - axis.CoordinateOf(Current.Problem));
        if (direction == 0)
        {
            return Current = Current with { Problem = axis.Set(Current.Problem, target) };
        }

        var here = new BranchPoint(Current, axis, target).Aimed(behind, direction) ?? throw EndBefore(target);
        var (ending, last) = tracker.Follow(here, goal, Reach);
        (Current, behind) = (last.Point, null);

        // A fixed point that grows too steep for the grid shows a fold too, but it is the grid's solution that turns back.
        return ending == PathEvent.Arrival ? Current
            : ending == PathEvent.Fold && LastClearOfFolds.SurvivesRefinement() ? null
            : throw EndBefore(target);
    }

    /// <summary>The last point on the way that a finer grid confirms.</summary>
    public RoughFixedPoint LastConfirmed() => trail.FindLast(point => point.SurvivesRefinement()) ?? Current;

    /// <summary>Goes on to the other fixed point of the fold that was just met.</summary>
    public void Turn() =>
        (behind, Current, tracker.Length) = (Current, tracker.PastFold!.Point, BranchPoint.SuspiciousStep / 2);

    private SolveException EndBefore(DoubleDouble target) =>
        new(
            Failure.NoConvergence,
            $"The branch ends near {Name(axis.Get(LastConfirmed().Problem))}: "
                + $"the fixed point cannot be followed on to {Name(target)}. It may cease to exist there, or "
                + $"grow too steep for the grid. Try another regulator, alpha or truncation."
        );

    private string Name(DoubleDouble value) => Invariant($"{axis.Name} = {value.High:G5}");
}
