using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FrgGen.Mathematics;

/// <summary>
/// Two doubles. .NET has no public interface over its vector types, so each width needs its own wrapper.
/// </summary>
internal readonly struct Lanes128(Vector128<double> value) : IWords<Lanes128>
{
    private readonly Vector128<double> value = value;

    public static int Count => Vector128<double>.Count;

    public static implicit operator Lanes128(double x) => new(Vector128.Create(x));

    public static Lanes128 operator +(Lanes128 a, Lanes128 b) => new(a.value + b.value);

    public static Lanes128 operator -(Lanes128 a, Lanes128 b) => new(a.value - b.value);

    public static Lanes128 operator *(Lanes128 a, Lanes128 b) => new(a.value * b.value);

    public static Lanes128 operator /(Lanes128 a, Lanes128 b) => new(a.value / b.value);

    public static Lanes128 operator -(Lanes128 a) => new(-a.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Fma(Lanes128 a, Lanes128 b, Lanes128 c) =>
        new(Vector128.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 ExactFma(Lanes128 a, Lanes128 b, Lanes128 c) =>
        new(Vector128.FusedMultiplyAdd(a.value, b.value, c.value));

    public static Lanes128 Min(Lanes128 a, Lanes128 b) => new(Vector128.MinNative(a.value, b.value));

    public static Lanes128 AtMost(Lanes128 a, Lanes128 b) =>
        new(Vector128.LessThanOrEqual(a.value, b.value) & Vector128<double>.One);

    public static Lanes128 Apply(Elementary function, Lanes128 x) =>
        function == Elementary.Sqrt ? new(Vector128.Sqrt(x.value)) : Lanes.Apply<Lanes128, Real64>(function, x);

    public static Lanes128 Pow(Lanes128 x, Lanes128 exponent) => Lanes.Pow<Lanes128, Real64>(x, exponent);

    public static Lanes128 Chain(Lanes128 a, Lanes128 b) =>
        new(Vector128.AndNot(a.value * b.value, Vector128.IsZero(a.value) | Vector128.IsZero(b.value)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 WhereFinite(Lanes128 x, Lanes128 other) =>
        new(x.value & Vector128.IsZero(other.value - other.value));

    public static Lanes128 Broadcast(Real64 x) => x.Leading;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Load(ref Real64 source) =>
        new(Vector128.LoadUnsafe(ref Unsafe.As<Real64, double>(ref source)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Lanes128 x, ref Real64 target) =>
        x.value.StoreUnsafe(ref Unsafe.As<Real64, double>(ref target));

    public static Real64 Sum(Lanes128 x) => Vector128.Sum(x.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Lanes128 Even, Lanes128 Odd) Transpose(Lanes128 a, Lanes128 b)
    {
        var odd = Vector128.Create(0L, -1).AsDouble();
        var swap = Vector128.Create(1L, 0);
        return (
            new(Vector128.ConditionalSelect(odd, Vector128.Shuffle(b.value, swap), a.value)),
            new(Vector128.ConditionalSelect(odd, b.value, Vector128.Shuffle(a.value, swap)))
        );
    }
}
