using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Derivation;

namespace FrgGen.Generators.Equations;

/// <summary>
/// Rewrites couplings in the declared functions as <see cref="DeclaredForm"/> does, but with no negative power of ρ. A
/// coupling Q = Δ/ρ stays a quotient where no factor of ρ cancels its denominator.
/// </summary>
internal sealed class RegularForm(Truncation truncation)
{
    /// <summary>Null for the jet of a declared function. Those of quotients are numbered after all couplings.</summary>
    public Jet? QuotientOf(Jet jet) =>
        jet.Coupling < truncation.Couplings.Count
            ? null
            : jet with
            {
                Coupling = jet.Coupling - truncation.Couplings.Count,
            };

    /// <summary>Multiplies out a product of couplings' jets.</summary>
    public IEnumerable<(Rational Factor, DeclaredMonomial Product)> Expand(IEnumerable<int> symbols, int rhoPower) =>
        Cancel(
            1,
            rhoPower,
            [
                .. from jet in symbols.Select(Jet.Of)
                let coupling = truncation.Couplings[jet.Coupling]
                where coupling.Kind != CouplingKind.Fixed
                select coupling.Difference is null
                    ? jet
                    : jet with
                    {
                        Coupling = jet.Coupling + truncation.Couplings.Count,
                    },
            ]
        );

    /// <summary>ρ Q⁽ʲ⁾ = Δ⁽ʲ⁾ − j Q⁽ʲ⁻¹⁾, for the highest j first, since Q⁽ʲ⁾(0) needs a further derivative of Δ.</summary>
    private IEnumerable<(Rational Factor, DeclaredMonomial Product)> Cancel(
        Rational factor,
        int rhoPower,
        List<Jet> jets
    )
    {
        var quotients = jets.Where(jet => QuotientOf(jet) is not null).OrderBy(jet => jet.Derivative).ToList();
        if (rhoPower == 0 || quotients.Count == 0)
        {
            return [(factor, new(rhoPower, jets.Select(jet => jet.Symbol).OrderBy(symbol => symbol).ToEquatable()))];
        }

        var highest = quotients.Last();
        var j = highest.Derivative;
        jets.Remove(highest);
        return truncation
            .Couplings[QuotientOf(highest)!.Value.Coupling]
            .Difference!.Select((weight, function) => (Weight: weight, Jet: new Jet(function, j)))
            .Append((Weight: -j, Jet: highest with { Derivative = j - 1 }))
            .Where(part => !part.Weight.IsZero)
            .SelectMany(part => Cancel(factor * part.Weight, rhoPower - 1, [.. jets, part.Jet]));
    }
}
