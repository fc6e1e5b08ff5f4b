namespace FrgGen.Problem;

/// <summary>
/// How far a fixed point is from the symmetry of all rotations, by the terms of its potential beside U.
/// </summary>
internal static class Anisotropy
{
    // A rough solution has five digits, so a smaller anisotropy cannot be told from none.
    private const double Negligible = 1e-5;

    // A weak anisotropy may be expanded about any direction. A decoupled field that is at rest has the mass −1.
    private const double StrongMass = 0.3;

    /// <summary>What holds for the results of a model with an anisotropy, and nothing for any other.</summary>
    public static string[] Caveats(FlowDefinition model, bool seesOnlyBackground = false)
    {
        const string Expansion =
            "The expansion in the anisotropy has an error of its own, which can be large: compare with more anisotropic terms.";
        const string Direction =
            "The field points along the background. A deeper minimum in another direction goes unseen, unless the model "
            + "is declared about that.";
        return model.Traits.ExpansionTerms is [] ? []
            : seesOnlyBackground ? [Direction, Expansion]
            : [Expansion];
    }

    /// <summary>Null if the profile does not tell, as that of a model with more symmetry.</summary>
    public static bool? IsIsotropic(FlowDefinition model, Profile profile) =>
        model.ExpansionTerms.All(function => profile.IndexOf(function) >= 0) ? Size(model, profile) < Negligible : null;

    /// <summary>Whether a point is isotropic although its model is not.</summary>
    public static bool IsEnlarged(FlowDefinition model, Profile profile) =>
        model.Traits.ExpansionTerms is not [] && IsIsotropic(model, profile) == true;

    /// <summary>
    /// The largest of those terms at the origin, beside V there. Each takes the end of the grid as its unit of ρ.
    /// </summary>
    public static double Size(FlowDefinition model, Profile profile)
    {
        var largest = 0.0;
        foreach (var function in model.ExpansionTerms)
        {
            var atOrigin = Math.Abs(profile.Values[profile.IndexOf(function)][0].High);
            largest = Math.Max(largest, atOrigin * Math.Pow(profile.InnerExtent, (function.Fields / 2) - 1));
        }

        return largest == 0 ? 0 : largest / Profile.InnerSize(profile.Values[0]);
    }

    /// <summary>Whether some channel has a clearly negative mass at the minimum ρ₀. The profile may start at some ρ.</summary>
    public static bool IsSaddle(FlowDefinition model, Profile profile, double rho0, double firstRho = 0) =>
        Masses(model, profile, rho0, firstRho).Any(mass => mass < -StrongMass);

    /// <summary>Whether the anisotropy gives some channel a mass that is not small.</summary>
    public static bool IsStrong(FlowDefinition model, Profile profile, double rho0) =>
        Masses(model, profile, rho0, 0).Any(mass => Math.Abs(mass) > StrongMass);

    /// <summary>What the anisotropy adds to each channel's mass at the minimum, over the depth of the well.</summary>
    private static IEnumerable<double> Masses(FlowDefinition model, Profile profile, double rho0, double firstRho)
    {
        double Mass(PropagatorDefinition channel) =>
            channel
                .Terms.Where(term =>
                    term is { YPower: 0, Function: { } f, Derivative: 0 } && model.Traits.ExpansionTerms.Contains(f)
                )
                .Sum(term =>
                    term.Factor
                    * Math.Pow(rho0, term.RhoPower)
                    * profile.At(
                        model.Functions[term.Function!.Value].Name,
                        Math.Clamp(rho0 - firstRho, 0, profile.Extent)
                    )
                );
        return rho0 > 0 ? model.Propagators.Select(channel => Mass(channel) / Math.Abs(profile.Values[0][0].High)) : [];
    }
}
