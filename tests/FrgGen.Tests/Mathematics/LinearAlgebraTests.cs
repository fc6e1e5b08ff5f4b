using CsCheck;
using FrgGen.FixedPoints;
using FrgGen.Mathematics;
using FrgGen.Testing;

namespace FrgGen.Tests.Mathematics;

public class LinearAlgebraTests
{
    private static readonly Gen<(int Size, int Width, int Bits, int Seed)> Shapes = Gen.Select(
        Gen.Int[1, 50],
        Gen.Int[1, 25],
        Gen.OneOfConst(128, 256, 512),
        Gen.Int
    );

    [Fact]
    public void The_band_solver_has_a_small_backward_error() => Shapes.Check(300, shape =>
        {
            Assert.InRange(BackwardError<Real64>(shape), 0, 1e-14);
            Assert.InRange(BackwardError<DoubleDouble>(shape), 0, 1e-29);
        });

    [Theory]
    [InlineData(2)]
    [InlineData(double.NaN)]
    public void A_singular_matrix_is_reported(double corner)
    {
        var matrix = BandMatrix<Real64>.Create(Backend<Real64>.For(0), 2, 2);
        new Real64[] { 2, 4 }.CopyTo(matrix.Row(0, 0, 2));
        new Real64[] { 1, corner }.CopyTo(matrix.Row(1, 0, 2));
        Assert.False(matrix.Factor());
    }

    /// <summary>The sizes end inside a panel, a tile and a vector.</summary>
    [Theory]
    [InlineData(200, 128)]
    [InlineData(241, 256)]
    [InlineData(203, 512)]
    [InlineData(601, 256)]
    public void So_has_the_blocked_solver_of_a_large_dense_matrix(int size, int bits)
    {
        Assert.InRange(BackwardError<Real64>((size, size, bits, size)), 0, 1e-12);
        Assert.InRange(BackwardError<DoubleDouble>((size, size, bits, size)), 0, 1e-27);
    }

    [Fact]
    public void The_QR_iteration_agrees_with_MathNet_even_on_a_graded_matrix() => Shapes.Check(60, shape =>
        {
            var (n, random) = (shape.Width, new Random(shape.Seed));
            double[] entries =
            [
                .. Enumerable
                    .Range(0, n * n)
                    .Select(i =>
                        (i / n) - (i % n) > 1 ? 0 : random.NextDouble() + ((i / n) - (i % n) == 1 ? 0.5 : -0.5)
                    ),
            ];
            var own = Hessenberg<DoubleDouble>.Eigenvalues(Array.ConvertAll(entries, entry => (DoubleDouble)entry), n)!;
            Real64[] graded =
            [
                .. entries.Select((entry, i) => (Real64)Math.ScaleB(entry, 27 * ((i / n % 2) - (i % n % 2)))),
            ];
            Assert.Equal(n, own.Count);
            Assert.All(WholeSpectrum<Real64>.Of(Backend<Real64>.For(0), graded, n, default), value =>
                Assert.InRange(own.Min(value.DistanceTo), 0, 1e-8)
            );
        });

    /// <summary>
    /// Rows are windows that stop at the borders, as those of a stencil do. Random entries make every step pivot.
    /// </summary>
    private static double BackwardError<T>((int Size, int Width, int Bits, int Seed) shape)
        where T : unmanaged, IReal<T>, Kernels.IArithmetic<T>
    {
        var (size, width, random) = (shape.Size, Math.Min(shape.Width, shape.Size), new Random(shape.Seed));
        var matrix = BandMatrix<T>.Create(Backend<T>.For(shape.Bits), size, width - 1);
        T[] Random(int count) => [.. Enumerable.Range(0, count).Select(_ => (T)(random.NextDouble() - 0.5) / 3)];
        int First(int row) => Math.Clamp(row - (width / 2), 0, size - width);
        var largest = 0.0;

        // The second round shows that nothing is left over from the first.
        for (var round = 0; round < 2; round++)
        {
            T[][] rows = [.. Enumerable.Range(0, size).Select(_ => Random(width))];
            for (var i = 0; i < size; i++)
            {
                rows[i].CopyTo(matrix.Row(i, First(i), width));
            }

            var right = Random(size);
            T[] x = [.. right];
            Assert.True(matrix.Factor());
            matrix.Solve(x);
            largest = Math.Max(
                largest,
                rows.Select(
                        (row, i) =>
                            Real.Abs(
                                row.Select((entry, j) => entry * x[First(i) + j]).Aggregate(-right[i], (a, b) => a + b)
                            )
                    )
                    .Max() / x.Max(Real.Abs)
            );
        }

        return largest;
    }
}
