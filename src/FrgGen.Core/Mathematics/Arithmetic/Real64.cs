using System.Runtime.CompilerServices;

namespace FrgGen.Mathematics;

/// <summary>A double, as a scalar of the solver and as a vector of one lane.</summary>
internal readonly struct Real64(double value) : IReal<Real64>, IWords<Real64>
{
    public static double Epsilon => 1.1102230246251565e-16;

    public static Precision Precision => Precision.Double;

    public static int Count => 1;

    public double Leading { get; } = value;

    public DoubleDouble Widened => Leading;

    public static implicit operator Real64(double x) => new(x);

    public static Real64 operator +(Real64 a, Real64 b) => new(a.Leading + b.Leading);

    public static Real64 operator -(Real64 a, Real64 b) => new(a.Leading - b.Leading);

    public static Real64 operator *(Real64 a, Real64 b) => new(a.Leading * b.Leading);

    public static Real64 operator /(Real64 a, Real64 b) => new(a.Leading / b.Leading);

    public static Real64 operator -(Real64 a) => new(-a.Leading);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real64 Fma(Real64 a, Real64 b, Real64 c) =>
        new(double.MultiplyAddEstimate(a.Leading, b.Leading, c.Leading));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real64 ExactFma(Real64 a, Real64 b, Real64 c) =>
        new(Math.FusedMultiplyAdd(a.Leading, b.Leading, c.Leading));

    public static Real64 Min(Real64 a, Real64 b) => a.Leading < b.Leading ? a : b;

    public static Real64 AtMost(Real64 a, Real64 b) => a.Leading <= b.Leading ? 1 : 0;

    public static Real64 From(DoubleDouble x) => (double)x;

    public static Real64 Apply(Elementary function, Real64 x) =>
        function switch
        {
            Elementary.IsZero => x.Leading == 0 ? 1 : 0,
            Elementary.Sqrt => Math.Sqrt(x.Leading),
            Elementary.Exp => Math.Exp(x.Leading),
            Elementary.Log => Math.Log(x.Leading),
            Elementary.Sin => Math.Sin(x.Leading),
            Elementary.Cos => Math.Cos(x.Leading),
            Elementary.Tanh => Math.Tanh(x.Leading),
            _ => Math.Atan(x.Leading),
        };

    public static Real64 Pow(Real64 x, Real64 exponent) => Math.Pow(x.Leading, exponent.Leading);

    public static Real64 Chain(Real64 a, Real64 b) => a.Leading == 0 || b.Leading == 0 ? 0 : a * b;

    public static Real64 WhereFinite(Real64 value, Real64 other) => double.IsFinite(other.Leading) ? value : 0;

    public static Real64 Broadcast(Real64 x) => x;

    public static Real64 Load(ref Real64 source) => source;

    public static void Store(Real64 x, ref Real64 target) => target = x;

    public static Real64 Sum(Real64 x) => x;

    public static (Real64 Even, Real64 Odd) Transpose(Real64 a, Real64 b) => (a, b);
}
