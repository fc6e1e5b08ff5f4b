using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FrgGen.Arithmetic;

namespace FrgGen.LinearAlgebra;

/// <summary>
/// A banded matrix and its LU factorization with row pivoting. Each row keeps its own first and last column, so that
/// the few wide rows at a grid's borders do not widen all others. A dense matrix is the case of a band as wide as the
/// matrix.
/// </summary>
internal abstract class BandMatrix<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    // From this size on a dense matrix gains from being eliminated by panels.
    private const int SmallestBlocked = 40;

    public static BandMatrix<T> Create(Backend<T> backend, int size, int band) =>
        backend.Create(new Factory(size, band));

    /// <summary>
    /// Sets a row to zero, and returns its entries from a first column on. First columns must not decrease with the
    /// row.
    /// </summary>
    public abstract Span<T> Row(int row, int first, int count);

    /// <summary>
    /// False if the matrix is singular or not finite. Every row must have been set since the last call.
    /// </summary>
    public abstract bool Factor();

    /// <summary>Overwrites a right-hand side with the solution.</summary>
    public abstract void Solve(Span<T> values);

    private sealed class Factory(int size, int band) : ILaneFactory<T, BandMatrix<T>>
    {
        public BandMatrix<T> Create<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes, T> =>
            size >= SmallestBlocked && band >= size - 1
                ? new DenseMatrix<T, TLanes>(size)
                : new BandMatrix<T, TLanes>(size, band);
    }
}

