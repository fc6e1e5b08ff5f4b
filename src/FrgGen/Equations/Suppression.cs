using FrgGen.Arithmetic;

namespace FrgGen.Equations;

/// <summary>
/// How well the end of the grid is hidden from the physics. No boundary condition is imposed there. The solution that one would remove
/// grows like e^S, with S = ∫ drift/diffusion dρ in the flow of V, so the compactification error is about e^(−S).
/// </summary>
internal sealed class Suppression
{
    private readonly double[] rho;
    private readonly double[] exponent;
    private readonly double endSlope;

    private Suppression(double[] rho, double[] exponent, double endSlope) => (this.rho, this.exponent, this.endSlope) = (rho, exponent, endSlope);

    /// <summary>S at the end of the grid, or NaN if V does not diffuse.</summary>
    public double AtEnd => exponent[^1];

    /// <summary>Needs the partial derivatives of the last evaluation.</summary>
    public static Suppression Of<T>(Evaluation.PointFlow<T> flow)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var diffuses = flow.Variable(1) - flow.Variable(0) > 2;
        var (rho, exponent, slope) = (new double[flow.Points], new double[flow.Points], 0.0);
        for (var i = 1; i < flow.Points; i++)
        {
            var diffusion = diffuses ? flow.Partial(0, flow.Variable(0, 2))[i].Leading : 0;
            var next = diffusion > 0 ? Math.Max(0, -flow.Partial(0, flow.Variable(0, 1))[i].Leading / diffusion) : double.NaN;
            rho[i] = flow.Rho[i].Leading;
            exponent[i] = exponent[i - 1] + ((slope + next) / 2 * (rho[i] - rho[i - 1]));
            slope = next;
        }

        return new(rho, exponent, slope);
    }

    /// <summary>The extent at which S has some value. Past the grid, S is continued as a power of ρ.</summary>
    public double ExtentFor(double wanted)
    {
        var i = Array.FindIndex(exponent, value => value >= wanted);
        return double.IsNaN(AtEnd) ? rho[^1]
            : i > 0 ? rho[i - 1] + ((rho[i] - rho[i - 1]) * (wanted - exponent[i - 1]) / (exponent[i] - exponent[i - 1]))
            : rho[^1] * (AtEnd > 0 ? Math.Min(2, Math.Pow(wanted / AtEnd, AtEnd / (rho[^1] * endSlope))) : 2);
    }
}
