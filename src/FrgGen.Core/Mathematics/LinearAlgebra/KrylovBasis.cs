using System.Numerics;

namespace FrgGen.Mathematics;

/// <summary>
/// Arnoldi's orthonormal basis for an operator, and the Hessenberg matrix that the operator becomes in it.
/// </summary>
internal sealed class KrylovBasis<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    private readonly Backend<T> backend;
    private readonly Action<T[]> apply;
    private readonly int length;
    private readonly T[] next;
    private readonly T[] projection;

    // The vectors, one after another.
    private AlignedBuffer<T> vectors;
    private readonly List<T[]> columns = [];

    /// <param name="backend">The vectorized operations.</param>
    /// <param name="apply">Applies the operator in place.</param>
    /// <param name="start">The first direction, padded with zeros to whole vectors.</param>
    public KrylovBasis(Backend<T> backend, Action<T[]> apply, T[] start)
    {
        (this.backend, this.apply, length) = (backend, apply, start.Length);
        (next, projection, vectors) = (new T[length], new T[length], new(length));
        Store(0, start, Real.Sqrt(backend.Dot(start, start)));
    }

    public int Count => columns.Count;

    public void Extend(int count)
    {
        var grown = backend.Buffer<T>((Math.Max(count, Count) + 1) * length);
        vectors.Span.CopyTo(grown.Span);
        vectors = grown;
        var overlaps = new T[count];
        while (Count < count)
        {
            Vector(Count).CopyTo(next);
            apply(next);
            var column = new T[Count + 2];

            // Gram-Schmidt twice: the first pass cancels most of the vector, and what is left of it is no longer
            // orthogonal.
            for (var pass = 0; pass < 2; pass++)
            {
                for (var i = 0; i <= Count; i++)
                {
                    column[i] += overlaps[i] = backend.Dot(Vector(i), next);
                }

                backend.Combine(projection, overlaps.AsSpan(0, Count + 1), vectors.Span);
                backend.AddScaled(next, -1, projection);
            }

            column[^1] = Real.Sqrt(backend.Dot(next, next));
            columns.Add(column);
            Store(Count, next, column[^1]);
        }
    }

    public List<ComplexDoubleDouble>? RitzValues()
    {
        var h = new T[Count * Count];
        for (var j = 0; j < Count; j++)
        {
            for (var i = 0; i < Math.Min(j + 2, Count); i++)
            {
                h[(i * Count) + j] = columns[j][i];
            }
        }

        var values = Hessenberg<T>.Eigenvalues(h, Count);
        return values is not null && values.TrueForAll(value => double.IsFinite(value.Rough.Magnitude)) ? values : null;
    }

    /// <summary>The norm of A v − θ v for the unit Ritz vector, relative to θ.</summary>
    public double Residual(Complex value) =>
        Real.Abs(columns[^1][^1]) * Coordinates(value)[^1].Magnitude / value.Magnitude;

    public Complex[] RitzVector(Complex value)
    {
        var coordinates = Coordinates(value);
        var (re, im) = (next, projection);
        backend.Combine(re, Array.ConvertAll(coordinates, entry => (T)entry.Real), vectors.Span);
        backend.Combine(
            im,
            value.Imaginary == 0 ? [0] : Array.ConvertAll(coordinates, entry => (T)entry.Imaginary),
            vectors.Span
        );
        var vector = new Complex[re.Length];
        for (var i = 0; i < vector.Length; i++)
        {
            vector[i] = new Complex(re[i].Leading, im[i].Leading);
        }

        return vector;
    }

    /// <summary>
    /// Solves the rows of (H − θ) x = 0 from the bottom up. A converged Ritz vector grows that way, which makes it
    /// stable.
    /// </summary>
    private Complex[] Coordinates(Complex value)
    {
        var (x, sums) = (new Complex[Count], new Complex[Count]);
        x[^1] = 1;
        for (var j = Count - 1; j > 0; j--)
        {
            var (column, known) = (columns[j], x[j]);
            for (var i = 0; i <= j; i++)
            {
                sums[i] += known * column[i].Leading;
            }

            x[j - 1] = ((value * known) - sums[j]) / columns[j - 1][j].Leading;
            if (Math.Abs(x[j - 1].Real) + Math.Abs(x[j - 1].Imaginary) > 1e100)
            {
                Scale(x, 1e-100);
                Scale(sums, 1e-100);
            }
        }

        var squares = 0.0;
        foreach (var entry in x)
        {
            squares += (entry.Real * entry.Real) + (entry.Imaginary * entry.Imaginary);
        }

        Scale(x, 1 / Math.Sqrt(squares));
        return x;
    }

    private static void Scale(Complex[] values, double factor)
    {
        for (var i = 0; i < values.Length; i++)
        {
            values[i] *= factor;
        }
    }

    private Span<T> Vector(int index) => vectors.Span.Slice(index * length, length);

    private void Store(int index, T[] vector, T norm) =>
        backend.Combine(Vector(index), [norm.Leading == 0 ? 0 : 1 / norm], vector);
}
