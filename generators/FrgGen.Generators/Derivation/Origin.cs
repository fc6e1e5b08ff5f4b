using FrgGen.Generators.Algebra;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// Makes the projection's division by φ exact, so that the equations hold at ρ = 0 and lose no digits near it.
/// </summary>
internal sealed class Origin<T>(MonomialTable propagators)
    where T : struct
{
    private readonly Dictionary<int, (List<int> Raised, int Remainder)> substitutions = [];

    /// <summary>
    /// Terms with a negative power of φ vanish at Gσ = Gπ. Replacing one Gσ after another by Gπ + φ² D leaves one term
    /// in φ² D for each, and a remainder that cancels. Gσ stays in all other terms: there are fewer of them that way,
    /// and where Gσ ≪ Gπ the sum Gπ + φ² D would lose digits.
    /// </summary>
    public SparseSum<T>.Term[] Regularize(SparseSum<T>.Term[] terms, int phiPower)
    {
        for (; phiPower < 0; phiPower += 2)
        {
            var (raised, remainder) = (new SparseSum<T>(), new SparseSum<T>());
            foreach (var (key, coefficient) in terms)
            {
                var substitution = Substitute(LoopKey.Propagators(key));
                foreach (var product in substitution.Raised)
                {
                    raised.Add(LoopKey.WithPropagators(key, product), coefficient);
                }

                remainder.Add(LoopKey.WithPropagators(key, substitution.Remainder), coefficient);
            }

            terms =
                remainder.ToArray().Length == 0
                    ? raised.ToSortedArray()
                    : throw new InvalidOperationException("A flow equation is singular at the origin.");
        }

        return terms;
    }

    private (List<int> Raised, int Remainder) Substitute(int product)
    {
        if (substitutions.TryGetValue(product, out var known))
        {
            return known;
        }

        int[] symbols = [.. propagators[product]];
        var raised = new List<int>();
        for (var i = 0; i < symbols.Length; i++)
        {
            if (Propagator.Of(symbols[i]) is { Channel: Channel.Radial } radial)
            {
                symbols[i] = (radial with { Channel = Channel.Difference }).Symbol;
                raised.Add(propagators.Intern([.. symbols]));
                symbols[i] = (radial with { Channel = Channel.Transverse }).Symbol;
            }
        }

        return substitutions[product] = (raised, propagators.Intern(symbols));
    }
}
