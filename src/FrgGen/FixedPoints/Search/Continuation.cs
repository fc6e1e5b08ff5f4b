namespace FrgGen.FixedPoints;

/// <summary>
/// Follows a fixed point along a parameter by pseudo-arclength steps of adaptive length, with a new grid wherever one
/// is needed.
/// </summary>
/// <param name="start">The fixed point to start from.</param>
/// <param name="axis">The parameter.</param>
/// <param name="stride">A factor on the usual lengths of the steps.</param>
internal sealed class Continuation(RoughFixedPoint start, ParameterAxis axis, double stride = 1)
{
    // Lengths of steps, in the metric of ArclengthSystem.
    private const double FirstStep = 0.4;
    private const double LongestStep = 0.6;
    private const double ShortestStep = 2e-4;
    private const double Growth = 1.5;
    private const int MaxSteps = 400;

    // A step that fails although it is this short asks for more points.
    private const double SuspiciousStep = 0.03;

    // Where two branches cross, a step can land on the other one, whose tangent then does not point back along the
    // step. This is the cosine of 15 degrees, a little more than a step of the largest bend leaves. Steps below the
    // second number are too short to have a direction.
    private const double StraightOn = 0.966;
    private const double ShortestChord = 5e-3;

    // Where the parameter's share of the unit tangent is below this, a fold that was seen is still close by.
    private const double FoldSlope = 0.2;

    // Every point that was reached.
    private readonly List<RoughFixedPoint> trail = [start];

    private double stepLength = stride * FirstStep;

    // The point just round the fold that stopped the last move.
    private RoughFixedPoint? pastFold;

    // After a turn, the point before the fold, away from which the next move goes.
    private RoughFixedPoint? behind;

    public RoughFixedPoint Current { get; private set; } = start;

    /// <summary>Whether the last move has ended at a fold, which <see cref="Turn"/> can go round.</summary>
    public bool IsAtFold => pastFold is not null;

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
        var coordinate = axis.ToCoordinate(target.High);
        var goal = new Goal(target, coordinate, Math.Sign(coordinate - axis.CoordinateOf(Current.Problem)));
        if (goal.Direction != 0 && !Walk(goal, visit))
        {
            return null;
        }

