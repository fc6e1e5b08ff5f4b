using MathNet.Numerics.Interpolation;
using MathNet.Numerics.RootFinding;

namespace FrgGen.FlowEquation;

/// <summary>A solution of equations that depend on one parameter. Such solutions form a path, which may turn back at folds.</summary>
internal interface IPathPoint<TSelf>
    where TSelf : class, IPathPoint<TSelf>
{
    /// <summary>The parameter.</summary>
    double Coordinate { get; }

    /// <summary>The parameter's change for a unit length of the path. It is 1 on a path that is measured by its parameter.</summary>
    double Slope => 1;

    /// <summary>The next solution at about some distance, or null if that is too far.</summary>
    TSelf? Advance(double distance);

    /// <summary>The same where the parameter is known to reach its goal, at which it is held.</summary>
    TSelf? Land(double distance) => Advance(distance);

    /// <summary>This solution with a better discretization, if that may be why a step of this length has failed.</summary>
    TSelf? Improved(double distance) => null;
}

/// <summary>The lengths of the steps along a path. It is lost once they get shorter or more than these.</summary>
internal sealed record StepLimits(double First, double Longest, double Shortest, int MaxSteps);

internal enum PathEvent
{
    /// <summary>The parameter has crossed its goal.</summary>
    Arrival,

    /// <summary>The parameter has turned back before its goal.</summary>
    Fold,

    /// <summary>The steps have failed, or the caller has given up.</summary>
    Loss,
}

/// <summary>
/// Follows a path by steps that halve when they fail and grow when they succeed, up to the first event (Allgower and Georg,
/// Introduction to Numerical Continuation Methods, chapters 6 and 9). Every continuation and homotopy is one of its paths.
/// </summary>
internal sealed class PathTracker<TPoint>(StepLimits limits)
    where TPoint : class, IPathPoint<TPoint>
{
    /// <summary>Where the slope is below this, a fold is close by.</summary>
    public const double FoldSlope = 0.2;

    private const double Growth = 1.5;

    // A better discretization starts with this share of the first step, since the path has been hard there.
    private const double Restart = 0.3;

    /// <summary>The length of the next step. It carries over from one goal to the next.</summary>
    public double Length { get; set; } = limits.First;

    /// <summary>After a <see cref="PathEvent.Fold"/>, the point just round it.</summary>
    public TPoint? PastFold { get; private set; }

    /// <summary>Goes towards a value of the parameter. A path that starts there goes through folds until it returns.</summary>
    /// <param name="here">The start.</param>
    /// <param name="goal">The value.</param>
    /// <param name="goesOn">Is told each point that is reached, and may end the path.</param>
    public (PathEvent Event, TPoint Last) Follow(TPoint here, double goal, Func<TPoint, bool>? goesOn = null)
    {
        var direction = Math.Sign(goal - here.Coordinate);
        PastFold = null;
        for (var steps = 0; Length >= limits.Shortest && steps < limits.MaxSteps; steps++)
        {
            var toGoal = direction == 0 ? double.PositiveInfinity : (goal - here.Coordinate) / here.Slope;
            var next = toGoal <= Length ? null : here.Advance(Length);
            toGoal = (next is null ? null : Crossing(here, next, goal)) ?? toGoal;
            if (toGoal <= Length && (next = here.Land(toGoal)) is not null)
            {
                goesOn?.Invoke(next);
                return (PathEvent.Arrival, next);
            }

            if (next is null || (direction != 0 && next.Slope * direction <= 0))
            {
                // A landing that fails may only have jumped a fold.
                var improved = next is null && toGoal > Length ? here.Improved(Length) : null;
                Length = improved is null ? Math.Min(Length, toGoal) / 2 : Restart * limits.First;
                (here, PastFold) = (improved ?? here, next ?? PastFold);
                continue;
            }

            here = next;
            if (goesOn?.Invoke(here) == false)
            {
                return (PathEvent.Loss, here);
            }

            // Near a fold the steps only shrink, which closes in on it.
            PastFold = Math.Abs(here.Slope) < FoldSlope ? PastFold : null;
            Length = PastFold is null ? Math.Min(limits.Longest, Growth * Length) : Length;
        }

        return (PastFold is null ? PathEvent.Loss : PathEvent.Fold, here);
    }

    /// <summary>The distance at which a step first crosses the goal, if it does. One that passes a fold may cross it twice.</summary>
    private double? Crossing(TPoint from, TPoint to, double goal) =>
        (from.Coordinate - goal) * (to.Coordinate - goal) <= 0 || from.Slope * to.Slope < 0
            ? FirstZero(from, to, goal)
            : null;

    /// <summary>From the cubic with the parameter and its slope at both ends, which is monotonic between its extrema.</summary>
    private double? FirstZero(TPoint from, TPoint to, double goal)
    {
        var cubic = CubicSpline.InterpolateHermiteSorted(
            [0, Length],
            [from.Coordinate - goal, to.Coordinate - goal],
            [from.Slope, to.Slope]
        );
        double[] ends = [0, .. cubic.StationaryPoints().Where(at => at > 0 && at < Length).Order(), Length];
        return ends.Zip(ends.Skip(1))
            .Where(piece =>
                cubic.Interpolate(piece.First) is not 0 and var before && before * cubic.Interpolate(piece.Second) <= 0
            )
            .Select(piece => (double?)Brent.FindRoot(cubic.Interpolate, piece.First, piece.Second, accuracy: 1e-12))
            .FirstOrDefault();
    }
}
