using FrgGen.Equations;

namespace FrgGen.Search;

/// <summary>Follows a fixed point along a parameter by pseudo-arclength steps of adaptive length, with a new grid wherever one is needed.</summary>
internal sealed class Continuation(Waypoint start, Axis axis)
{
    private const double LongestStep = 0.6;
    private const double ShortestStep = 2e-4;
    private const int MostSteps = 400;

    private double step = 0.4;

    public Waypoint Current { get; private set; } = start;

    /// <summary>Moves to a value of the parameter. At a fold or the end of the branch it throws, and stays at the last point reached.</summary>
    /// <param name="target">The value.</param>
    /// <param name="visit">Called at every point on the way, the last included.</param>
    public Waypoint MoveTo(DoubleDouble target, Action<Waypoint>? visit = null)
    {
        var goal = axis.ToCoordinate(target.High);
        var system = new ArclengthSystem(Current, axis);
        var direction = Math.Sign(goal - system.Start[^1].Leading);
        var (turned, aimed) = (false, direction == 0 || system.Aim(null, direction));
        for (var steps = 0; direction != 0; steps++)
        {
            if (!aimed || step < ShortestStep || steps == MostSteps)
            {
                throw Ended(turned, target);
            }

            var remaining = (goal - system.Start[^1].Leading) / system.Tangent[^1];
            var lands = remaining <= step;
            var next = (lands ? Land(system, remaining, target) : Advance(system, goal, direction))?.Regrid() is { } reached && reached.IsTrustworthy() ? reached : null;
            var ahead = next is null || lands ? null : new ArclengthSystem(next, axis);
            var onward = ahead is null || ahead.Aim(Current, direction);
            if (next is null || !onward || ahead?.Tangent[^1] * direction <= 0)
            {
                turned |= next is not null && onward;
                step = Math.Min(step, remaining) / 2;
                continue;
            }

            Current = next;
            visit?.Invoke(Current);
            if (ahead is null)
            {
                break;
            }

            // Near a fold the steps only shrink, which closes in on it.
            (system, turned) = (ahead, turned && Math.Abs(ahead.Tangent[^1]) < 0.2);
            step = turned ? step : Math.Min(LongestStep, 1.5 * step);
        }

        return Current = Current with { Problem = axis.Set(Current.Problem, target) };
    }

    /// <summary>A long correction may have reached another branch, or cut across a pair of folds.</summary>
    private static bool StaysClose(ArclengthSystem system, Arithmetic.Real64[] corrected, double distance) =>
        system.Distance(corrected, system.Predict(distance)) <= (0.2 * distance) + 1e-3;

    private Waypoint? Land(ArclengthSystem system, double distance, DoubleDouble target)
    {
        var landed = (system.ToWaypoint(system.Predict(distance)) with { Problem = axis.Set(Current.Problem, target) }).Settle(out _);
        return landed is not null && StaysClose(system, system.Unknowns(landed), distance) ? landed : null;
    }

    private Waypoint? Advance(ArclengthSystem system, double goal, int direction)
    {
        var z = system.Predict(step);
        var converged = Newton.Solve(system, z, 100 * Waypoint.Tolerance, mostJacobians: 5, leastDamping: 0.5) is null;
        return converged && StaysClose(system, z, step) && (goal - z[^1].Leading) * direction > 0 ? system.ToWaypoint(z) : null;
    }

    private SolveException Ended(bool turned, DoubleDouble target)
    {
        var where = FormattableString.Invariant($"{axis.Name} = {axis.Get(Current.Problem).High:G5}");
        var goal = FormattableString.Invariant($"{axis.Name} = {target.High:G5}");
        return turned
            ? new(Failure.NoFixedPoint, $"The branch has a fold at {where}: the fixed point meets another there, and does not go on to {goal}. Try another regulator, alpha or truncation.")
            : new(Failure.NoConvergence, $"The branch ends near {where}: the fixed point cannot be followed on to {goal}. It may cease to exist there. Try another regulator, alpha or truncation.");
    }
}
