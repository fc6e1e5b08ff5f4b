namespace FrgGen.FixedPoints;

/// <summary>
/// Finds the fixed points next to a known one, at the same d and N. A source λ in the flow of one quartic coupling
/// turns the fixed point into a curve, on which all the other flows still vanish. Wherever λ returns to zero, the curve
/// passes another fixed point. (Branin, IBM J. Res. Dev. 16 (1972) 504.) It leaves along the most nearly marginal
/// eigenvector, so it finds a point that is about to cross this one, or to meet it at a fold.
/// </summary>
internal static class SourceHomotopy
{
    // A curve that needs shorter steps has run into a pole. At one loop it is a conic through the Gaussian point, and half
    // as many steps go round it.
    private static readonly StepLimits Steps = new(First: 0.2, Longest: 0.4, Shortest: 0.02, MaxSteps: 40);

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
            (problem, strength) => problem with { Source = strength == 0 ? default : (function, strength.High) },
            strength => Math.Asinh(strength / unit),
            coordinate => unit * Math.Sinh(coordinate)
        )
        {
            BreaksSymmetry = true,
        };
    }

    /// <summary>The mean slope of V in the inner half of the grid.</summary>
    private static double Slope(RoughFixedPoint point)
    {
        var (profile, middle) = (point.Profile, point.Profile.Extent / 2);
        return (profile.At(profile.Names[0], middle) - profile.Values[0][0].High) / middle;
    }

    private static RoughFixedPoint? Next(RoughFixedPoint start, ParameterAxis axis, int direction) =>
        new BranchPoint(start, axis, Goal: 0).Aimed(previous: null, direction) is { } first
        && new PathTracker<BranchPoint>(Steps).Follow(first, goal: 0, reached =>
            Slope(reached.Point) >= NearlyGaussian * Slope(start)
        )
            is (PathEvent.Arrival, var end)
            ? end.Point
            : null;
}
