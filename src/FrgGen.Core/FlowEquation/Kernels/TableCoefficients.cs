using System.Runtime.CompilerServices;

namespace FrgGen.FlowEquation;

/// <summary>The coefficients of a table, each Σ numerator × (1 or N) / (d (d+2) …) over a denominator.</summary>
/// <param name="words">For each its denominator, and then its numerators.</param>
/// <param name="lengths">For each the number of its numerators.</param>
/// <param name="count">How many of them, from the first, are in use.</param>
internal sealed class TableCoefficients(List<DoubleDouble> words, int[] lengths, int count)
{
    private object? last;

    public TableCoefficients First(int used) => new(words, lengths, used);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T[] At<T>(T d, T n)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        if (last is Evaluated<T> known && known.D == d.Widened && known.N == n.Widened)
        {
            return known.Values;
        }

        var basis = new T[lengths.Max()];
        for (var i = 0; i < basis.Length; i++)
        {
            basis[i] =
                i == 0 ? 1
                : i % 2 == 1 ? basis[i - 1] * n
                : basis[i - 2] / (d + (i - 2));
        }

        var values = new T[count];
        for (int c = 0, at = 0; c < count; at += 1 + lengths[c++])
        {
            T sum = 0;
            for (var i = 0; i < lengths[c]; i++)
            {
                sum = T.Fma(T.From(words[at + 1 + i]), basis[i], sum);
            }

            values[c] = sum / T.From(words[at]);
        }

        last = new Evaluated<T>(d.Widened, n.Widened, values);
        return values;
    }

    private sealed record Evaluated<T>(DoubleDouble D, DoubleDouble N, T[] Values);
}
