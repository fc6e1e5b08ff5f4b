namespace FrgGen.FlowEquation;

/// <summary>
/// How little the end of the grid affects the physics. No physical boundary condition is known there; very fine grids get
/// a numerical one from <see cref="Conditions{T}"/>. The solution that the true one would remove grows like e^S, with
/// S = ∫ drift/diffusion dρ in the flow of V, so ending the grid causes an error of about e^(−S).
/// </summary>
internal sealed class BoundaryErrorExponent
{
    // Coupling to anisotropies slows the growth of S to no less than this share, so that a grid still has an end.
    private const double MinCoupledShare = 0.1;

    private readonly double[] rho;
    private readonly double[] exponent;
    private readonly double endSlope;

    private BoundaryErrorExponent(double[] rho, double[] exponent, double endSlope) =>
        (this.rho, this.exponent, this.endSlope) = (rho, exponent, endSlope);

    /// <summary>S at the end of the grid, or null if V does not diffuse.</summary>
    public double? AtEnd => double.IsNaN(exponent[^1]) ? null : exponent[^1];

    /// <summary>That of a fixed point, whose equations have just been evaluated with their partial derivatives.</summary>
    public static BoundaryErrorExponent Of<T>(FlowSystem<T> system, Profile point)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var model = system.Problem.Model;
        var isCoupled = Anisotropy.IsIsotropic(model, point) == false;
        return Of(system.Flow, anisotropic: isCoupled ? model : null);
    }

    /// <summary>Needs the partial derivatives of the last evaluation.</summary>
    /// <param name="flow">The kernel's rows.</param>
    /// <param name="frequency">
    /// The inverse of the time for which a flow has to last. Within that time, slow diffusion hides the end even with
    /// no drift.
    /// </param>
    /// <param name="anisotropic">The model, if the state has anisotropies that couple to V.</param>
    public static BoundaryErrorExponent Of<T>(
        PointFlow<T> flow,
        double frequency = 0,
        FlowDefinition? anisotropic = null
    )
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var diffuses = flow.Variable(1) - flow.Variable(0) > 2;
        var (rho, exponent, slope) = (new double[flow.Points], new double[flow.Points], 0.0);
        for (var i = 1; i < flow.Points; i++)
        {
            rho[i] = flow.Rho[i].Leading;
            var diffusion = diffuses ? flow.Partial(0, flow.Variable(0, 2))[i].Leading : 0;
            var drift = diffuses ? -flow.Partial(0, flow.Variable(0, 1))[i].Leading : 0;
            var speed = (drift + Math.Sqrt((drift * drift) + (4 * frequency * diffusion))) / 2;
            var next = diffusion > 0 ? speed / diffusion : double.NaN;
            if (anisotropic is not null && next > 0)
            {
                next = Math.Clamp(CoupledGrowth.SlowestRate(flow, anisotropic, i), MinCoupledShare * next, next);
            }

            exponent[i] = exponent[i - 1] + ((slope + next) / 2 * (rho[i] - rho[i - 1]));
            slope = next;
        }

        return new(rho, exponent, slope);
    }

    /// <summary>Whether the grid is known to end before S reaches some value.</summary>
    public bool IsBelow(double depth) => AtEnd < depth;

    /// <summary>The extent at which S has some value, or twice the present one if that is less.</summary>
    public double ExtentFor(double wanted)
    {
        if (AtEnd is not { } atEnd)
        {
            return rho[^1];
        }

        var i = Array.FindIndex(exponent, value => value >= wanted);
        if (i > 0)
        {
            return rho[i - 1] + ((rho[i] - rho[i - 1]) * (wanted - exponent[i - 1]) / (exponent[i] - exponent[i - 1]));
        }

        // Past the grid, S is continued as the power of ρ that has its value and slope at the end.
        var inversePower = atEnd / (rho[^1] * endSlope);
        return rho[^1] * (atEnd > 0 ? Math.Min(2, Math.Pow(wanted / atEnd, inversePower)) : 2);
    }
}
