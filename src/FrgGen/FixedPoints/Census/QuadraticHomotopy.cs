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
/// <param name="Forms">The equations.</param>
/// <param name="G">A point of a path.</param>
/// <param name="Velocity">Its change by the coordinate in the last step.</param>
/// <param name="Coordinate">−log s.</param>
internal sealed record QuadraticHomotopy(
    Matrix<Complex>[] Forms,
    ComplexVector G,
    ComplexVector Velocity,
    double Coordinate
) : IPathPoint<QuadraticHomotopy>
{
    // The paths end here. That is below the error of the forms, which come from finite differences.
    private const double LastS = 1e-10;

    // A path that needs shorter steps has met a multiple solution, to within the error of the forms, and ends there.
    private static readonly StepLimits Steps = new(First: 0.01, Longest: 0.7, Shortest: 1e-7, MaxSteps: int.MaxValue);

    // A step is taken if Newton's method moves its prediction by less than the first share, which keeps it on its own
    // path, and converges to the second within three iterations.
    private const double LargestCorrection = 0.01;
    private const double Converged = 1e-8;
    private const int Iterations = 3;

    // The solutions of balanced equations are of order one. A path that gets this far goes to infinity.
    private const double Infinite = 1e4;

    // Almost any phase keeps the paths from meeting before their end.
    private static readonly Complex Gamma = Complex.FromPolarCoordinates(1, 0.9273);

    /// <summary>The finite solutions, each as often as its multiplicity.</summary>
    /// <param name="forms">Symmetric matrices, in units in which the solutions are of order one.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static List<ComplexVector> Solve(Matrix<double>[] forms, CancellationToken cancellation)
    {
        var complex = Array.ConvertAll(forms, form => form.ToComplex());
        List<ComplexVector> solutions = [];
        for (var signs = 0; signs < 1 << forms.Length; signs++)
        {
            cancellation.ThrowIfCancellationRequested();
            var start = ComplexVector.Build.Dense(forms.Length, i => ((signs >> i) & 1) == 0 ? 1 : -1);
            var (_, end) = new PathTracker<QuadraticHomotopy>(Steps).Follow(
                new(complex, start, 0 * start, 0),
                -Math.Log(LastS),
                point => point.IsFinite
            );
            solutions.AddRange(end.IsFinite ? [end.G] : []);
        }

        return solutions;
    }

    private bool IsFinite => G.L2Norm() < Infinite;

    public QuadraticHomotopy? Advance(double distance) =>
        Corrected(G + (distance * Velocity), Math.Exp(-Coordinate - distance)) is { } next
            ? new(Forms, next, (next - G) / distance, Coordinate + distance)
            : null;

    private ComplexVector? Corrected(ComplexVector g, double s)
    {
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            var halfSlope = Matrix<Complex>.Build.DenseOfRowVectors(Forms.Select(form => form * g));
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
