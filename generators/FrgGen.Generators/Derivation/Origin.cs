using FrgGen.Generators.Algebra;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// Makes the projection's division by φ exact, so that the equations hold at ρ = 0 and lose no digits near it.
/// </summary>
internal static class Origin
{
    /// <summary>
    /// Terms with a negative power of φ vanish at Gσ = Gπ. Replacing one Gσ after another by Gπ + φ² D leaves one term
    /// in φ² D for each, and a remainder that cancels. Gσ stays in all other terms: there are fewer of them that way,
    /// and where Gσ ≪ Gπ the sum Gπ + φ² D would lose digits.
    /// </summary>
    public static SparseSum.Term[] Regularize(SparseSum.Term[] terms, int phiPower, MonomialTable propagators)
    {
        for (; phiPower < 0; phiPower += 2)
        {
            var (raised, remainder) = (new SparseSum(), new SparseSum());
            foreach (var (key, coefficient) in terms)
            {
                int[] symbols = [.. propagators[LoopKey.Propagators(key)]];
                long KeyNow() => LoopKey.Pack(LoopKey.Jets(key), propagators.Intern([.. symbols]), LoopKey.Tag(key));
                for (var i = 0; i < symbols.Length; i++)
                {
                    if (Propagator.Of(symbols[i]) is { Channel: Channel.Radial } radial)
                    {
                        symbols[i] = (radial with { Channel = Channel.Difference }).Symbol;
                        raised.Add(KeyNow(), coefficient);
                        symbols[i] = (radial with { Channel = Channel.Transverse }).Symbol;
                    }
                }

                remainder.Add(KeyNow(), coefficient);
            }

            terms =
                remainder.ToArray().Length == 0
                    ? raised.ToArray()
                    : throw new InvalidOperationException("A flow equation is singular at the origin.");
        }

        return terms;
    }
}
