using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FrgGen.Mathematics;

/// <summary>Four doubles.</summary>
internal readonly struct Lanes256(Vector256<double> value) : IWords<Lanes256>
{
    private readonly Vector256<double> value = value;

    public static int Count => Vector256<double>.Count;

    public static implicit operator Lanes256(double x) => new(Vector256.Create(x));

    public static Lanes256 operator +(Lanes256 a, Lanes256 b) => new(a.value + b.value);

    public static Lanes256 operator -(Lanes256 a, Lanes256 b) => new(a.value - b.value);

    public static Lanes256 operator *(Lanes256 a, Lanes256 b) => new(a.value * b.value);

    public static Lanes256 operator /(Lanes256 a, Lanes256 b) => new(a.value / b.value);

    public static Lanes256 operator -(Lanes256 a) => new(-a.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Fma(Lanes256 a, Lanes256 b, Lanes256 c) =>
        new(Vector256.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 ExactFma(Lanes256 a, Lanes256 b, Lanes256 c) =>
        new(Vector256.FusedMultiplyAdd(a.value, b.value, c.value));

    public static Lanes256 Min(Lanes256 a, Lanes256 b) => new(Vector256.MinNative(a.value, b.value));

    public static Lanes256 AtMost(Lanes256 a, Lanes256 b) =>
        new(Vector256.LessThanOrEqual(a.value, b.value) & Vector256<double>.One);

    public static Lanes256 Apply(Elementary function, Lanes256 x) =>
        function == Elementary.Sqrt ? new(Vector256.Sqrt(x.value)) : Lanes.Apply<Lanes256, Real64>(function, x);

    public static Lanes256 Pow(Lanes256 x, Lanes256 exponent) => Lanes.Pow<Lanes256, Real64>(x, exponent);

    public static Lanes256 Chain(Lanes256 a, Lanes256 b) =>
        new(Vector256.AndNot(a.value * b.value, Vector256.IsZero(a.value) | Vector256.IsZero(b.value)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 WhereFinite(Lanes256 x, Lanes256 other) =>
        new(x.value & Vector256.IsZero(other.value - other.value));

    public static Lanes256 Broadcast(Real64 x) => x.Leading;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Load(ref Real64 source) =>
        new(Vector256.LoadUnsafe(ref Unsafe.As<Real64, double>(ref source)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Lanes256 x, ref Real64 target) =>
        x.value.StoreUnsafe(ref Unsafe.As<Real64, double>(ref target));

    public static Real64 Sum(Lanes256 x) => Vector256.Sum(x.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Lanes256 Even, Lanes256 Odd) Transpose(Lanes256 a, Lanes256 b)
    {
        var odd = Vector256.Create(0L, -1, 0, -1).AsDouble();
        var swap = Vector256.Create(1L, 0, 3, 2);
        return (
            new(Vector256.ConditionalSelect(odd, Vector256.Shuffle(b.value, swap), a.value)),
            new(Vector256.ConditionalSelect(odd, b.value, Vector256.Shuffle(a.value, swap)))
        );
    }
}
