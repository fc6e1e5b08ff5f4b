namespace FrgGen.Flows;

/// <summary>A flow at one time.</summary>
/// <param name="Time">t = −log(k/Λ).</param>
/// <param name="Profile">The dimensionless functions.</param>
/// <param name="LogZ">The logarithm of the field's normalization, ∫ η dt.</param>
internal sealed record Snapshot(double Time, Profile Profile, double LogZ)
{
    private readonly double? minimum = Profile.Mesh<Real64>().Minimum(Real.Narrow<Real64>(Profile.Values[0]))?.Leading;

    /// <summary>The outermost minimum, or 0 where there is none away from the origin.</summary>
    public double Rho0 => Math.Max(0, minimum ?? 0);

    public double Eta => Profile.Eta.High;

    public double V0 => Profile.Values[0][0].High;

    /// <summary>Whether the flow has had all the points that it needed, and has kept clear of the pole.</summary>
    public bool IsResolved { get; init; }

    /// <summary>Whether the potential rises everywhere.</summary>
    public bool IsMassive => Array.TrueForAll(Profile.Values[0], value => value.High > 0);

    /// <summary>Whether the origin is a minimum, and a barrier parts it from another.</summary>
    public bool HasTwoMinima => V0 > 0 && Rho0 > 0;

    /// <summary>
    /// U − U(0) in each well of the potential, from the inside out. The first is the origin if V is positive there, and the
    /// last is ρ₀. It is empty unless a barrier lies inside ρ₀.
    /// </summary>
    public List<double> WellHeights()
    {
        // The trapezoidal rule on the interpolant then has an error that is far below the use of these heights.
        const int Intervals = 1000;
        var (mesh, potential) = (Profile.Mesh<Real64>(), Real.Narrow<Real64>(Profile.Values[0]));
        if (!mesh.Points.Zip(potential).Any(point => point.First.Leading < Rho0 && point.Second.Leading > 0))
        {
            return [];
        }

        List<double> heights = V0 > 0 ? [0] : [];
        var (height, before, step) = (0.0, V0, Rho0 / Intervals);
        for (var i = 1; i <= Intervals; i++)
        {
            var value = i < Intervals ? mesh.Interpolate(potential, i * step).Leading : 0;
            height += step * (before + value) / 2;
            var isMinimum = i == Intervals || (before <= 0 && value > 0);
            if (isMinimum)
            {
                heights.Add(height);
            }

            before = value;
        }

        return heights;
    }

    /// <summary>Whether every channel has a positive mass at the origin. V is that of the background's channel only.</summary>
    public bool IsOriginStable(FlowDefinition model) =>
        model.Propagators.All(channel => AtOrigin(channel, yPower: 0) >= 0);

    /// <summary>The minimum, continued below the origin along the tangent of V there.</summary>
    public double RunningKappa =>
        minimum ?? -V0 / Profile.Mesh<Real64>().Slope(Real.Narrow<Real64>(Profile.Values[0]), 0).Leading;

    /// <summary>Z(0): the coefficient of y in the radial inverse propagator at the origin.</summary>
    public double KineticAtOrigin(FlowDefinition model) =>
        model.Propagators is [var radial, ..] ? AtOrigin(radial, yPower: 1)
        : Profile.IndexOf(Profile.Normalized) is >= 0 and var normalized ? Profile.Values[normalized][0].High
        : 1;

    /// <summary>The squared mass of the lightest field at the origin. With one mass it is V(0)/Z(0).</summary>
    public double LightestMass(FlowDefinition model) =>
        model.Traits.Masses == 1
            ? V0 / KineticAtOrigin(model)
            : model.Propagators.Min(channel => AtOrigin(channel, yPower: 0) / AtOrigin(channel, yPower: 1));

    private double AtOrigin(PropagatorDefinition channel, int yPower) =>
        channel
            .Terms.Where(term => term.YPower == yPower && term.RhoPower == 0)
            .Sum(term => term.Factor * (term.Function is { } function ? Profile.Values[function][0].High : 1));
}
