using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace FrgGen.FlowEquation;

/// <summary>
/// Gaussian quadrature on [0, 1] with the weight x^b: Gauss-Legendre for b = 0, and Gauss-Jacobi otherwise.
/// </summary>
internal static class GaussRule<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    // Within these limits the asymptotic roots are close enough for Newton's method.
    private const double LargestAsymptotic = 3;
    private const int MinAsymptotic = 4;

    public static (T[] Nodes, T[] Weights) Create(int count, T b)
    {
        // The orthonormal polynomials obey offdiagonal[k+1] p[k+1] = (x − diagonal[k]) p[k] − offdiagonal[k] p[k−1].
        var (diagonal, offdiagonal) = (new T[count], new T[count + 1]);
        for (var k = 0; k < count; k++)
        {
            var s = (2 * k) + b;
            diagonal[k] = (1 + (k == 0 ? b / (b + 2) : b * b / (s * (s + 2)))) / 2;
            offdiagonal[k + 1] = (k + 1) * (k + 1 + b) / ((s + 2) * Real.Sqrt((s + 1) * (s + 3)));
        }

        var nodes =
            b.Leading <= LargestAsymptotic && count >= MinAsymptotic
                ? AsymptoticRoots(count, b.Leading)
                : EigenvalueRoots(diagonal, offdiagonal);
        var weights = new T[count];
        for (var (steps, largest) = (0, 1.0); steps < 12 && largest > 4 * T.Epsilon; steps++)
        {
            largest = Polish(nodes, weights, b, diagonal, offdiagonal);
        }

        for (var i = 0; i < count; i++)
        {
            weights[i] = 1 / (weights[i] * (b + 1));
        }

        return (nodes, weights);
    }

    /// <summary>The roots of a Jacobi polynomial to second order in 1/n, after Gatteschi and Pittaluga.</summary>
    private static T[] AsymptoticRoots(int count, double b)
    {
        var nodes = new T[count];
        var degree = count + ((b + 1) / 2);
        for (var i = 0; i < count; i++)
        {
            var angle = (i + 0.75 + (b / 2)) * Math.PI / degree;
            var tangent = Math.Tan(angle / 2);
            angle += (((0.25 - (b * b)) / tangent) - (0.25 * tangent)) / (4 * degree * degree);
            nodes[i] = (1 - Math.Cos(angle)) / 2;
        }

        return nodes;
    }

    /// <summary>The nodes are the eigenvalues of the recurrence's tridiagonal matrix.</summary>
    private static T[] EigenvalueRoots(T[] diagonal, T[] offdiagonal)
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
    private static double Polish(T[] nodes, T[] sums, T b, T[] diagonal, T[] offdiagonal)
    {
        var (values, previous, squares) = Backend<T>.For(0).Create(new Recurrence(nodes, diagonal, offdiagonal));
        squares.AsSpan(0, sums.Length).CopyTo(sums);

        // x (1 − x) p[n]′ = n (n/(2n + b) − x) p[n] + (2n + b + 1) offdiagonal[n] p[n−1].
        var (largest, n) = (0.0, nodes.Length);
        for (var i = 0; i < nodes.Length; i++)
        {
            var slope =
                (n * ((n / ((2 * n) + b)) - nodes[i]) * values[i])
                + (((2 * n) + b + 1) * offdiagonal[^1] * previous[i]);
            var step = values[i] * nodes[i] * (1 - nodes[i]) / slope;
            nodes[i] -= step;
            largest = Math.Max(largest, Real.Abs(step));
        }

        return largest;
    }

    /// <summary>The last two polynomials at some points, and the sum of the squares of all but the last.</summary>
    private sealed class Recurrence(T[] points, T[] diagonal, T[] offdiagonal) : ILaneFactory<T, (T[], T[], T[])>
    {
        public (T[], T[], T[]) Create<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes, T>
        {
            var length = Lanes.Padded(points.Length);
            var (x, values, previous, sums) = (new T[length], new T[length], new T[length], new T[length]);
            points.CopyTo(x, 0);
            Array.Fill(values, 1);
            for (var k = 0; k < diagonal.Length; k++)
            {
                var (centre, back) = (TLanes.Broadcast(diagonal[k]), TLanes.Broadcast(offdiagonal[k]));
                var forward = TLanes.Broadcast(1 / offdiagonal[k + 1]);
                for (var i = 0; i < points.Length; i += TLanes.Count)
                {
                    var value = TLanes.Load(ref values[i]);
                    var next = ((TLanes.Load(ref x[i]) - centre) * value) - (back * TLanes.Load(ref previous[i]));
                    TLanes.Store(TLanes.Fma(value, value, TLanes.Load(ref sums[i])), ref sums[i]);
                    TLanes.Store(value, ref previous[i]);
                    TLanes.Store(next * forward, ref values[i]);
                }
            }

            return (values, previous, sums);
        }
    }
}