        return Current = Current with { Problem = axis.Set(Current.Problem, target) };
    }

    /// <summary>The last point on the way that a finer grid confirms.</summary>
    public RoughFixedPoint LastConfirmed() => trail.FindLast(point => point.SurvivesRefinement()) ?? Current;

    /// <summary>Goes on to the other fixed point of the fold that was just met.</summary>
    public void Turn()
    {
        (behind, Current) = (Current, pastFold!);
        stepLength = SuspiciousStep;
    }

    /// <summary>False if a fold is in the way.</summary>
    private bool Walk(Goal goal, Action<RoughFixedPoint>? visit)
    {
        var here = WithTangent(Current, behind, goal);
        (pastFold, behind) = (null, null);
        for (var steps = 0; here is not null && stepLength >= ShortestStep && steps < MaxSteps; steps++)
        {
            var remaining = (goal.Coordinate - here.Coordinate) / here.ParameterSlope;
            switch (TryStep(here, goal, remaining))
            {
                case Step.Arrived(var point):
                    Reach(point, visit);
                    return true;

                case Step.Advanced(var point, var there):
                    Reach(point, visit);
                    here = there;
                    LastClearOfFolds = Math.Abs(there.ParameterSlope) > FoldSlope / 4 ? point : LastClearOfFolds;

                    // Near a fold the steps only shrink, which closes in on it.
                    pastFold = Math.Abs(there.ParameterSlope) < FoldSlope ? pastFold : null;
                    stepLength = pastFold is null ? Math.Min(stride * LongestStep, Growth * stepLength) : stepLength;
                    break;

                case Step.PassedFold(var point):
                    pastFold = point;
                    stepLength = Math.Min(stepLength, remaining) / 2;
                    break;

                case Step.Strayed:
                    stepLength = Math.Min(stepLength, remaining) / 2;
                    break;

                case Step.Rejected:
                    stepLength = Math.Min(stepLength, remaining) / 2;
                    // A landing that fails may only have jumped a fold.
                    here = remaining > 2 * stepLength ? WithMorePointsIfStuck(here, goal) : here;
                    break;
            }
        }

        // A fixed point that grows too steep for the grid shows a fold too, but it is the grid's solution that turns
        // back.
        return pastFold is not null && LastClearOfFolds.SurvivesRefinement() ? false : throw EndBefore(goal);
    }

    private SolveException EndBefore(Goal goal)
    {
        var end = LastConfirmed();
        return new SolveException(
            Failure.NoConvergence,
            $"The branch ends near {Name(axis.Get(end.Problem))}: "
                + $"the fixed point cannot be followed on to {Name(goal.Value)}. It may cease to exist there, or "
                + $"grow too steep for the grid. Try another regulator, alpha or truncation."
        );
    }

    private void Reach(RoughFixedPoint point, Action<RoughFixedPoint>? visit)
    {
        Current = point;
        trail.Add(point);
        visit?.Invoke(point);
        point.Problem.Progress?.Report(new($"Following the branch in {axis.Name}"));
    }

    private ArclengthSystem WithMorePointsIfStuck(ArclengthSystem here, Goal goal)
    {
        // Beside a fold, short steps fail for another reason.
        var isStuck = stepLength < SuspiciousStep && Math.Abs(here.ParameterSlope) > FoldSlope;
        if (
            !isStuck
            || Current.WithMorePoints()?.Regrid() is not { } finer
            || WithTangent(finer, null, goal) is not { } there
        )
        {
            return here;
        }

        (Current, stepLength) = (finer, 4 * SuspiciousStep);
        return there;
    }

    /// <summary>
    /// The equations at a point, with the tangent away from the previous one or else towards the goal. Null if there is
    /// none.
    /// </summary>
    private ArclengthSystem? WithTangent(RoughFixedPoint point, RoughFixedPoint? previous, Goal goal)
    {
        var system = new ArclengthSystem(point, axis);
        return system.Aim(previous, goal.Direction) ? system : null;
    }

    /// <param name="here">The equations at the current point.</param>
    /// <param name="goal">Where the walk ends.</param>
    /// <param name="remaining">The distance to there along the tangent.</param>
    private Step TryStep(ArclengthSystem here, Goal goal, double remaining)
    {
        var arrives = remaining <= stepLength;
        var (corrected, isOnTrack) = arrives ? Land(here, remaining, goal) : Advance(here, goal);
        if (corrected is not null && (!isOnTrack || ChangesSymmetry(corrected)))
        {
            return new Step.Strayed();
        }

        var point = corrected?.Regrid();
        if (point is null || !point.IsTrustworthy())
        {
            return new Step.Rejected();
        }

        if (ChangesSymmetry(point))
        {
            return new Step.Strayed();
        }

        var mayCross = point.Problem.Model.BranchesMayCross;
        if (arrives && !mayCross)
        {
            return new Step.Arrived(point);
        }

        if (WithTangent(point, Current, goal) is not { } there)
        {
            return new Step.Rejected();
        }

        if (mayCross && Math.Min(remaining, stepLength) > ShortestChord && -there.CosineTo(Current) < StraightOn)
        {
            return new Step.Strayed();
        }

        if (arrives)
        {
            return new Step.Arrived(point);
        }

        return there.ParameterSlope * goal.Direction <= 0
            ? new Step.PassedFold(point)
            : new Step.Advanced(point, there);
    }

    /// <summary>Where an anisotropic branch crosses the isotropic one, a step could change over.</summary>
    private bool ChangesSymmetry(RoughFixedPoint next)
    {
        var model = Current.Problem.Model;
        return Anisotropy.IsIsotropic(model, next.Profile) != Anisotropy.IsIsotropic(model, Current.Profile);
    }

    /// <summary>The last step holds the parameter at its goal.</summary>
    private (RoughFixedPoint? Point, bool IsOnTrack) Land(ArclengthSystem here, double distance, Goal goal)
    {
        var predicted = here.ToRoughPoint(here.Predict(distance)) with
        {
            Problem = axis.Set(Current.Problem, goal.Value),
        };
        var landed = predicted.Converge(out _);
        return (landed, landed is not null && here.IsNearPrediction(here.Unknowns(landed), distance));
    }

    private (RoughFixedPoint? Point, bool IsOnTrack) Advance(ArclengthSystem here, Goal goal)
    {
        if (here.Correct(stepLength) is not { } unknowns)
        {
            return (null, false);
        }

        var isBeforeGoal = (goal.Coordinate - unknowns[^1].Leading) * goal.Direction > 0;
        return (here.ToRoughPoint(unknowns), isBeforeGoal && here.IsNearPrediction(unknowns, stepLength));
    }

    private string Name(DoubleDouble value) => Invariant($"{axis.Name} = {value.High:G5}");

    /// <summary>A value of the parameter, its coordinate, and the sign of the way to it.</summary>
    private readonly record struct Goal(DoubleDouble Value, double Coordinate, int Direction);

    private abstract record Step
    {
        /// <summary>The step converged, but far from its prediction or past the goal.</summary>
        public sealed record Strayed : Step;

        /// <summary>The step did not converge, or found no sound grid.</summary>
        public sealed record Rejected : Step;

        /// <summary>The step ended where the parameter runs backward.</summary>
        public sealed record PassedFold(RoughFixedPoint Point) : Step;

        public sealed record Advanced(RoughFixedPoint Point, ArclengthSystem There) : Step;

        public sealed record Arrived(RoughFixedPoint Point) : Step;
    }
}
