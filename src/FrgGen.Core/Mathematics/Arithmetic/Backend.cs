using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FrgGen.Mathematics;

/// <summary>
/// Makes something that is generic in the lane type, once a <see cref="Backend{T}"/> has chosen that type.
/// </summary>
internal interface ILaneFactory<T, out TResult>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    TResult Create<TLanes>()
        where TLanes : unmanaged, ILanes<TLanes, T>;
}

/// <summary>Vector operations for one scalar type. It hides the vector width, which is chosen at run time.</summary>
internal abstract class Backend<T>(Workspace? workspace)
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    public static int WidestBits =>
        Vector512.IsHardwareAccelerated ? 512
        : Vector256.IsHardwareAccelerated ? 256
        : 128;

    /// <summary>The backend for a width in bits; 0 is the widest that the processor has.</summary>
    public static Backend<T> For(int bits, Workspace? workspace = null) =>
        (bits != 0 ? bits : WidestBits) switch
        {
            512 => Of<Lanes512>(workspace),
            256 => Of<Lanes256>(workspace),
            _ => Of<Lanes128>(workspace),
        };

    /// <summary>Memory with arbitrary contents, which lasts as long as the backend's workspace, if it has one.</summary>
    public AlignedBuffer<TItem> Buffer<TItem>(int length)
        where TItem : unmanaged => workspace?.Lend<TItem>(length) ?? AlignedBuffer<TItem>.Uninitialized(length);

    public abstract TResult Create<TResult>(ILaneFactory<T, TResult> factory);

    /// <summary>Σ a b. Both lengths are the same multiple of <see cref="Lanes.Widest"/>.</summary>
    public abstract T Dot(Span<T> a, Span<T> b);

    /// <summary>target += factor × source. Both lengths are the same multiple of <see cref="Lanes.Widest"/>.</summary>
    public abstract void AddScaled(Span<T> target, T factor, Span<T> source);

    /// <summary>
    /// target = Σ factor × row, over rows that follow one another and are as long as the target, a multiple of
    /// <see cref="Lanes.Widest"/>.
    /// </summary>
    public abstract void Combine(Span<T> target, ReadOnlySpan<T> factors, Span<T> rows);

    /// <summary>
    /// Adds several such combinations of the same rows to a target in which they are interleaved. Each takes the next
    /// so many factors, as its count says. The rows are padded to a multiple of <see cref="Lanes.Widest"/>.
    /// </summary>
    public abstract void AddInterleaved(Span<T> target, int width, int[] counts, T[] factors, Span<T> rows);

    private static Backend<T> Of<TWords>(Workspace? workspace)
        where TWords : unmanaged, IWords<TWords> =>
        T.Precision == Precision.Double
            ? (Backend<T>)(object)new Backend<Real64, TWords>(workspace)
            : (Backend<T>)(object)new Backend<DoubleDouble, DoubleDoubleLanes<TWords>>(workspace);
}

internal sealed class Backend<T, TLanes>(Workspace? workspace) : Backend<T>(workspace)
    where T : unmanaged, IReal<T>, IArithmetic<T>
    where TLanes : unmanaged, ILanes<TLanes, T>
{
    public override TResult Create<TResult>(ILaneFactory<T, TResult> factory) => factory.Create<TLanes>();

    public override T Dot(Span<T> a, Span<T> b) => Lanes.Dot<TLanes, T>(ref a[0], ref b[..a.Length][0], a.Length);

    public override void Combine(Span<T> target, ReadOnlySpan<T> factors, Span<T> rows)
    {
        var length = target.Length;
        ref var first = ref rows[..(factors.Length * length)][0];
        var i = 0;

        // Four vectors at a time share each factor, and hide the latency of one sum.
        for (; i + (4 * TLanes.Count) <= length; i += 4 * TLanes.Count)
        {
            TLanes a = default,
                b = default,
                c = default,
                d = default;
            ref var entry = ref Unsafe.Add(ref first, i);
            foreach (var value in factors)
            {
                var factor = TLanes.Broadcast(value);
                a = TLanes.Fma(factor, TLanes.Load(ref entry), a);
                b = TLanes.Fma(factor, TLanes.Load(ref Unsafe.Add(ref entry, TLanes.Count)), b);
                c = TLanes.Fma(factor, TLanes.Load(ref Unsafe.Add(ref entry, 2 * TLanes.Count)), c);
                d = TLanes.Fma(factor, TLanes.Load(ref Unsafe.Add(ref entry, 3 * TLanes.Count)), d);
                entry = ref Unsafe.Add(ref entry, length);
            }

            TLanes.Store(a, ref target[i]);
            TLanes.Store(b, ref target[i + TLanes.Count]);
            TLanes.Store(c, ref target[i + (2 * TLanes.Count)]);
            TLanes.Store(d, ref target[i + (3 * TLanes.Count)]);
        }

        for (; i < length; i += TLanes.Count)
        {
            TLanes sum = default;
            for (var k = 0; k < factors.Length; k++)
            {
                sum = TLanes.Fma(
                    TLanes.Broadcast(factors[k]),
                    TLanes.Load(ref Unsafe.Add(ref first, i + (k * length))),
                    sum
                );
            }

            TLanes.Store(sum, ref target[i]);
        }
    }

    public override void AddInterleaved(Span<T> target, int width, int[] counts, T[] factors, Span<T> rows)
    {
        var padded = Lanes.Padded(width);
        ref var sums = ref target[..(width * counts.Length)][0];
        var used = 0;
        for (var place = 0; place < counts.Length; place++)
        {
            var own = factors.AsSpan(used, counts[place]);
            used += own.Length;
            ref var first = ref MemoryMarshal.GetReference(rows[..(own.Length * padded)]);
            for (var i = 0; i < width && !own.IsEmpty; i += TLanes.Count)
            {
                TLanes sum = default;
                for (var k = 0; k < own.Length; k++)
                {
                    var entries = TLanes.Load(ref Unsafe.Add(ref first, i + (k * padded)));
                    sum = TLanes.Fma(TLanes.Broadcast(own[k]), entries, sum);
                }

                // A vector is as large as its scalars, and so has room for them in their order.
                TLanes room = default;
                ref var scalar = ref Unsafe.As<TLanes, T>(ref room);
                TLanes.Store(sum, ref scalar);
                ref var entry = ref Unsafe.Add(ref sums, (i * counts.Length) + place);
                for (nint lane = 0, lanes = Math.Min(TLanes.Count, width - i); lane < lanes; lane++)
                {
                    Unsafe.Add(ref entry, lane * counts.Length) += Unsafe.Add(ref scalar, lane);
                }
            }
        }
    }

    public override void AddScaled(Span<T> target, T factor, Span<T> source) =>
        Lanes.AddScaled<TLanes, T>(ref target[0], factor, ref source[..target.Length][0], target.Length);
}
