using MathNet.Numerics.Interpolation;

namespace FrgGen.FixedPoints;

/// <summary>
/// Finds the fixed points next to a known one, at the same d and N. A source λ in the flow of one quartic coupling
/// turns the fixed point into a curve, on which all the other flows still vanish. Wherever λ returns to zero, the curve
/// passes another fixed point. (Branin, IBM J. Res. Dev. 16 (1972) 504.) It leaves along the most nearly marginal
/// eigenvector, so it finds a point that is about to cross this one, or to meet it at a fold.
/// </summary>
internal static class SourceHomotopy
{
    // Lengths of steps, in the metric of ArclengthSystem. A curve that needs shorter ones has run into a pole.
    private const double LongestStep = 0.4;
    private const double ShortestStep = 0.02;

    // At one loop the curve is a conic through the Gaussian point, and half as many steps go round it.
    private const int MaxSteps = 40;

    // A potential that has shrunk to this share is about to be the Gaussian one.
    private const double NearlyGaussian = 0.1;

    /// <summary>The next point in each direction, for each anisotropic coupling. Some may be known, or equal.</summary>
    public static IEnumerable<RoughFixedPoint> Of(RoughFixedPoint point) =>
        from function in point.Problem.Model.Traits.QuarticCouplings.Skip(1)
        from direction in (int[])[1, -1]
        let next = SolveException.OrNull(() => Next(point, SourceAxis(point, function), direction))
        where next is not null
        select next;

    /// <summary>λ in units of the linear term in the flow of V′, which is ε V′.</summary>
    private static ParameterAxis SourceAxis(RoughFixedPoint point, int function)
    {
        var unit = (4 - point.Problem.Dimension.High) * Slope(point);
        return new(
            "the source",
            problem => problem.Source.Strength,
            (problem, strength) => problem with { Source = (function, strength.High) },
            strength => Math.Asinh(strength / unit),
            coordinate => unit * Math.Sinh(coordinate)
        );
    }

    /// <summary>The mean slope of V in the inner half of the grid.</summary>
    private static double Slope(RoughFixedPoint point)
    {
        var (profile, middle) = (point.Profile, point.Profile.Extent / 2);
        return (profile.At(profile.Names[0], middle) - profile.Values[0][0].High) / middle;
    }

    private static RoughFixedPoint? Next(RoughFixedPoint start, ParameterAxis axis, int direction)
    {
        var (current, here, step) = (start, new ArclengthSystem(start, axis), LongestStep / 2);
        if (!here.Aim(null, direction))
        {
            return null;
        }

        for (var tries = 0; tries < MaxSteps && step > ShortestStep; tries++)
        {
            if (Advance(here, current, axis, step) is not var (next, there))
            {
                step /= 2;
            }
            else if (DistanceToZero(here, there, step) is { } distance)
            {
                if (WithoutSource(here, distance) is { } found)
                {
                    return found;
                }

                step = distance / 2;
            }
            else if (Slope(next) < NearlyGaussian * Slope(start))
            {
                return null;
            }
            else
            {
                (current, here, step) = (next, there, Math.Min(LongestStep, 1.5 * step));
            }
        }

        return null;
    }

    private static (RoughFixedPoint Next, ArclengthSystem There)? Advance(
        ArclengthSystem here,
        RoughFixedPoint current,
        ParameterAxis axis,
        double step
    )
    {
        if (here.Correct(step) is not { } unknowns || !here.IsNearPrediction(unknowns, step))
        {
            return null;
        }

        var next = here.ToRoughPoint(unknowns).Regrid();
        var there = new ArclengthSystem(next, axis);
        return next.IsTrustworthy() && there.Aim(current, 0) ? (next, there) : null;
    }

    /// <summary>
    /// The first zero of λ within a step, from the cubic with its values and slopes at both ends. That sees two zeros
    /// in one step, and one just beside the start. The samples are spaced geometrically for the latter.
    /// </summary>
    private static double? DistanceToZero(ArclengthSystem here, ArclengthSystem there, double step)
    {
        // The samples are 2% apart, from this share of the step up to all of it.
        const double Nearest = 1e-4;
        const int Samples = 400;
        var source = CubicSpline.InterpolateHermiteSorted(
            [0, step],
            [here.Coordinate, there.Coordinate],
            [here.ParameterSlope, there.ParameterSlope]
        );
        var sign = Math.Sign(here.Coordinate == 0 ? here.ParameterSlope : here.Coordinate);
        return Enumerable
            .Range(0, Samples + 1)
            .Select(i => (double?)(step * Math.Pow(Nearest, 1 - ((double)i / Samples))))
            .FirstOrDefault(distance => sign * source.Interpolate(distance!.Value) <= 0);
    }

    private static RoughFixedPoint? WithoutSource(ArclengthSystem here, double distance)
    {
        if (here.Correct(distance) is not { } unknowns)
        {
            return null;
        }

        var nearby = here.ToRoughPoint(unknowns);
        var found = (nearby with { Problem = nearby.Problem with { Source = default } }).Converge(out _);
        return found is not null && here.IsNearPrediction(here.Unknowns(found), distance) ? found.Regrid() : null;
    }
}
