using MathNet.Numerics.LinearAlgebra;

namespace FrgGen.Flows;

/// <summary>
/// Collocation at the five Radau points of a step, the last of which is its end: the method Radau IIA of order nine
/// (Hairer and Wanner, Solving Ordinary Differential Equations II, section IV.5).
/// </summary>
internal static class RadauTableau
{
    public const int Stages = 5;

    static RadauTableau()
    {
        // The inner points are Gauss's for the weight 1 − x.
        Nodes = [.. GaussRule<Real64>.Create(Stages - 1, 1).Nodes.Select(x => 1 - x.Leading).Order(), 1];
        var slopes = Matrix<double>.Build.Dense(Stages, Stages, (i, j) => BasisSlope(j, Nodes[i]));
        var eigen = slopes.Evd();
        Slopes = slopes.ToArray();
        StartSlopes = [.. Enumerable.Range(0, Stages).Select(j => BasisSlope(j, 0))];
        Weights = slopes.Inverse().Row(Stages - 1).ToArray();
        FromBlocks = eigen.EigenVectors.ToArray();
        ToBlocks = eigen.EigenVectors.Inverse().ToArray();
        Blocks =
        [
            .. from first in Enumerable.Range(0, Stages)
            where eigen.EigenValues[first].Imaginary >= 0
            let size = eigen.EigenValues[first].Imaginary == 0 ? 1 : 2
            select (first, eigen.D.SubMatrix(first, size, first, size).ToArray()),
        ];
    }

    /// <summary>The times of the stages, in units of the step.</summary>
    public static double[] Nodes { get; }

    /// <summary>The weights of the stages in an integral over the step.</summary>
    public static double[] Weights { get; }

    /// <summary>The slope of the polynomial at each stage, from its changes up to all stages.</summary>
    public static double[,] Slopes { get; }

    /// <summary>The same at the start of the step.</summary>
    public static double[] StartSlopes { get; }

    /// <summary>
    /// The normal form of <see cref="Slopes"/>: one real eigenvalue and two rotations, each with its first index. In it
    /// Newton's method for all stages falls into small systems.
    /// </summary>
    public static (int First, double[,] Matrix)[] Blocks { get; }

    public static double[,] ToBlocks { get; }

    public static double[,] FromBlocks { get; }

    /// <summary>The polynomial that is 1 at one stage, and 0 at the others and at the start.</summary>
    public static double Basis(int stage, double x)
    {
        var product = x / Nodes[stage];
        for (var other = 0; other < Stages; other++)
        {
            product *= other == stage ? 1 : (x - Nodes[other]) / (Nodes[stage] - Nodes[other]);
        }

        return product;
    }

    private static double BasisSlope(int stage, double x)
    {
        List<double> roots = [0, .. Nodes.Where((_, other) => other != stage)];
        double Product(double at, int without) =>
            roots.Where((_, i) => i != without).Aggregate(1.0, (product, root) => product * (at - root));
        return Enumerable.Range(0, roots.Count).Sum(i => Product(x, without: i)) / Product(Nodes[stage], without: -1);
    }
}
