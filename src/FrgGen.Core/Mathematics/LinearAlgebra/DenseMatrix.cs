using System.Runtime.CompilerServices;

namespace FrgGen.Mathematics;

/// <summary>
/// The LU factorization of a band as wide as a large matrix. It eliminates a panel of columns at a time, and then
/// updates the rest in one pass. Column by column, the whole matrix would pass through the cache once for each.
/// </summary>
internal sealed class DenseMatrix<T, TLanes>(Backend<T> backend, int size) : BandMatrix<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
    where TLanes : unmanaged, ILanes<TLanes, T>, IArithmetic<TLanes>
{
    // A wide panel pays only once the matrix outgrows the second cache.
    private static int PanelFor(int size) => size < 200 ? 8 : 48;

    // Rows start on cache lines, and have room for a tile past their end.
    private static int StrideFor(int size) => Lanes.Padded(size + TileColumns);

    // A tile of four rows and two vectors fills the registers. The spare rows and columns hold zeros, so that tiles may
    // run past the end.
    private const int TileRows = 4;
    private static readonly int TileColumns = 2 * TLanes.Count;

    private readonly int stride = StrideFor(size);
    private readonly AlignedBuffer<T> entries = backend.Buffer<T>((size + TileRows) * StrideFor(size));
    private readonly int panelWidth = PanelFor(size);
    private readonly T[] panelRows = new T[PanelFor(size) * (size + TileColumns)];
    private readonly T[] top = new T[PanelFor(size) + TLanes.Count];

    // Minus the inverse of each pivot.
    private readonly T[] reciprocals = new T[size];
    private readonly T[] work = new T[size + (2 * TLanes.Count)];
    private readonly int[] pivots = new int[size];

    public override Span<T> Row(int row, int first, int count)
    {
        entries.Span.Slice(row * stride, stride).Clear();
        return entries.Span.Slice((row * stride) + first, count);
    }

    public override bool Factor()
    {
        entries.Span[(size * stride)..].Clear();
        for (var start = 0; start < size; start += panelWidth)
        {
            var end = Math.Min(size, start + panelWidth);
            if (!FactorPanel(start, end))
            {
                return false;
            }

            FinishPanelRows(start, end);
            UpdateRest(start, end);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Solve(Span<T> values)
    {
        values[..size].CopyTo(work);
        for (var k = 0; k < size; k++)
        {
            (work[k], work[pivots[k]]) = (work[pivots[k]], work[k]);
        }

        // The lower triangle holds the multipliers with their signs changed. A vector that holds a value just written
        // waits for the cache, so the values of a row's own vector are taken one by one.
        ref var x = ref work[0];
        for (var k = 0; k < size; k++)
        {
            ref var row = ref At(k, 0);
            var own = k - (k % TLanes.Count);
            var sum = Unsafe.Add(ref x, k) + Lanes.Dot<TLanes, T>(ref row, ref x, own);
            for (var j = own; j < k; j++)
            {
                sum = T.Fma(Unsafe.Add(ref row, j), Unsafe.Add(ref x, j), sum);
            }

            Unsafe.Add(ref x, k) = sum;
        }

        for (var k = size - 1; k >= 0; k--)
        {
            ref var row = ref At(k, 0);
            var next = k - (k % TLanes.Count) + TLanes.Count;
            var sum =
                Lanes.Dot<TLanes, T>(ref Unsafe.Add(ref row, next), ref Unsafe.Add(ref x, next), size - next)
                - Unsafe.Add(ref x, k);
            for (var j = next - 1; j > k; j--)
            {
                sum = T.Fma(Unsafe.Add(ref row, j), Unsafe.Add(ref x, j), sum);
            }

            Unsafe.Add(ref x, k) = sum * reciprocals[k];
        }

        work.AsSpan(0, size).CopyTo(values);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(ref TLanes left, ref TLanes right, T multiplier, TLanes first, TLanes second)
    {
        var factor = TLanes.Broadcast(multiplier);
        left = TLanes.Fma(factor, first, left);
        right = TLanes.Fma(factor, second, right);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTo(ref T target, TLanes left, TLanes right)
    {
        ref var next = ref Unsafe.Add(ref target, TLanes.Count);
        TLanes.Store(TLanes.Load(ref target) + left, ref target);
        TLanes.Store(TLanes.Load(ref next) + right, ref next);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void UpdateTile(ref T target, ref T multipliers, ref T panel, nint stride, nint depth)
    {
        TLanes left0 = default,
            right0 = default,
            left1 = default,
            right1 = default,
            left2 = default,
            right2 = default,
            left3 = default,
            right3 = default;
        for (nint k = 0; k < depth; k++)
        {
            var first = TLanes.Load(ref Unsafe.Add(ref panel, 2 * k * TLanes.Count));
            var second = TLanes.Load(ref Unsafe.Add(ref panel, ((2 * k) + 1) * TLanes.Count));
            Accumulate(ref left0, ref right0, Unsafe.Add(ref multipliers, k), first, second);
            Accumulate(ref left1, ref right1, Unsafe.Add(ref multipliers, stride + k), first, second);
            Accumulate(ref left2, ref right2, Unsafe.Add(ref multipliers, (2 * stride) + k), first, second);
            Accumulate(ref left3, ref right3, Unsafe.Add(ref multipliers, (3 * stride) + k), first, second);
        }

        AddTo(ref target, left0, right0);
        AddTo(ref Unsafe.Add(ref target, stride), left1, right1);
        AddTo(ref Unsafe.Add(ref target, 2 * stride), left2, right2);
        AddTo(ref Unsafe.Add(ref target, 3 * stride), left3, right3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref T At(int row, int column) => ref entries.Span[(row * stride) + column];

    /// <summary>Gaussian elimination with row pivoting, within the panel's own columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FactorPanel(int start, int end)
    {
        for (var k = start; k < end; k++)
        {
            var (pivot, largest) = (k, 0.0);
            ref var entry = ref At(k, k);
            for (var row = k; row < size; row++, entry = ref Unsafe.Add(ref entry, stride))
            {
                if (Real.Abs(entry) > largest)
                {
                    (pivot, largest) = (row, Real.Abs(entry));
                }
            }

            if (largest is not (> 1e-300 and < 1e300))
            {
                return false;
            }

            pivots[k] = pivot;
            if (pivot != k)
            {
                Lanes.Swap<TLanes, T>(ref At(k, 0), ref At(pivot, 0), size);
            }

            // The copy ends in zeros, so that no vector changes a column past the panel.
            Array.Clear(top);
            entries.Span.Slice((k * stride) + k + 1, end - k - 1).CopyTo(top);
            var reciprocal = reciprocals[k] = -1 / At(k, k);
            ref var pivotRow = ref top[0];
            entry = ref At(k + 1, k);
            for (var row = k + 1; row < size; row++, entry = ref Unsafe.Add(ref entry, stride))
            {
                Lanes.AddScaled<TLanes, T>(
                    ref Unsafe.Add(ref entry, 1),
                    entry *= reciprocal,
                    ref pivotRow,
                    end - k - 1
                );
            }
        }

        return true;
    }

    /// <summary>Eliminates in the panel's own rows, to the right of it, and packs those tile by tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FinishPanelRows(int start, int end)
    {
        for (var row = start; row < end; row++)
        {
            for (var above = start; above < row; above++)
            {
                Lanes.AddScaled<TLanes, T>(ref At(row, end), At(row, above), ref At(above, end), size - end);
            }

            for (var column = end; column < size; column += TileColumns)
            {
                entries
                    .Span.Slice((row * stride) + column, TileColumns)
                    .CopyTo(panelRows.AsSpan(((column - end) * panelWidth) + ((row - start) * TileColumns)));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateRest(int start, int end)
    {
        // So many columns of the packed rows stay in the second cache.
        const int Strip = 512;
        for (var left = end; left < size; left += Strip)
        {
            for (var row = end; row < size; row += TileRows)
            {
                for (var column = left; column < Math.Min(size, left + Strip); column += TileColumns)
                {
                    UpdateTile(
                        ref At(row, column),
                        ref At(row, start),
                        ref panelRows[(column - end) * panelWidth],
                        stride,
                        end - start
                    );
                }
            }
        }
    }
}
