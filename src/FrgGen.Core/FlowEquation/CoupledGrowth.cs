using MathNet.Numerics.LinearAlgebra;

namespace FrgGen.FlowEquation;

/// <summary>
/// How fast the unwanted solutions grow with ρ where the potential has anisotropies. A channel that stays light at
/// large ρ couples the flows of its functions, and one mixture of them then grows far more slowly than V alone would.
/// </summary>
internal static class CoupledGrowth
{
    /// <summary>
    /// The linearized flow D f″ + A f′ + C f of n functions has 2n local solutions e^(kρ). Half of them behave like
    /// powers, and the other half grow. This is the least real part of k among those.
    /// </summary>
    /// <param name="flow">The kernel's rows, with their partial derivatives.</param>
    /// <param name="model">The model.</param>
    /// <param name="point">A point of the grid other than the origin.</param>
    public static double SlowestRate<T>(PointFlow<T> flow, FlowDefinition model, int point)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var functions = model.Functions.Index().Where(f => f.Item is { Order: 0, Derivatives: >= 2 }).ToList();
        var (n, rho) = (functions.Count, flow.Rho[point].Leading);

        // Powers of ρ make every entry dimensionless, since MathNet does not balance a matrix.
        Matrix<double> Partials(int derivative) =>
            Matrix<double>.Build.Dense(n, n, (i, j) =>
                flow.Partial(functions[i].Index, flow.Variable(functions[j].Index, derivative))[point].Leading
                * Math.Pow(rho, ((functions[i].Item.Fields - functions[j].Item.Fields) / 2) - derivative)
            );
        var inverseDiffusion = Partials(2).Inverse();
        var companion = Matrix<double>.Build.DenseOfMatrixArray(
            new[,]
            {
                { Matrix<double>.Build.Dense(n, n), Matrix<double>.Build.DenseIdentity(n) },
                { -inverseDiffusion * Partials(0), -inverseDiffusion * Partials(1) },
            }
        );
        return companion.ForAll(double.IsFinite)
            ? companion.Evd(Symmetricity.Asymmetric).EigenValues.Select(k => k.Real).Order().ElementAt(n) / rho
            : double.PositiveInfinity;
    }
}
