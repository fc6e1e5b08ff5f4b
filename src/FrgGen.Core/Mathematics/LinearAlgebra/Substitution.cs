using System.Runtime.CompilerServices;

namespace FrgGen.Mathematics;

/// <summary>
/// Forward substitution with one banded triangular factor: step k may swap two values, and then adds multiples of the
/// k-th to those after it.
/// </summary>
/// <remarks>
/// Each step waits for the one before, and a value that passes through memory waits longest. So four steps share one
/// pass, and vectors keep to fixed places, since one is loaded at once only from where one was stored.
/// </remarks>
internal sealed class Substitution<T, TLanes>
    where T : unmanaged, IReal<T>, IArithmetic<T>
    where TLanes : unmanaged, ILanes<TLanes, T>
{
    // So many columns are applied in one pass over the vector.
    private const int Group = 4;

    private readonly int size;
    private readonly int stride;

    // Each step's multipliers between zeros, from the vector that holds the first value of its group.
    private readonly AlignedBuffer<T> columns;
    private readonly int[] pivots;

    // For each group, the index past the last value that it changes, and whether any of its steps swaps.
    private readonly (int End, bool Swaps)[] groups;

    /// <param name="backend">The source of memory.</param>
    /// <param name="size">The number of steps.</param>
    /// <param name="band">The most multipliers of one step.</param>
    public Substitution(Backend<T> backend, int size, int band)
    {
        (this.size, stride) = (size, Lanes.Padded(Lanes.Widest + band));
        columns = backend.Buffer<T>(size * stride);
        (pivots, groups) = (new int[size], new (int, bool)[(size + Group - 1) / Group]);
    }

    /// <summary>Defines a step, and returns its multipliers to be filled. Steps are defined in their order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Step(int k, int pivot, int count)
    {
        pivots[k] = pivot;
        ref var group = ref groups[k / Group];
        if (k % Group == 0)
        {
            group = default;
        }

        group.End = Math.Max(group.End, k + 1 + count);
        group.Swaps |= pivot != k;

        var column = columns.Span.Slice(k * stride, stride);
        for (var i = 0; i < column.Length; i += TLanes.Count)
        {
            TLanes.Store(default, ref column[i]);
        }

        return column.Slice(k + 1 - VectorOf(k - (k % Group)), count);
    }

    /// <summary>Takes all steps in place. The values are padded to whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Span<T> values)
    {
        ref var x = ref values[..Lanes.Padded(size)][0];
        ref var multipliers = ref columns.Span[0];
        for (var k = 0; k < size; k += Group)
        {
            var (end, swaps) = groups[k / Group];
            var first = VectorOf(k);
            ref var column = ref Unsafe.Add(ref multipliers, k * stride);
            if (swaps || k + Group > size)
            {
                OneByOne(ref x, ref column, k, end);
            }
            else
            {
                Together(ref Unsafe.Add(ref x, first), ref column, stride, k - first, end - first);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int VectorOf(int index) => Lanes.VectorStart<TLanes, T>(index);

    /// <summary>The four steps whose own values start at some place in a stretch of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Together(ref T x, ref T column0, nint stride, nint place, nint length)
    {
        ref var column1 = ref Unsafe.Add(ref column0, stride);
        ref var column2 = ref Unsafe.Add(ref column1, stride);
        ref var column3 = ref Unsafe.Add(ref column2, stride);

        var x0 = Unsafe.Add(ref x, place);
        var x1 = T.Fma(x0, Unsafe.Add(ref column0, place + 1), Unsafe.Add(ref x, place + 1));
        var x2 = T.Fma(x0, Unsafe.Add(ref column0, place + 2), Unsafe.Add(ref x, place + 2));
        var x3 = T.Fma(x0, Unsafe.Add(ref column0, place + 3), Unsafe.Add(ref x, place + 3));
        x2 = T.Fma(x1, Unsafe.Add(ref column1, place + 2), x2);
        x3 = T.Fma(x1, Unsafe.Add(ref column1, place + 3), x3);
        x3 = T.Fma(x2, Unsafe.Add(ref column2, place + 3), x3);

        for (nint i = 0; i < length; i += TLanes.Count)
        {
            var sum = TLanes.Load(ref Unsafe.Add(ref x, i));
            sum = TLanes.Fma(TLanes.Broadcast(x0), TLanes.Load(ref Unsafe.Add(ref column0, i)), sum);
            sum = TLanes.Fma(TLanes.Broadcast(x1), TLanes.Load(ref Unsafe.Add(ref column1, i)), sum);
            sum = TLanes.Fma(TLanes.Broadcast(x2), TLanes.Load(ref Unsafe.Add(ref column2, i)), sum);
            sum = TLanes.Fma(TLanes.Broadcast(x3), TLanes.Load(ref Unsafe.Add(ref column3, i)), sum);
            TLanes.Store(sum, ref Unsafe.Add(ref x, i));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OneByOne(ref T x, ref T column, int start, int end)
    {
        var first = VectorOf(start);
        for (var k = start; k < Math.Min(start + Group, size); k++, column = ref Unsafe.Add(ref column, stride))
        {
            var value = Unsafe.Add(ref x, pivots[k]);
            if (pivots[k] != k)
            {
                (Unsafe.Add(ref x, pivots[k]), Unsafe.Add(ref x, k)) = (Unsafe.Add(ref x, k), value);
            }

            Lanes.AddScaled<TLanes, T>(ref Unsafe.Add(ref x, first), value, ref column, end - first);
        }
    }
}
