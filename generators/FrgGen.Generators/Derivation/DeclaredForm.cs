using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;

namespace FrgGen.Generators.Derivation;

/// <summary>A power of ρ times some jets of the declared functions.</summary>
internal readonly record struct DeclaredMonomial(int RhoPower, EquatableArray<int> Jets);

/// <summary>
/// Rewrites couplings in the functions that the user declared. The two differ where a coupling is a difference over ρ.
/// </summary>
internal sealed class DeclaredForm(Truncation truncation)
{
    /// <summary>The summands of an inverse propagator or a vertex, by rising powers of y and ρ. Each has one jet at most.</summary>
    public IEnumerable<(Rational Factor, int YPower, DeclaredMonomial Product)> Sum(IEnumerable<KineticTerm> terms) =>
        from term in terms
        from entry in Expand([term.Jet.Symbol], term.RhoPower)
        group entry.Factor * term.Factor by (term.YPower, entry.Product) into same
        let factor = same.Aggregate((a, b) => a + b)
        where !factor.IsZero
        orderby same.Key.YPower, same.Key.Product.RhoPower
        select (factor, same.Key.YPower, same.Key.Product);

    /// <summary>Multiplies out a product of couplings' jets.</summary>
    public IEnumerable<(Rational Factor, DeclaredMonomial Product)> Expand(IEnumerable<int> symbols, int rhoPower)
    {
        IEnumerable<(Rational Factor, DeclaredMonomial Product)> sum = [(1, new DeclaredMonomial(rhoPower, default))];
        foreach (
            var jet in symbols
                .Select(Jet.Of)
                .Where(jet => truncation.Couplings[jet.Coupling].Kind != CouplingKind.Fixed)
        )
        {
            sum =
                from left in sum
                from right in Expand(jet)
                let jets = left.Product.Jets.Append(right.Symbol).OrderBy(symbol => symbol).ToEquatable()
                select (left.Factor * right.Factor, new DeclaredMonomial(left.Product.RhoPower + right.RhoPower, jets));
        }

        return sum;
    }

    /// <summary>(Δ/ρ)⁽ʲ⁾ = Σₗ (−1)ˡ j!/(j − l)! Δ⁽ʲ⁻ˡ⁾/ρˡ⁺¹.</summary>
    private IEnumerable<(Rational Factor, int RhoPower, int Symbol)> Expand(Jet jet)
    {
        if (truncation.Couplings[jet.Coupling].Difference is not { } weights)
        {
            return [(1, 0, jet.Symbol)];
        }

        return from l in Enumerable.Range(0, jet.Derivative + 1)
            from function in Enumerable.Range(0, weights.Length)
            where !weights[function].IsZero
            let factor = weights[function] * Combinatorics.Falling(jet.Derivative, l) * (l % 2 == 0 ? 1 : -1)
            select (factor, -l - 1, new Jet(function, jet.Derivative - l).Symbol);
    }
}
