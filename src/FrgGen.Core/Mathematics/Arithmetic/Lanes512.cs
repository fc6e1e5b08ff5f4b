using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FrgGen.Mathematics;

/// <summary>Eight doubles.</summary>
internal readonly struct Lanes512(Vector512<double> value) : IWords<Lanes512>
{
    private readonly Vector512<double> value = value;

    public static int Count => Vector512<double>.Count;

    public static implicit operator Lanes512(double x) => new(Vector512.Create(x));

    public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a.value + b.value);

    public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a.value - b.value);

    public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a.value * b.value);

    public static Lanes512 operator /(Lanes512 a, Lanes512 b) => new(a.value / b.value);

    public static Lanes512 operator -(Lanes512 a) => new(-a.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Fma(Lanes512 a, Lanes512 b, Lanes512 c) =>
        new(Vector512.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 ExactFma(Lanes512 a, Lanes512 b, Lanes512 c) =>
        new(Vector512.FusedMultiplyAdd(a.value, b.value, c.value));

    public static Lanes512 Min(Lanes512 a, Lanes512 b) => new(Vector512.MinNative(a.value, b.value));

    public static Lanes512 AtMost(Lanes512 a, Lanes512 b) =>
        new(Vector512.LessThanOrEqual(a.value, b.value) & Vector512<double>.One);

    public static Lanes512 Apply(Elementary function, Lanes512 x) =>
        function == Elementary.Sqrt ? new(Vector512.Sqrt(x.value)) : Lanes.Apply<Lanes512, Real64>(function, x);

    public static Lanes512 Pow(Lanes512 x, Lanes512 exponent) => Lanes.Pow<Lanes512, Real64>(x, exponent);

    public static Lanes512 Chain(Lanes512 a, Lanes512 b) =>
        new(Vector512.AndNot(a.value * b.value, Vector512.IsZero(a.value) | Vector512.IsZero(b.value)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 WhereFinite(Lanes512 x, Lanes512 other) =>
        new(x.value & Vector512.IsZero(other.value - other.value));

    public static Lanes512 Broadcast(Real64 x) => x.Leading;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Load(ref Real64 source) =>
        new(Vector512.LoadUnsafe(ref Unsafe.As<Real64, double>(ref source)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Lanes512 x, ref Real64 target) =>
        x.value.StoreUnsafe(ref Unsafe.As<Real64, double>(ref target));

    public static Real64 Sum(Lanes512 x) => Vector512.Sum(x.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Lanes512 Even, Lanes512 Odd) Transpose(Lanes512 a, Lanes512 b)
    {
        var odd = Vector512.Create(0L, -1, 0, -1, 0, -1, 0, -1).AsDouble();
        var swap = Vector512.Create(1L, 0, 3, 2, 5, 4, 7, 6);
        return (
            new(Vector512.ConditionalSelect(odd, Vector512.Shuffle(b.value, swap), a.value)),
            new(Vector512.ConditionalSelect(odd, b.value, Vector512.Shuffle(a.value, swap)))
        );
    }
}
