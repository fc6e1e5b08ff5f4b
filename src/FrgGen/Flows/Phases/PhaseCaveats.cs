namespace FrgGen.Flows;

/// <summary>Says where the phase of a flow means less, or something else, than it would for one mass and no fermions.</summary>
internal static class PhaseCaveats
{
    /// <param name="model">The model.</param>
    /// <param name="phase">The phase.</param>
    /// <param name="last">The state at the end of the flow.</param>
    public static IEnumerable<Remark> Of(FlowDefinition model, Phase phase, Snapshot last)
    {
        if (model.Traits.YukawaCoupling is { } yukawa && !FermionLoop.IsCoupled(model, last.Profile))
        {
            yield return Doubt(
                "fermions-decoupled",
                "The start has no Yukawa coupling, so the fermions stay decoupled, and this is the flow of the bosons "
                    + $"alone. Give one, as in \"{model.Functions[yukawa].Name}=0.3\"."
            );
        }

        if (HasNoMass(model, phase, last))
        {
            yield return Note(
                "massless-fermions",
                "The fermions are massless in the symmetric phase, and so the bosons' propagator is not analytic at "
                    + "zero momentum. There is no second-moment mass."
            );
        }

        if (phase == Phase.Undecided && last.V0 > 0 && last.LightestMass(model) < 0)
        {
            yield return Doubt(
                "other-field-orders",
                "A field other than that of the background has a negative mass, and may order. To follow it, "
                    + "declare the model with its background along that field."
            );
        }

        if (phase == Phase.Ordered && Anisotropy.IsSaddle(model, last.Profile, last.Rho0, last.Offset))
        {
            yield return Doubt(
                "saddle",
                "The minimum on the background is a saddle, so the field orders in another direction, and with "
                    + "another magnetization. Declare the model with its background in that direction."
            );
        }
    }

    public static bool HasNoMass(FlowDefinition model, Phase phase, Snapshot last) =>
        phase == Phase.Symmetric && FermionLoop.IsCoupled(model, last.Profile);
}
