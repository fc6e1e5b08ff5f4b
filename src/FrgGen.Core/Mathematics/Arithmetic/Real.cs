namespace FrgGen.Mathematics;

/// <summary>What the scalar types share beyond their operators.</summary>
internal static class Real
{
    /// <summary>The relative rounding error of one operation.</summary>
    public static double Epsilon(Precision precision) =>
        precision == Precision.Double ? Real64.Epsilon : DoubleDouble.Epsilon;

    public static double Abs<T>(T x)
        where T : unmanaged, IReal<T>, IArithmetic<T> => Math.Abs(x.Leading);

    public static T Sqrt<T>(T x)
        where T : unmanaged, IReal<T>, IArithmetic<T> => T.Apply(Elementary.Sqrt, x);

    public static T Pow<T>(T x, int exponent)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        T result = 1;
        for (var i = 0; i < exponent; i++)
        {
            result *= x;
        }

        return result;
    }

    /// <summary>A power of a number that is not negative, with a positive exponent.</summary>
    public static T Pow<T>(T x, T exponent)
        where T : unmanaged, IReal<T>, IArithmetic<T> =>
        IsWhole(exponent) ? Pow(x, (int)exponent.Leading)
        : x.Leading == 0 ? x
        : T.Apply(Elementary.Exp, exponent * T.Apply(Elementary.Log, x));

    public static bool IsWhole<T>(T x)
        where T : unmanaged, IReal<T>, IArithmetic<T> => (x - Math.Round(x.Leading)).Leading == 0;

    public static T[] Narrow<T>(ReadOnlySpan<DoubleDouble> values)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var result = new T[values.Length];
        for (var i = 0; i < result.Length; i++)
        {
            result[i] = T.From(values[i]);
        }

        return result;
    }

    /// <summary>1/Π (xⱼ − xₘ) over m ≠ j, in units of the span of the points.</summary>
    public static T[] BarycentricWeights<T>(ReadOnlySpan<T> points)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var (weights, perSpan) = (new T[points.Length], 1 / (points[^1] - points[0]));
        for (var j = 0; j < points.Length; j++)
        {
            T product = 1;
            for (var m = 0; m < points.Length; m++)
            {
                product *= m == j ? 1 : (points[j] - points[m]) * perSpan;
            }

            weights[j] = 1 / product;
        }

        return weights;
    }

    public static double Distance(DoubleDouble a, DoubleDouble b) => Math.Abs((a - b).High);
}
