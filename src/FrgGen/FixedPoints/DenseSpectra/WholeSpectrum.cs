using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace FrgGen.FixedPoints;

/// <summary>Every eigenvalue of a dense matrix.</summary>
internal static class WholeSpectrum<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    /// <summary>Destroys the matrix, which is stored by rows.</summary>
    public static List<ComplexDoubleDouble> Of(Backend<T> backend, T[] matrix, int n, CancellationToken cancellation)
    {
        Balance(matrix, n);
        var values =
            T.Precision == Precision.Double
                ? InDouble(Array.ConvertAll(matrix, entry => entry.Leading), n)
                : Reduced(backend, matrix, n, cancellation);
        if (values is null || !values.TrueForAll(value => double.IsFinite(value.Rough.Magnitude)))
        {
            throw new SolveException(
                Failure.NoConvergence,
                "The whole spectrum did not converge. Try a count of eigenvalues, or a coarser grid."
            );
        }

        values.Sort(ComplexDoubleDouble.Descending);
        return values;
    }

    private static List<ComplexDoubleDouble>? InDouble(double[] matrix, int n)
    {
        try
        {
            // MathNet reads the rows as columns, and the transpose has the same eigenvalues.
            return
            [
                .. new DenseMatrix(n, n, matrix)
                    .Evd(Symmetricity.Asymmetric)
                    .EigenValues.Select(value => new ComplexDoubleDouble(value.Real, value.Imaginary)),
            ];
        }
        catch (MathNet.Numerics.NonConvergenceException)
        {
            return null;
        }
    }

    /// <summary>
    /// MathNet has no type wider than double. Arnoldi's method, run to the end, is a reduction to Hessenberg form.
    /// </summary>
    private static List<ComplexDoubleDouble>? Reduced(
        Backend<T> backend,
        T[] matrix,
        int n,
        CancellationToken cancellation
    )
    {
        var rows = matrix.Chunk(n).Select(row => (T[])[.. row, .. new T[Lanes.Padded(n) - n]]).ToArray();
        var basis = new KrylovBasis<T>(
            backend,
            vector =>
            {
                cancellation.ThrowIfCancellationRequested();
                Array.ConvertAll(rows, row => backend.Dot(row, vector)).CopyTo(vector, 0);
            },
            ShiftInvert<T>.Start(n, null)
        );
        basis.Extend(n);
        return basis.RitzValues();
    }

    /// <summary>
    /// Scales rows and columns by powers of two until their norms are alike. Without it, MathNet loses digits on a
    /// graded matrix.
    /// </summary>
    private static void Balance(T[] matrix, int n)
    {
        for (var (changed, sweeps) = (true, 0); changed && sweeps < 50; sweeps++)
        {
            changed = false;
            for (var i = 0; i < n; i++)
            {
                var (row, column) = (0.0, 0.0);
                for (var j = 0; j < n; j++)
                {
                    (row, column) =
                        j == i
                            ? (row, column)
                            : (row + Real.Abs(matrix[(i * n) + j]), column + Real.Abs(matrix[(j * n) + i]));
                }

                var factor = row > 0 && column > 0 ? Math.ScaleB(1, (int)(Math.Log2(row / column) / 2)) : 1;
                for (var j = 0; j < n && factor != 1; j++)
                {
                    changed = true;
                    matrix[(i * n) + j] /= factor;
                    matrix[(j * n) + i] *= factor;
                }
            }
        }
    }
}
