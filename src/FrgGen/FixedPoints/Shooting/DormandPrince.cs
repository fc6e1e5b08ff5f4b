namespace FrgGen.FixedPoints;

/// <summary>A function and its derivative.</summary>
internal readonly record struct ValueAndSlope(double Value, double Slope)
{
    public ValueAndSlope Plus(double factor, ValueAndSlope other) =>
        new(Value + (factor * other.Value), Slope + (factor * other.Slope));
}

/// <summary>
/// The Runge-Kutta pair of orders 5 and 4 by Dormand and Prince (1980). MathNet has no integrator with error control.
/// </summary>
internal static class DormandPrince
{
    public const int Stages = 7;

    private static readonly double[] Positions = [0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1];
    private static readonly double[] ErrorWeights =
    [
        71.0 / 57600,
        0,
        -71.0 / 16695,
        71.0 / 1920,
        -17253.0 / 339200,
        22.0 / 525,
        -1.0 / 40,
    ];

    private static readonly double[][] Tableau =
    [
        [],
        [1.0 / 5],
        [3.0 / 40, 9.0 / 40],
        [44.0 / 45, -56.0 / 15, 32.0 / 9],
        [19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729],
        [9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656],
        [35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84],
    ];

    public static (ValueAndSlope Next, ValueAndSlope Error) Step(
        Func<int, double, ValueAndSlope, ValueAndSlope> slope,
        double x,
        ValueAndSlope y,
        double h
    )
    {
        Span<ValueAndSlope> slopes = stackalloc ValueAndSlope[Stages];
        ValueAndSlope state = y,
            error = default;
        for (var stage = 0; stage < Stages; stage++)
        {
            state = y;
            for (var j = 0; j < stage; j++)
            {
                state = state.Plus(h * Tableau[stage][j], slopes[j]);
            }

            slopes[stage] = slope(stage, x + (h * Positions[stage]), state);
            error = error.Plus(h * ErrorWeights[stage], slopes[stage]);
        }

        return (state, error);
    }
}
