namespace FrgGen.Mathematics;

/// <summary>
/// Elementary functions in double-double: series after a reduction of the argument, and Newton's method for the
/// inverses.
/// </summary>
internal static class Transcendental
{
    public static readonly DoubleDouble Pi = new(Math.PI, 1.2246467991473532e-16);
    private static readonly DoubleDouble Log2 = new(0.6931471805599453, 2.3190468138462996e-17);

    public static DoubleDouble Apply(Elementary function, DoubleDouble x)
    {
        DoubleDouble rough = Real64.Apply(function, x.High).Leading;
        if (!double.IsFinite(rough.High) || !double.IsFinite(x.High) || x.High == 0)
        {
            return rough;
        }

        return function switch
        {
            Elementary.Sqrt => rough + ((x - (rough * rough)) / (2 * rough)),
            Elementary.Exp => rough.High == 0 ? rough : Exp(x),
            Elementary.Log => double.IsNormal(x.High) ? Log(x, rough) : rough,
            Elementary.Sin => SinCos(x).Sin,
            Elementary.Cos => SinCos(x).Cos,
            Elementary.Tanh => Math.Abs(x.High) > 40 ? rough : Tanh(x),
            Elementary.Atan => Atan(x, rough),
            _ => rough,
        };
    }

    /// <summary>Zeros, infinities and signs are those of <see cref="Math.Pow"/>.</summary>
    public static DoubleDouble Pow(DoubleDouble x, DoubleDouble exponent)
    {
        var rough = Math.Pow(x.High, exponent.High);
        if (!double.IsNormal(rough) || !double.IsFinite(x.High + exponent.High) || exponent.High == 0)
        {
            return rough;
        }

        var size = Apply(Elementary.Exp, exponent * Apply(Elementary.Log, x.High < 0 ? -x : x));
        return rough < 0 ? -size : size;
    }

    /// <summary>For positive s: Γ(s) = x^s e^(−x) Σ x^k/(s (s+1) ⋯ (s+k)) up to the integral beyond x.</summary>
    public static DoubleDouble Gamma(DoubleDouble s)
    {
        // For s ≤ 2 that integral is below 1e-35, and so are the terms past 3x.
        const int X = 88;
        if (s.High > 2)
        {
            return (s - 1) * Gamma(s - 1);
        }

        DoubleDouble sum = 0;
        for (var k = 3 * X; k >= 0; k--)
        {
            sum = (1 + (X * sum)) / (s + k);
        }

        return Pow(X, s) * Exp(-X) * sum;
    }

    private static DoubleDouble Exp(DoubleDouble x)
    {
        var twos = (int)Math.Round(x.High / Log2.High);
        var mantissa = 1 + ExpMinusOne(x - (twos * Log2));
        return new DoubleDouble(Math.ScaleB(mantissa.High, twos), Math.ScaleB(mantissa.Low, twos));
    }

    /// <summary>For |x| up to about 1: the series at x/16, doubled four times.</summary>
    private static DoubleDouble ExpMinusOne(DoubleDouble x)
    {
        DoubleDouble sum = 0;
        for (var k = 16; k > 0; k--)
        {
            sum = x * (1 + sum) / (16 * k);
        }

        for (var i = 0; i < 4; i++)
        {
            sum *= 2 + sum;
        }

        return sum;
    }

    private static DoubleDouble Log(DoubleDouble x, DoubleDouble rough)
    {
        var excess = (x * Exp(-rough)) - 1;
        return rough + (excess - (excess * excess / 2));
    }

    private static DoubleDouble Tanh(DoubleDouble x)
    {
        var grown = Math.Abs(x.High) < 0.5 ? ExpMinusOne(2 * x) : Exp(2 * x) - 1;
        return grown / (grown + 2);
    }

    private static DoubleDouble Atan(DoubleDouble x, DoubleDouble rough)
    {
        var (sin, cos) = SinCos(rough);
        return rough + (((x * cos) - sin) / (cos + (x * sin)));
    }

    private static (DoubleDouble Sin, DoubleDouble Cos) SinCos(DoubleDouble x)
    {
        var quarters = Math.Round(2 * x.High / Math.PI);
        var reduced = x - (quarters / 2 * Pi);
        DoubleDouble sin = 1,
            cos = 1;
        for (var k = 28; k > 0; k -= 2)
        {
            sin = 1 - (sin * reduced * reduced / (k * (k + 1)));
            cos = 1 - (cos * reduced * reduced / (k * (k - 1)));
        }

        sin *= reduced;
        return ((long)quarters & 3) switch
        {
            0 => (sin, cos),
            1 => (cos, -sin),
            2 => (-sin, -cos),
            _ => (-cos, sin),
        };
    }
}
