using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Derivation;

/// <summary>Checks that the fermions' terms are Hermitian, and that the fermions propagate and couple.</summary>
internal static class FermionCheck
{
    /// <summary>
    /// The same ansatz, with each operator in its Hermitian form. Under a constant coefficient, ψ̄γ·∂ψ differs from that
    /// by a total derivative only.
    /// </summary>
    public static Truncation Hermitian(Truncation truncation)
    {
        var space = ChannelFinder.SpaceOf(truncation);
        var couplings = truncation.Couplings.Select(coupling =>
            coupling.IsFermionic ? Hermitian(truncation.Content, space, coupling) : coupling
        );
        truncation = truncation with { Couplings = [.. couplings] };
        var kinetic = new FermionRules(truncation, space)
            .Inverse()
            .Select(term => (Coupling: truncation.Couplings[Jet.Of(term.Symbol).Coupling], term.Coefficient))
            .Where(term => term.Coupling.IsFermionKinetic);
        return
            kinetic.FirstOrDefault(term => term.Coefficient.Sign * term.Coupling.Operator.Scale.Sign < 0).Coupling
                is { } negative
            ? throw new FaultException(
                Rule.Normalization,
                "The kinetic term must be positive, as psibar * gamma_m * d_m psi is.",
                negative.Site
            )
            : truncation;
    }

    private static Coupling Hermitian(FieldContent content, FieldSpace space, Coupling coupling)
    {
        var conjugate = new Operator(
            from summand in coupling.Operator.Summands
            let image = summand.Invariant.Bilinear!.Conjugate()
            select (image.Sign * summand.Factor, summand.Invariant with { Bilinear = image.Bilinear })
        );
        var odd = coupling.Operator.Plus(-1, conjugate);
        var jets = coupling.Kind == CouplingKind.Function ? Jet.Orders : 1;
        bool Shows(Probe probe) =>
            probe.TreeLevel(space, [coupling with { Operator = odd }]).Take(jets).Any(value => !value.IsZero);
        var even = coupling.Operator.Plus(new Rational(-1, 2), odd);
        return
            even.Summands.Count > 0
            && (
                odd.Summands.Count == 0 || !FermionProbes.Of(content, space, odd.Order).Any(entry => Shows(entry.Probe))
            )
            ? coupling with
            {
                Operator = even,
            }
            : throw new FaultException(
                Rule.NotHermitian,
                $"The operator of '{coupling.Name}' is not Hermitian. Its conjugate has the derivatives of psibar and psi "
                    + "exchanged, the matrices in reverse order, and a minus sign for each gamma. Add that to the term.",
                coupling.Site
            );
    }
}