internal sealed class BandMatrix<T, TLanes> : BandMatrix<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
    where TLanes : unmanaged, ILanes<TLanes, T>
{
    // The diagonal stays the pivot unless another entry is this many times larger. That saves swaps and fill, and
    // bounds the growth nearly as well.
    private const double PivotThreshold = 4;

    private const int Near = 4;

    private readonly int size;
    private readonly int band;
    private readonly int stride;
    private readonly int lowerStride;
    private readonly T[] upper;
    private readonly T[] lower;

    // Minus the inverse of each pivot.
    private readonly T[] reciprocals;
    private readonly T[] work;
    private readonly int[] firsts;
    private readonly int[] ends;
    private readonly int[] pivots;
    private readonly int[] below;

    /// <param name="size">The number of rows.</param>
    /// <param name="band">The most entries in a row, less one. They include the diagonal.</param>
    public BandMatrix(int size, int band)
    {
        // A row is combined only with those that start at or before its diagonal, and these end within a band of it:
        // pivoting widens nothing. Rows end in zeros, so that vectors may run past their last entry.
        (this.size, this.band) = (size, Math.Min(band, size - 1));
        stride = Math.Min(size, (2 * band) + 1) + Math.Max(Near, TLanes.Count - 1);
        lowerStride = this.band + (2 * TLanes.Count);
        (upper, lower) = (
            GC.AllocateUninitializedArray<T>(size * stride),
            GC.AllocateUninitializedArray<T>(size * lowerStride)
        );
        (reciprocals, work) = (new T[size], new T[size + Near + (2 * TLanes.Count)]);
        (firsts, ends, pivots, below) = (new int[size], new int[size], new int[size], new int[size]);
    }

    public override Span<T> Row(int row, int first, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Math.Max(row - first, count - 1), band);
        upper.AsSpan(row * stride, stride).Clear();
        (firsts[row], ends[row]) = (first, first + count);
        return upper.AsSpan(Origin(row) + first, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Factor()
    {
        ref var entries = ref MemoryMarshal.GetArrayDataReference(upper);
        for (int k = 0, last = 0; k < size; k++)
        {
            while (last + 1 < size && (last < k || firsts[last + 1] <= k))
            {
                last++;
            }

            var (pivot, largest) = (k, PivotThreshold * Real.Abs(Unsafe.Add(ref entries, Origin(k) + k)));
            for (var row = k + 1; row <= last; row++)
            {
                var magnitude = Real.Abs(Unsafe.Add(ref entries, Origin(row) + k));
                if (magnitude > largest)
                {
                    (pivot, largest) = (row, magnitude);
                }
            }

            if (largest is not (> 1e-300 and < 1e300))
            {
                return false;
            }

            (pivots[k], below[k]) = (pivot, last - k);
            ref var top = ref Unsafe.Add(ref entries, Origin(k) + k);
            if (pivot != k)
            {
                Swap(ref top, ref Unsafe.Add(ref entries, Origin(pivot) + k), Math.Max(ends[k], ends[pivot]) - k);
                (ends[k], ends[pivot]) = (ends[pivot], ends[k]);
            }

            var reciprocal = reciprocals[k] = -1 / top;
            var end = ends[k];
            // The multipliers are stored as whole vectors of the solution will meet them, with zeros on both sides.
            var multipliers = lower.AsSpan((k * lowerStride) + ((k + 1) % TLanes.Count), last - k + TLanes.Count);
            TLanes.Store(default, ref lower[k * lowerStride]);
            TLanes.Store(default, ref multipliers[last - k]);
            for (var row = k + 1; row <= last; row++)
            {
                ref var entry = ref Unsafe.Add(ref entries, Origin(row) + k);
                var multiplier = multipliers[row - k - 1] = entry * reciprocal;
                if (multiplier.Leading != 0)
                {
                    Lanes.AddScaled<TLanes, T>(
                        ref Unsafe.Add(ref entry, 1),
                        multiplier,
                        ref Unsafe.Add(ref top, 1),
                        end - k - 1
                    );
                    ends[row] = Math.Max(ends[row], end);
                }
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Solve(Span<T> values)
    {
        var x = work.AsSpan();
        values[..size].CopyTo(x);
        x[size..].Clear();
        Forward(ref x[0]);
        Backward(ref x[0]);
        x[..size].CopyTo(values);
    }

    /// <summary>
    /// A vector is loaded at once only from where one was stored, so the updates keep to fixed places.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Forward(ref T x)
    {
        ref var multipliers = ref lower[0];
        for (var k = 0; k < pivots.Length; k++, multipliers = ref Unsafe.Add(ref multipliers, lowerStride))
        {
            var value = Unsafe.Add(ref x, pivots[k]);
            if (pivots[k] != k)
            {
                (Unsafe.Add(ref x, pivots[k]), Unsafe.Add(ref x, k)) = (Unsafe.Add(ref x, k), value);
            }

            var lead = (k + 1) & (TLanes.Count - 1);
            Lanes.AddScaled<TLanes, T>(ref Unsafe.Add(ref x, k + 1 - lead), value, ref multipliers, lead + below[k]);
        }
    }

    /// <summary>
    /// A vector that holds a value just written waits for the cache, so the nearest four values stay in registers. Rows
    /// end in zeros.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Backward(ref T x)
    {
        T first = 0,
            second = 0,
            third = 0,
            fourth = 0;
        for (var k = size - 1; k >= 0; k--)
        {
            ref var row = ref upper[Origin(k) + k];
            ref var known = ref Unsafe.Add(ref x, k);
            var far = Lanes.Dot<TLanes, T>(
                ref Unsafe.Add(ref row, Near + 1),
                ref Unsafe.Add(ref known, Near + 1),
                ends[k] - k - 1 - Near
            );
            var sum = T.Fma(Unsafe.Add(ref row, 4), fourth, far - known);
            sum = T.Fma(Unsafe.Add(ref row, 2), second, T.Fma(Unsafe.Add(ref row, 3), third, sum));
            known = T.Fma(Unsafe.Add(ref row, 1), first, sum) * reciprocals[k];
            (first, second, third, fourth) = (known, first, second, third);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Swap(ref T a, ref T b, int length)
    {
        for (var i = 0; i < length; i += TLanes.Count)
        {
            var kept = TLanes.Load(ref Unsafe.Add(ref a, i));
            TLanes.Store(TLanes.Load(ref Unsafe.Add(ref b, i)), ref Unsafe.Add(ref a, i));
            TLanes.Store(kept, ref Unsafe.Add(ref b, i));
        }
    }

    /// <summary>Where column 0 of a row would be stored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Origin(int row) => (row * stride) - Math.Max(0, row - band);
}
