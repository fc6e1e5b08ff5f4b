using MathNet.Numerics.RootFinding;

namespace FrgGen.FixedPoints;

/// <summary>
/// The eigenvalues along a shot. The linearized flow is a Sturm-Liouville problem, so the solution for a trial λ has as
/// many zeros as there are eigenvalues above λ.
/// </summary>
internal sealed class ShootingSpectrum(OutwardSolution background, double depth)
{
    // The bisection starts from ± this, beyond any eigenvalue that shooting resolves.
    private const double Bound = 64;
    private readonly List<OutwardSolution.Step> steps =
    [
        .. background.Steps.TakeWhile(step => step.BoundaryExponent < depth),
    ];

    public int CountAbove(double eigenvalue) => Integrate(eigenvalue).Zeros;

    /// <summary>The eigenvalue with so many above it, or NaN if it cannot be bracketed.</summary>
    public double Eigenvalue(int index)
    {
        var (low, high) = Interval.Bisect(-Bound, Bound, trial => CountAbove(trial) > index, (a, b) => b - a <= 1e-2);
        return Brent.TryFindRoot(trial => Integrate(trial).End, low, high, 1e-13, 200, out var root)
            ? root
            : double.NaN;
    }

    private (int Zeros, double End) Integrate(double eigenvalue)
    {
        var slope = (eigenvalue - background.AtOrigin.ByV) / background.AtOrigin.BySlope;
        var (f, zeros) = (new ValueAndSlope(1 + (slope * steps[0].Rho), slope), 0);
        foreach (var step in steps)
        {
            var next = DormandPrince
                .Step(
                    (stage, _, y) =>
                        new ValueAndSlope(
                            y.Slope,
                            (((eigenvalue - step.Rates[stage].ByV) * y.Value) - (step.Rates[stage].BySlope * y.Slope))
                                / step.Rates[stage].ByCurvature
                        ),
                    step.Rho,
                    f,
                    step.Length
                )
                .Next;
            zeros += next.Value < 0 != f.Value < 0 ? 1 : 0;
            f = next;
        }

        return (zeros, f.Value * Math.Exp(-depth));
    }
}
