using System.Runtime.CompilerServices;

namespace FrgGen.Mathematics;

/// <summary>
/// Double-double arithmetic in every lane: an unevaluated sum of two doubles, built on the error-free sum of Knuth and
/// the error-free product that FMA gives. The operators stay out of line, since a kernel method that inlined them would
/// be too large to optimize.
/// </summary>
internal readonly struct DoubleDoubleLanes<TWords>(TWords high, TWords low)
    : ILanes<DoubleDoubleLanes<TWords>, DoubleDouble>
    where TWords : unmanaged, IWords<TWords>, IArithmetic<TWords>
{
    private const MethodImplOptions OutOfLine = MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization;

    public readonly TWords High = high;
    public readonly TWords Low = low;

    public static int Count => TWords.Count;

    public static implicit operator DoubleDoubleLanes<TWords>(double x) => new(x, default);

    [MethodImpl(OutOfLine)]
    public static DoubleDoubleLanes<TWords> operator +(DoubleDoubleLanes<TWords> a, DoubleDoubleLanes<TWords> b) =>
        Add(a.High, b.High, a.Low + b.Low);

    [MethodImpl(OutOfLine)]
    public static DoubleDoubleLanes<TWords> operator -(DoubleDoubleLanes<TWords> a, DoubleDoubleLanes<TWords> b) =>
        Add(a.High, -b.High, a.Low - b.Low);

    [MethodImpl(OutOfLine)]
    public static DoubleDoubleLanes<TWords> operator *(DoubleDoubleLanes<TWords> a, DoubleDoubleLanes<TWords> b)
    {
        var product = a.High * b.High;
        return Normalize(product, ProductError(a, b, product));
    }

    [MethodImpl(OutOfLine)]
    public static DoubleDoubleLanes<TWords> operator /(DoubleDoubleLanes<TWords> a, DoubleDoubleLanes<TWords> b)
    {
        var quotient = a.High / b.High;
        var remainder = TWords.ExactFma(-quotient, b.High, a.High) + TWords.Fma(-quotient, b.Low, a.Low);
        return Normalize(quotient, remainder / b.High);
    }

    public static DoubleDoubleLanes<TWords> operator -(DoubleDoubleLanes<TWords> a) => new(-a.High, -a.Low);

    [MethodImpl(OutOfLine)]
    public static DoubleDoubleLanes<TWords> Fma(
        DoubleDoubleLanes<TWords> a,
        DoubleDoubleLanes<TWords> b,
        DoubleDoubleLanes<TWords> c
    )
    {
        var product = a.High * b.High;
        return Add(product, c.High, ProductError(a, b, product) + c.Low);
    }

    public static DoubleDoubleLanes<TWords> Min(DoubleDoubleLanes<TWords> a, DoubleDoubleLanes<TWords> b) =>
        new(TWords.Min(a.High, b.High), default);

    public static DoubleDoubleLanes<TWords> AtMost(DoubleDoubleLanes<TWords> a, DoubleDoubleLanes<TWords> b)
    {
        var losesTie = TWords.AtMost(b.High, a.High) * (1 - TWords.AtMost(a.Low, b.Low));
        return new(TWords.AtMost(a.High, b.High) * (1 - losesTie), default);
    }

    public static DoubleDoubleLanes<TWords> Apply(Elementary function, DoubleDoubleLanes<TWords> x) =>
        Lanes.Apply<DoubleDoubleLanes<TWords>, DoubleDouble>(function, x);

    public static DoubleDoubleLanes<TWords> Pow(DoubleDoubleLanes<TWords> x, DoubleDoubleLanes<TWords> exponent) =>
        Lanes.Pow<DoubleDoubleLanes<TWords>, DoubleDouble>(x, exponent);

    [MethodImpl(OutOfLine)]
    public static DoubleDoubleLanes<TWords> Chain(DoubleDoubleLanes<TWords> a, DoubleDoubleLanes<TWords> b)
    {
        var product = TWords.Chain(a.High, b.High);
        return Normalize(product, ProductError(a, b, product));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDoubleLanes<TWords> Broadcast(DoubleDouble x) => new(x.High, x.Low);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDoubleLanes<TWords> Load(ref DoubleDouble source)
    {
        ref var words = ref Unsafe.As<DoubleDouble, Real64>(ref source);
        var (high, low) = TWords.Transpose(TWords.Load(ref words), TWords.Load(ref Unsafe.Add(ref words, Count)));
        return new(high, low);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(DoubleDoubleLanes<TWords> x, ref DoubleDouble target)
    {
        ref var words = ref Unsafe.As<DoubleDouble, Real64>(ref target);
        var (first, second) = TWords.Transpose(x.High, x.Low);
        TWords.Store(first, ref words);
        TWords.Store(second, ref Unsafe.Add(ref words, Count));
    }

    [MethodImpl(OutOfLine)]
    public static DoubleDouble Sum(DoubleDoubleLanes<TWords> x)
    {
        ref var high = ref Unsafe.As<DoubleDoubleLanes<TWords>, double>(ref x);
        DoubleDouble sum = new(high, Unsafe.Add(ref high, Count));
        for (var lane = 1; lane < Count; lane++)
        {
            sum += new DoubleDouble(Unsafe.Add(ref high, lane), Unsafe.Add(ref high, Count + lane));
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TWords ProductError(
        in DoubleDoubleLanes<TWords> a,
        in DoubleDoubleLanes<TWords> b,
        TWords product
    ) => TWords.Fma(a.Low, b.High, TWords.Fma(a.High, b.Low, TWords.ExactFma(a.High, b.High, -product)));

    // The error is relative to the operands, not to the sum, which is all that the backward error of the solver needs.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDoubleLanes<TWords> Add(TWords a, TWords b, TWords small)
    {
        var sum = a + b;
        var ofB = sum - a;
        return Normalize(sum, a - (sum - ofB) + (b - ofB) + small);
    }

    // Beside an infinity the correction is not a number. Without it, overflow behaves as it does in a double.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDoubleLanes<TWords> Normalize(TWords large, TWords small)
    {
        var sum = large + TWords.WhereFinite(small, small);
        return new(sum, TWords.WhereFinite(small - (sum - large), small));
    }
}
