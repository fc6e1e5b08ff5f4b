namespace FrgGen.FixedPoints;

/// <summary>
/// The fixed-point equation of V as an initial-value problem from V(0) = σ, integrated outward until it ends in a
/// singularity.
/// </summary>
internal sealed class OutwardSolution
{
    // The equation is singular at ρ = 0, so it starts here from its series, whose error is the square of this.
    private const double Origin = 1e-8;

    // Guards against a solution that neither ends nor runs away.
    private const int MaxSteps = 20_000;
    private const int MaxNewtonSteps = 30;

    // A solution that has been this unstable for so long has blown up: rounding alone grows by e^S.
    private const double Runaway = 60;

    private readonly PotentialFlow flow;
    private readonly bool linear;
    private double curvature;

    /// <param name="flow">The rate of V.</param>
    /// <param name="linear">Whether the rate is linear in V″, as a derived one is.</param>
    /// <param name="sigma">V(0).</param>
    /// <param name="tolerance">The relative error of a step.</param>
    /// <param name="maxZeros">The number of zeros of V past which the rest is of no interest.</param>
    public OutwardSolution(PotentialFlow flow, bool linear, double sigma, double tolerance, int maxZeros)
    {
        (this.flow, this.linear) = (flow, linear);
        var slope = 0.0;
        for (var i = 0; i < (linear ? 1 : MaxNewtonSteps); i++)
        {
            // At the origin V″ drops out, and the equation fixes V′.
            AtOrigin = flow.At(0, sigma, slope, 0);
            slope -= AtOrigin.Value / AtOrigin.BySlope;
        }

        AtOrigin = flow.At(0, sigma, slope, 0);
        var (rho, y, h, depth) = (Origin, new ValueAndSlope(sigma + (Origin * slope), slope), Origin, 0.0);
        var rates = new LocalRate[DormandPrince.Stages];
        ValueAndSlope Slope(int stage, double at, ValueAndSlope state) =>
            new(state.Slope, Curvature(at, state, out rates[stage]));
        for (
            var tries = 0;
            tries < MaxSteps && h > 1e-9 * rho && rho < 1e7 && depth < Runaway && Zeros <= maxZeros;
            tries++
        )
        {
            var (next, error) = DormandPrince.Step(Slope, rho, y, h);
            var growth = Math.Max(0, -rates[0].BySlope / rates[0].ByCurvature);

            // A step must resolve the unstable solution too.
            var excess = Math.Max(Size(error, rho) / (tolerance * Size(y, rho)), Math.Pow(2 * h * growth, 5));
            if (excess <= 1)
            {
                Steps.Add(new Step(rho, h, y, depth, [.. rates]));
                Zeros += next.Value < 0 != y.Value < 0 ? 1 : 0;
                (rho, y, depth) = (rho + h, next, depth + (h * growth));
            }

            curvature = double.IsFinite(curvature) ? curvature : 0;
            h *= double.IsNaN(excess) ? 0.25 : Math.Clamp(0.9 * Math.Pow(excess, -0.2), 0.2, 3);
        }

        End = rho;
    }

    public LocalRate AtOrigin { get; }

    public List<Step> Steps { get; } = [];

    /// <summary>The ρ at which the solution ends.</summary>
    public double End { get; }

    /// <summary>
    /// The sign changes of V. V cannot touch zero without being the Gaussian solution, so their number changes only at
    /// a fixed point.
    /// </summary>
    public int Zeros { get; }

    /// <summary>V′ counts by what it does to V over the distance from the origin.</summary>
    private static double Size(ValueAndSlope y, double rho) => Math.Abs(y.Value) + (rho * Math.Abs(y.Slope));

    /// <summary>
    /// Solves the equation for V″ by Newton's method. NaN past the propagator's pole, which makes the step shrink.
    /// </summary>
    private double Curvature(double rho, ValueAndSlope y, out LocalRate rate)
    {
        for (var i = 0; ; i++)
        {
            rate = flow.At(rho, y.Value, y.Slope, curvature);
            var change = rate.Gap > 0 ? rate.Value / rate.ByCurvature : double.NaN;
            curvature -= change;

            // The derivatives are those at the old V″, so the linear case takes a second evaluation too.
            var hasConverged = i > 0 && (linear || Math.Abs(change) * rho * rho <= 1e-13 * Size(y, rho));
            if (hasConverged || !double.IsFinite(change))
            {
                return curvature;
            }

            if (i == MaxNewtonSteps)
            {
                return double.NaN;
            }
        }
    }

    /// <summary>
    /// An accepted step, with the boundary exponent S at its start and the linearized equation at each of its stages.
    /// </summary>
    internal sealed record Step(
        double Rho,
        double Length,
        ValueAndSlope Start,
        double BoundaryExponent,
        LocalRate[] Rates
    );
}
