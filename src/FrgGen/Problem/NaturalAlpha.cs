namespace FrgGen.Problem;

/// <summary>About where the exponents are stationary in α, from the regulator's width and the order alone.</summary>
internal static class NaturalAlpha
{
    /// <summary>
    /// The α of the exponential regulator at orders 0, 2, 4, 6 and 8, fitted to the stationary points of η in three
    /// dimensions. Those of the other built-in regulators follow within 20% from second order on. The LPA is so flat
    /// that a factor of two is nothing.
    /// </summary>
    private static readonly double[] ByOrder = [3, 1.25, 0.87, 0.69, 0.61];

    // The LPA′ has η, but no function beside V.
    private const double LpaPrime = 2;

    public static double Of(FixedPointProblem problem)
    {
        var order = problem
            .Model.Functions.Where(function => !problem.IsFrozen(function))
            .Max(function => function.Order);
        var ofExponential =
            order > 0 && !problem.IsBeyondLpa ? LpaPrime : ByOrder[Math.Min(order / 2, ByOrder.Length - 1)];

        // A shape is compared with the exponential that has its height, and falls to half of that at the same y.
        var height = Shape(problem.Regulator, 1e-9);
        var end = problem.Regulator.Formula?.Survey.End ?? (problem.Regulator.EdgePower > 0 ? 1.0 : 20.0);
        var (_, halfWidth) = Interval.Bisect(
            0,
            end,
            y => Shape(problem.Regulator, y) > height / 2,
            (a, b) => b - a <= 1e-3
        );
        var natural = ofExponential * halfWidth / (Math.Log(2) * height);
        return natural is > 0.01 and < 100 ? natural : 1;
    }

    private static double Shape(Regulator regulator, double y)
    {
        Span<Real64> value = stackalloc Real64[1];
        regulator.Expand(y, value);
        return value[0].Leading;
    }
}
