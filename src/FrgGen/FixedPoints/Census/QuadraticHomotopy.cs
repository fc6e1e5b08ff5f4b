using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using ComplexVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace FrgGen.FixedPoints;

/// <summary>
/// Finds every complex solution of the k equations Q(g) = g, where Q(g)ᵢ = g · forms[i] g. By Bézout's theorem there
/// are at most 2ᵏ, and each is the end of a path of s γ (gᵢ² − 1) + (1 − s) (Q(g) − g)ᵢ = 0 from s = 1 to s = 0. A
/// double solution is the end of two paths. (Morgan, Solving Polynomial Systems Using Continuation, chapter 3.) MathNet
/// finds only one solution of a system at a time.
/// </summary>
internal sealed class QuadraticHomotopy
{
    // The paths end here. That is below the error of the forms, which come from finite differences.
    private const double LastS = 1e-10;

    // A step lowers log s by at most the first number. A path that needs steps below the second has met a multiple
    // solution, to within the error of the forms, and ends there.
    private const double LongestStep = 0.7;
    private const double ShortestStep = 1e-7;

    // A step is taken if Newton's method moves its prediction by less than the first share, which keeps it on its own
    // path, and converges to the second within three iterations.
    private const double LargestCorrection = 0.01;
    private const double Converged = 1e-8;
    private const int Iterations = 3;

    // The solutions of balanced equations are of order one. A path that gets this far goes to infinity.
    private const double Infinite = 1e4;

    // Almost any phase keeps the paths from meeting before their end.
    private static readonly Complex Gamma = Complex.FromPolarCoordinates(1, 0.9273);

    private readonly Matrix<Complex>[] forms;

    private QuadraticHomotopy(Matrix<Complex>[] forms) => this.forms = forms;

    /// <summary>The finite solutions, each as often as its multiplicity.</summary>
    /// <param name="forms">Symmetric matrices, in units in which the solutions are of order one.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static List<ComplexVector> Solve(Matrix<double>[] forms, CancellationToken cancellation)
    {
        var homotopy = new QuadraticHomotopy(Array.ConvertAll(forms, form => form.ToComplex()));
        List<ComplexVector> solutions = [];
        for (var signs = 0; signs < 1 << forms.Length; signs++)
        {
            cancellation.ThrowIfCancellationRequested();
            var end = homotopy.Follow(ComplexVector.Build.Dense(forms.Length, i => ((signs >> i) & 1) == 0 ? 1 : -1));
            if (end.L2Norm() < Infinite)
            {
                solutions.Add(end);
            }
        }

        return solutions;
    }

    private ComplexVector Follow(ComplexVector g)
    {
        var (s, step) = (1.0, 0.01);
        var velocity = ComplexVector.Build.Dense(g.Count);
        while (s > LastS && step > ShortestStep && g.L2Norm() < Infinite)
        {
            var nextS = s * Math.Exp(-step);
            if (Corrected(g + (step * velocity), nextS) is not { } next)
            {
                step /= 2;
                continue;
            }

            velocity = (next - g) / step;
            (g, s) = (next, nextS);
            step = Math.Min(LongestStep, 1.5 * step);
        }

        return g;
    }

    private ComplexVector? Corrected(ComplexVector g, double s)
    {
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            var halfSlope = Matrix<Complex>.Build.DenseOfRowVectors(forms.Select(form => form * g));
            var residual = (s * Gamma * (g.PointwiseMultiply(g) - 1)) + ((1 - s) * ((halfSlope * g) - g));
            var jacobian =
                (2 * (1 - s) * halfSlope) + Matrix<Complex>.Build.DenseOfDiagonalVector((2 * s * Gamma * g) - (1 - s));
            var correction = jacobian.Solve(residual);
            var size = correction.L2Norm() / (1 + g.L2Norm());
            if (!(size < LargestCorrection))
            {
                return null;
            }

            g -= correction;
            if (size < Converged)
            {
                return g;
            }
        }

        return null;
    }
}
