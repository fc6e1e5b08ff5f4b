using MathNet.Numerics.Integration;

namespace FrgGen.Flows;

/// <summary>A flow at one time.</summary>
/// <param name="Time">t = −log(k/Λ).</param>
/// <param name="Profile">The dimensionless functions, by the distance from the first point of the grid.</param>
/// <param name="LogZ">The logarithm of the field's normalization, ∫ η dt.</param>
internal sealed record Snapshot(double Time, Profile Profile, double LogZ)
{
    private readonly Mesh<Real64> mesh = Profile.Mesh<Real64>();
    private readonly Real64[] potential = Real.Narrow<Real64>(Profile.Values[0]);

    /// <summary>The ρ of the first point. It is 0 unless the grid is a window around the minimum.</summary>
    public double Offset { get; init; }

    /// <summary>Whether it comes from a file or a fixed point, and may have fewer digits than the flow that starts from it.</summary>
    public bool IsSaved { get; init; }

    /// <summary>The outermost minimum, or 0 where there is none away from the origin.</summary>
    public double Rho0 => Math.Max(0, Offset + mesh.Minimum(potential)?.Leading ?? 0);

    public double Eta => Profile.Eta.High;

    /// <summary>V at the first point.</summary>
    public double V0 => potential[0].Leading;

    /// <summary>The ρ of the last point.</summary>
    public double End => Offset + Profile.Extent;

    /// <summary>Whether the origin is a minimum, and a barrier parts it from another.</summary>
    public bool HasTwoMinima => V0 > 0 && Rho0 > 0;

    /// <summary>The minimum, continued below the origin along the tangent of V there.</summary>
    public double RunningKappa => mesh.Minimum(potential)?.Leading ?? -V0 / mesh.Slope(potential, 0).Leading;

    public double V(double rho) => mesh.Interpolate(potential, rho - Offset).Leading;

    /// <summary>The functions on a mesh that starts at some ρ.</summary>
    public Profile Beyond(double rho, Mesh<Real64> target)
    {
        DoubleDouble[] Moved(Real64[] values) =>
            Array.ConvertAll(target.Points, point => mesh.Interpolate(values, rho - Offset + point).Widened);
        DoubleDouble[][] moved = [.. Profile.Values.Select(values => Moved(Real.Narrow<Real64>(values)))];
        return new(Profile.Grid, target.Extent, Profile.Etas, Profile.Names, moved)
        {
            Normalized = Profile.Normalized,
            Shares = target.Shares,
        };
    }

    /// <summary>The minima of U − Hφ, from the inside out, with their heights above the first.</summary>
    /// <param name="field">The dimensionless H.</param>
    public List<(double Rho, double Height)> Wells(double field)
    {
        // So many nodes give a barrier's height to five digits, even once it has a kink.
        const int Nodes = 128;
        double Force(double rho, double v) => field == 0 ? v : (v * Math.Sqrt(2 * rho)) - field;
        bool Rises(int i) => Force(Offset + mesh.Points[i].Leading, potential[i].Leading) > 0;
        List<double> places = Rises(0) ? [Offset] : [];
        for (var i = 1; i < mesh.Count; i++)
        {
            if (Rises(i) && !Rises(i - 1))
            {
                var (inner, outer) = (Offset + mesh.Points[i - 1].Leading, Offset + mesh.Points[i].Leading);
                places.Add(Interval.Bisect(inner, outer, rho => Force(rho, V(rho)) <= 0).Holds);
            }
        }

        List<(double Rho, double Height)> wells = [.. places.Take(1).Select(rho => (rho, 0.0))];
        foreach (var rho in places.Skip(1))
        {
            var (before, height) = wells[^1];
            var work = field * (Math.Sqrt(2 * rho) - Math.Sqrt(2 * before));
            wells.Add((rho, height + GaussLegendreRule.Integrate(V, before, rho, Nodes) - work));
        }

        return wells;
    }

    /// <summary>Whether every channel has a positive mass at the origin. V is that of the background's channel only.</summary>
    public bool IsOriginStable(FlowDefinition model) =>
        model.Propagators.All(channel => Coefficient(channel, yPower: 0, rho: 0) >= 0);

    /// <summary>∂²U/∂φ², which is the mass term of the radial propagator.</summary>
    public double RadialMass(double rho) => V(rho) + (2 * rho * mesh.Slope(potential, rho - Offset).Leading);

    /// <summary>The coefficient of y in the radial inverse propagator, or else in that of the Goldstone modes, whose mass is V.</summary>
    public double Kinetic(FlowDefinition model, double rho, bool isRadial = true) =>
        model.Propagators is [var radial, ..]
            ? Coefficient(
                isRadial ? radial : model.Propagators.MinBy(channel => Math.Abs(Coefficient(channel, yPower: 0, rho)))!,
                yPower: 1,
                rho
            )
        : Profile.IndexOf(Profile.Normalized) is >= 0 and var normalized ? Function(normalized, 0, rho)
        : 1;

    /// <summary>The squared mass of the lightest field at the origin. With one mass it is V(0)/Z(0).</summary>
    public double LightestMass(FlowDefinition model) =>
        model.Traits.Masses == 1
            ? V0 / Kinetic(model, 0)
            : model.Propagators.Min(channel => Coefficient(channel, yPower: 0, 0) / Coefficient(channel, yPower: 1, 0));

    private double Coefficient(PropagatorDefinition channel, int yPower, double rho) =>
        channel
            .Terms.Where(term => term.YPower == yPower && (rho != 0 || term.RhoPower == 0))
            .Sum(term =>
                term.Factor
                * Math.Pow(rho, term.RhoPower)
                * (term.Function is { } f ? Function(f, term.Derivative, rho) : 1)
            );

    private double Function(int function, int derivative, double rho)
    {
        var values = Real.Narrow<Real64>(Profile.Values[function]);
        for (var order = 0; order < derivative; order++)
        {
            var lower = values;
            values = Array.ConvertAll(mesh.Points, point => mesh.Slope(lower, point));
        }

        return mesh.Interpolate(values, rho - Offset).Leading;
    }
}
