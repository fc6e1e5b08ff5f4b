using System.Numerics;
using System.Runtime.CompilerServices;

namespace FrgGen.Generators.Algebra;

/// <summary>
/// Arithmetic in whole numbers of either width: <see cref="long"/>, which throws on overflow, or
/// <see cref="BigInteger"/>. The JIT compiles each width apart, and drops the tests of the type and the boxes.
/// </summary>
internal static class Whole
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T From<T>(BigInteger value)
        where T : struct => typeof(T) == typeof(long) ? (T)(object)(long)value : (T)(object)value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static BigInteger Widen<T>(T value)
        where T : struct => typeof(T) == typeof(long) ? (long)(object)value : (BigInteger)(object)value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsZero<T>(T value)
        where T : struct => typeof(T) == typeof(long) ? (long)(object)value == 0 : ((BigInteger)(object)value).IsZero;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Plus<T>(T a, T b)
        where T : struct =>
        typeof(T) == typeof(long)
            ? (T)(object)checked((long)(object)a + (long)(object)b)
            : (T)(object)((BigInteger)(object)a + (BigInteger)(object)b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Times<T>(T a, T b)
        where T : struct =>
        typeof(T) == typeof(long)
            ? (T)(object)checked((long)(object)a * (long)(object)b)
            : (T)(object)((BigInteger)(object)a * (BigInteger)(object)b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Scaled<T>(T a, long factor)
        where T : struct =>
        typeof(T) == typeof(long)
            ? (T)(object)checked((long)(object)a * factor)
            : (T)(object)((BigInteger)(object)a * factor);

    /// <summary>A quotient that is known to be whole and to fit into 64 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Quotient<T>(T a, T b)
        where T : struct => typeof(T) == typeof(long) ? (long)(object)a / (long)(object)b : (long)(Widen(a) / Widen(b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T GreatestCommonDivisor<T>(T a, T b)
        where T : struct =>
        typeof(T) == typeof(long)
            ? (T)(object)Combinatorics.GreatestCommonDivisor((long)(object)a, (long)(object)b)
            : (T)(object)BigInteger.GreatestCommonDivisor(Widen(a), Widen(b));
}
