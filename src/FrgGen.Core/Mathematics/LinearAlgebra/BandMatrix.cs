using System.Runtime.CompilerServices;

namespace FrgGen.Mathematics;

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
        backend.Create(new Factory(backend, size, band));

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

    private sealed class Factory(Backend<T> backend, int size, int band) : ILaneFactory<T, BandMatrix<T>>
    {
        public BandMatrix<T> Create<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes, T> =>
            size >= SmallestBlocked && band >= size - 1
                ? new DenseMatrix<T, TLanes>(backend, size)
                : new BandMatrix<T, TLanes>(backend, size, band);
    }
}

internal sealed class BandMatrix<T, TLanes> : BandMatrix<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
    where TLanes : unmanaged, ILanes<TLanes, T>
{
    // The diagonal stays the pivot unless another entry is this many times larger. That saves swaps and fill, and
    // bounds the growth nearly as well.
    private const double PivotThreshold = 4;

    private readonly int size;
    private readonly int band;
    private readonly int stride;
    private readonly AlignedBuffer<T> rows;

    // Where column 0 of each row would be stored.
    private readonly int[] origins;
    private readonly int[] firsts;
    private readonly int[] ends;

    // The factors. The upper one has a unit diagonal too, and takes the unknowns in reverse order.
    private readonly Substitution<T, TLanes> lower;
    private readonly Substitution<T, TLanes> upper;

    // The inverse of each pivot.
    private readonly T[] reciprocals;

    // The right-hand side on its way through each factor.
    private readonly AlignedBuffer<T> forward;
    private readonly AlignedBuffer<T> backward;

    /// <param name="backend">The source of memory.</param>
    /// <param name="size">The number of rows.</param>
    /// <param name="band">The most entries in a row, less one. They include the diagonal.</param>
    public BandMatrix(Backend<T> backend, int size, int band)
    {
        // A row is combined only with those that start at or before its diagonal, and these end within a band of it:
        // pivoting widens nothing. All rows are cut into vectors at the same columns, and end in zeros.
        (this.size, this.band) = (size, Math.Min(band, size - 1));
        stride = Lanes.Padded(Math.Min(size, (2 * band) + TLanes.Count));
        rows = backend.Buffer<T>(size * stride);
        origins = new int[size];
        for (var row = 0; row < size; row++)
        {
            origins[row] = (row * stride) - Lanes.VectorStart<TLanes, T>(Math.Max(0, row - band));
        }

        (firsts, ends, reciprocals) = (new int[size], new int[size], new T[size]);
        (lower, upper) = (new(backend, size, this.band), new(backend, size, this.band));
        (forward, backward) = (new(Lanes.Padded(size)), new(Lanes.Padded(size)));
    }

    public override Span<T> Row(int row, int first, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Math.Max(row - first, count - 1), band);
        rows.Span.Slice(row * stride, stride).Clear();
        (firsts[row], ends[row]) = (first, first + count);
        return rows.Span.Slice(origins[row] + first, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Factor()
    {
        ref var entries = ref rows.Span[0];
        for (int k = 0, last = 0; k < size; k++)
        {
            while (last + 1 < size && (last < k || firsts[last + 1] <= k))
            {
                last++;
            }

            var (pivot, largest) = (k, PivotThreshold * Real.Abs(Unsafe.Add(ref entries, origins[k] + k)));
            for (var row = k + 1; row <= last; row++)
            {
                var magnitude = Real.Abs(Unsafe.Add(ref entries, origins[row] + k));
                if (magnitude > largest)
                {
                    (pivot, largest) = (row, magnitude);
                }
            }

            if (largest is not (> 1e-300 and < 1e300))
            {
                return false;
            }

            if (pivot != k)
            {
                Swap(ref entries, k, pivot);
            }

            Eliminate(ref entries, k, lower.Step(k, pivot, last - k));
        }

        CollectUpper(ref entries);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Solve(Span<T> values)
    {
        var x = forward.Span;
        var reversed = backward.Span;
        values[..size].CopyTo(x);
        lower.Apply(x);
        Reverse(x, reciprocals, reversed);
        upper.Apply(reversed);
        Reverse(reversed, factors: null, values);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reverse(Span<T> source, T[]? factors, Span<T> target)
    {
        ref var to = ref target[size - 1];
        source = source[..size];
        for (var k = 0; k < source.Length; k++)
        {
            Unsafe.Subtract(ref to, k) = factors is null ? source[k] : source[k] * factors[k];
        }
    }

    /// <summary>
    /// Clears a column below the diagonal. Whole vectors also change entries to the left of it, which are not read
    /// again.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Eliminate(ref T entries, int k, Span<T> multipliers)
    {
        var (start, end) = (Lanes.VectorStart<TLanes, T>(k + 1), ends[k]);
        ref var top = ref Unsafe.Add(ref entries, origins[k]);
        reciprocals[k] = 1 / Unsafe.Add(ref top, k);
        var factor = -reciprocals[k];
        for (var i = 0; i < multipliers.Length; i++)
        {
            ref var row = ref Unsafe.Add(ref entries, origins[k + 1 + i]);
            var multiplier = multipliers[i] = Unsafe.Add(ref row, k) * factor;
            if (multiplier.Leading != 0)
            {
                Lanes.AddScaled<TLanes, T>(
                    ref Unsafe.Add(ref row, start),
                    multiplier,
                    ref Unsafe.Add(ref top, start),
                    end - start
                );
                ends[k + 1 + i] = Math.Max(ends[k + 1 + i], end);
            }
        }
    }

    /// <summary>Reads the eliminated rows by columns, from the last one back and from the diagonal up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CollectUpper(ref T entries)
    {
        // From here on a row's end is the furthest of any up to it, so that a column's top only ever rises.
        for (var row = 1; row < size; row++)
        {
            ends[row] = Math.Max(ends[row], ends[row - 1]);
        }

        for (int column = size - 1, top = column; column >= 0; column--)
        {
            while (top > 0 && (top > column || ends[top - 1] > column))
            {
                top--;
            }

            var step = size - 1 - column;
            var multipliers = upper.Step(step, pivot: step, column - top);
            for (int i = 0, row = column - 1; i < multipliers.Length; i++, row--)
            {
                multipliers[i] = -Unsafe.Add(ref entries, origins[row] + column) * reciprocals[row];
            }
        }
    }

    private void Swap(ref T entries, int k, int pivot)
    {
        var start = Lanes.VectorStart<TLanes, T>(k);
        Lanes.Swap<TLanes, T>(
            ref Unsafe.Add(ref entries, origins[k] + start),
            ref Unsafe.Add(ref entries, origins[pivot] + start),
            Math.Max(ends[k], ends[pivot]) - start
        );
        (ends[k], ends[pivot]) = (ends[pivot], ends[k]);
    }
}
