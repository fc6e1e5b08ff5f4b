using FrgGen.Arithmetic;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace FrgGen.Loops;

/// <summary>
/// Gaussian quadrature on [0, 1] with the weight x^b: Gauss-Legendre for b = 0, and Gauss-Jacobi otherwise.
/// </summary>
internal static class GaussRule
{
    public static (T[] Nodes, T[] Weights) Create<T>(int count, T b)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        // The orthonormal polynomials obey offdiagonal[k+1] p[k+1] = (x − diagonal[k]) p[k] − offdiagonal[k] p[k−1].
        var (diagonal, offdiagonal) = (new T[count], new T[count + 1]);
        for (var k = 0; k < count; k++)
        {
            var s = (2 * k) + b;
            diagonal[k] = (1 + (k == 0 ? b / (b + 2) : b * b / (s * (s + 2)))) / 2;
            offdiagonal[k + 1] = (k + 1) * (k + 1 + b) / ((s + 2) * Real.Sqrt((s + 1) * (s + 3)));
        }

        var nodes = b.Leading == 0 ? LegendreEstimates<T>(count) : JacobiEstimates(diagonal, offdiagonal);
        var weights = new T[count];
        for (var (steps, largest) = (0, 1.0); steps < 10 && largest > 4 * T.Epsilon; steps++)
        {
            largest = Polish(nodes, weights, diagonal, offdiagonal);
        }

        for (var i = 0; i < count; i++)
        {
            weights[i] = 1 / (weights[i] * (b + 1));
        }

        return (nodes, weights);
    }

    /// <summary>Tricomi's asymptotic roots.</summary>
    private static T[] LegendreEstimates<T>(int count)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var nodes = new T[count];
        for (var i = 0; i < count; i++)
        {
            nodes[i] =
                (
                    1
                    - (
                        (1 - ((count - 1.0) / (8.0 * count * count * count)))
                        * Math.Cos(Math.PI * (i + 0.75) / (count + 0.5))
                    )
                ) / 2;
        }

        return nodes;
    }

    /// <summary>The nodes are the eigenvalues of the recurrence's tridiagonal matrix.</summary>
    private static T[] JacobiEstimates<T>(T[] diagonal, T[] offdiagonal)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var matrix = new DenseMatrix(diagonal.Length);
        for (var k = 0; k < diagonal.Length; k++)
        {
            matrix[k, Math.Max(k - 1, 0)] = matrix[Math.Max(k - 1, 0), k] = offdiagonal[k].Leading;
            matrix[k, k] = diagonal[k].Leading;
        }

        return [.. matrix.Evd(Symmetricity.Symmetric).EigenValues.Select(value => (T)value.Real)];
    }

    /// <summary>One Newton step for all nodes at once. Leaves Σ p² in the sums, and returns the largest step.</summary>
    private static double Polish<T>(T[] nodes, T[] sums, T[] diagonal, T[] offdiagonal)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var (values, previous) = (new T[nodes.Length], new T[nodes.Length]);
        Array.Fill(values, 1);
        Array.Clear(sums);
        for (var k = 0; k < diagonal.Length; k++)
        {
            var (centre, back, forward) = (diagonal[k], offdiagonal[k], 1 / offdiagonal[k + 1]);
            for (var i = 0; i < nodes.Length; i++)
            {
                sums[i] = T.Fma(values[i], values[i], sums[i]);
                (previous[i], values[i]) = (
                    values[i],
                    (((nodes[i] - centre) * values[i]) - (back * previous[i])) * forward
                );
            }
        }

        // By Christoffel and Darboux, Σ p² = offdiagonal[n] p[n]′ p[n−1] at a root.
        var largest = 0.0;
        for (var i = 0; i < nodes.Length; i++)
        {
            var step = values[i] * previous[i] * offdiagonal[^1] / sums[i];
            nodes[i] -= step;
            largest = Math.Max(largest, Real.Abs(step));
        }

        return largest;
    }
}
