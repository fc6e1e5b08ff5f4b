using FrgGen.Arithmetic;
using FrgGen.Equations;

namespace FrgGen.Search;

/// <summary>
/// Follows a fixed point along a parameter by pseudo-arclength steps of adaptive length, with a new grid wherever one
/// is needed.
/// </summary>
internal sealed class Continuation(RoughFixedPoint start, ParameterAxis axis)
{
    // Lengths of steps, in the metric of ArclengthSystem.
    private const double FirstStep = 0.4;
    private const double LongestStep = 0.6;
    private const double ShortestStep = 2e-4;
    private const double Growth = 1.5;
    private const int MostSteps = 400;

    // Where the parameter's share of the unit tangent is below this, a fold that was seen is still close by.
    private const double FoldSlope = 0.2;

    private static readonly NewtonLimits Corrector = new(
        100 * RoughFixedPoint.Tolerance,
        MostJacobians: 5,
        LeastDamping: 0.5
    );

    private double stepLength = FirstStep;

    public RoughFixedPoint Current { get; private set; } = start;

    /// <summary>
    /// Moves to a value of the parameter. At a fold or the end of the branch it throws, and stays at the last point
    /// reached.
    /// </summary>
    /// <param name="target">The value.</param>
    /// <param name="visit">Called at every point on the way, the last included.</param>
    public RoughFixedPoint MoveTo(DoubleDouble target, Action<RoughFixedPoint>? visit = null)
    {
        var coordinate = axis.ToCoordinate(target.High);
        var goal = new Goal(target, coordinate, Math.Sign(coordinate - axis.CoordinateOf(Current.Problem)));
        if (goal.Direction != 0)
        {
            Walk(goal, visit);
        }

        return Current = Current with { Problem = axis.Set(Current.Problem, target) };
    }

    /// <summary>A long correction may have reached another branch, or cut across a pair of folds.</summary>
    private static bool StaysClose(ArclengthSystem system, Real64[] corrected, double distance) =>
        system.Distance(corrected, system.Predict(distance)) <= (0.2 * distance) + 1e-3;

    private void Walk(Goal goal, Action<RoughFixedPoint>? visit)
    {
        var here = new ArclengthSystem(Current, axis);
        var nearFold = false;
        var hasTangent = here.Aim(null, goal.Direction);
        for (var steps = 0; hasTangent && stepLength >= ShortestStep && steps < MostSteps; steps++)
        {
            var remaining = (goal.Coordinate - here.Coordinate) / here.ParameterSlope;
            switch (TryStep(here, goal, remaining))
            {
                case Step.Arrived(var point):
                    Current = point;
                    visit?.Invoke(point);
                    return;

                case Step.Advanced(var point, var there):
                    Current = point;
                    visit?.Invoke(point);
                    here = there;

                    // Near a fold the steps only shrink, which closes in on it.
                    nearFold &= Math.Abs(there.ParameterSlope) < FoldSlope;
                    stepLength = nearFold ? stepLength : Math.Min(LongestStep, Growth * stepLength);
                    break;

                case Step.PassedFold:
                    nearFold = true;
                    stepLength = Math.Min(stepLength, remaining) / 2;
                    break;

                case Step.Rejected:
                    stepLength = Math.Min(stepLength, remaining) / 2;
                    break;
            }
        }

        throw Ended(nearFold, goal.Value);
    }

    /// <param name="here">The equations at the current point.</param>
    /// <param name="goal">Where the walk ends.</param>
    /// <param name="remaining">The distance to there along the tangent.</param>
    private Step TryStep(ArclengthSystem here, Goal goal, double remaining)
    {
        var arrives = remaining <= stepLength;
        var point = (arrives ? Land(here, remaining, goal) : Advance(here, goal))?.Regrid();
        if (point is null || !point.IsTrustworthy())
        {
            return new Step.Rejected();
        }

        if (arrives)
        {
            return new Step.Arrived(point);
        }

        var there = new ArclengthSystem(point, axis);
        if (!there.Aim(Current, goal.Direction))
        {
            return new Step.Rejected();
        }

        return there.ParameterSlope * goal.Direction <= 0 ? new Step.PassedFold() : new Step.Advanced(point, there);
    }

    /// <summary>The last step holds the parameter at its goal.</summary>
    private RoughFixedPoint? Land(ArclengthSystem here, double distance, Goal goal)
    {
        var predicted = here.ToRoughPoint(here.Predict(distance)) with
        {
            Problem = axis.Set(Current.Problem, goal.Value),
        };
        var landed = predicted.Settle(out _);
        return landed is not null && StaysClose(here, here.Unknowns(landed), distance) ? landed : null;
    }

    private RoughFixedPoint? Advance(ArclengthSystem here, Goal goal)
    {
        var unknowns = here.Predict(stepLength);
        if (Newton<Real64>.Solve(here, unknowns, Corrector) is not null || !StaysClose(here, unknowns, stepLength))
        {
            return null;
        }

        var isBeforeGoal = (goal.Coordinate - unknowns[^1].Leading) * goal.Direction > 0;
        return isBeforeGoal ? here.ToRoughPoint(unknowns) : null;
    }

    private SolveException Ended(bool atFold, DoubleDouble target)
    {
        var where = Invariant($"{axis.Name} = {axis.Get(Current.Problem).High:G5}");
        var goal = Invariant($"{axis.Name} = {target.High:G5}");
        return atFold
            ? new(
                Failure.NoFixedPoint,
                $"The branch has a fold at {where}: the fixed point meets another there, and does not go on "
                    + $"to {goal}. Try another regulator, alpha or truncation."
            )
            : new(
                Failure.NoConvergence,
                $"The branch ends near {where}: the fixed point cannot be followed on to {goal}. "
                    + $"It may cease to exist there. Try another regulator, alpha or truncation."
            );
    }

    /// <summary>A value of the parameter, its coordinate, and the sign of the way to it.</summary>
    private readonly record struct Goal(DoubleDouble Value, double Coordinate, int Direction);

    private abstract record Step
    {
        /// <summary>The step did not converge, strayed from the branch, or found no sound grid.</summary>
        public sealed record Rejected : Step;

        /// <summary>The step ended where the parameter runs backward.</summary>
        public sealed record PassedFold : Step;

        public sealed record Advanced(RoughFixedPoint Point, ArclengthSystem There) : Step;

        public sealed record Arrived(RoughFixedPoint Point) : Step;
    }
}
