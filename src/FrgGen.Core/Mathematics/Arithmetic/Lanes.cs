using System.Runtime.CompilerServices;

namespace FrgGen.Mathematics;

/// <summary>Loops over lanes and arrays that every width and precision shares.</summary>
internal static class Lanes
{
    /// <summary>
    /// The most scalars in any lane type. Arrays that are read by whole vectors have this many to spare.
    /// </summary>
    public const int Widest = 8;

    public static int Padded(int length) => (length + Widest - 1) / Widest * Widest;

    /// <summary>The index at which the vector starts that holds a given one. Lanes count in powers of two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int VectorStart<TLanes, T>(int index)
        where TLanes : unmanaged, ILanes<TLanes, T>
        where T : unmanaged => index & -TLanes.Count;

    public static TLanes Apply<TLanes, T>(Elementary function, TLanes x)
        where TLanes : unmanaged, ILanes<TLanes, T>
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        Span<T> values = stackalloc T[Widest];
        TLanes.Store(x, ref values[0]);
        for (var lane = 0; lane < TLanes.Count; lane++)
        {
            values[lane] = T.Apply(function, values[lane]);
        }

        return TLanes.Load(ref values[0]);
    }

    public static TLanes Pow<TLanes, T>(TLanes x, TLanes exponent)
        where TLanes : unmanaged, ILanes<TLanes, T>
        where T : unmanaged, IReal<T>, IArithmetic<T> => Combine<TLanes, T>(x, exponent, static (a, b) => T.Pow(a, b));

    /// <summary>Applies a function of two scalars in each lane.</summary>
    public static TLanes Combine<TLanes, T>(TLanes a, TLanes b, Func<T, T, T> function)
        where TLanes : unmanaged, ILanes<TLanes, T>
        where T : unmanaged
    {
        Span<T> values = stackalloc T[2 * Widest];
        TLanes.Store(a, ref values[0]);
        TLanes.Store(b, ref values[Widest]);
        for (var lane = 0; lane < TLanes.Count; lane++)
        {
            values[lane] = function(values[lane], values[Widest + lane]);
        }

        return TLanes.Load(ref values[0]);
    }

    /// <summary>target += factor × source, over a length that is rounded up to whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled<TLanes, T>(ref T target, T factor, ref T source, int length)
        where TLanes : unmanaged, ILanes<TLanes, T>
        where T : unmanaged
    {
        var scale = TLanes.Broadcast(factor);
        for (nint i = 0; i < length; i += TLanes.Count)
        {
            TLanes.Store(
                TLanes.Fma(
                    scale,
                    TLanes.Load(ref Unsafe.Add(ref source, i)),
                    TLanes.Load(ref Unsafe.Add(ref target, i))
                ),
                ref Unsafe.Add(ref target, i)
            );
        }
    }

    /// <summary>Exchanges two stretches, over a length that is rounded up to whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Swap<TLanes, T>(ref T a, ref T b, int length)
        where TLanes : unmanaged, ILanes<TLanes, T>
        where T : unmanaged
    {
        for (nint i = 0; i < length; i += TLanes.Count)
        {
            var kept = TLanes.Load(ref Unsafe.Add(ref a, i));
            TLanes.Store(TLanes.Load(ref Unsafe.Add(ref b, i)), ref Unsafe.Add(ref a, i));
            TLanes.Store(kept, ref Unsafe.Add(ref b, i));
        }
    }

    /// <summary>Σ a b, over a length that is rounded up to whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Dot<TLanes, T>(ref T a, ref T b, int length)
        where TLanes : unmanaged, ILanes<TLanes, T>
        where T : unmanaged
    {
        TLanes even = default,
            odd = default;
        nint i = 0;
        for (; i + TLanes.Count < length; i += 2 * TLanes.Count)
        {
            even = TLanes.Fma(TLanes.Load(ref Unsafe.Add(ref a, i)), TLanes.Load(ref Unsafe.Add(ref b, i)), even);
            odd = TLanes.Fma(
                TLanes.Load(ref Unsafe.Add(ref a, i + TLanes.Count)),
                TLanes.Load(ref Unsafe.Add(ref b, i + TLanes.Count)),
                odd
            );
        }

        if (i < length)
        {
            even = TLanes.Fma(TLanes.Load(ref Unsafe.Add(ref a, i)), TLanes.Load(ref Unsafe.Add(ref b, i)), even);
        }

        return TLanes.Sum(even + odd);
    }
}
