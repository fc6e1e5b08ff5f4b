namespace FrgGen.Generators.Derivation;

/// <summary>External momenta, summing to zero, at which vertices are probed.</summary>
internal static class TrialMomenta
{
    private const int LongestSparse = 2;

    /// <summary>
    /// Every choice of vectors with |p|₁ ≤ 2, in order/2 dimensions. Those in fewer dimensions come first, then the
    /// shorter in total, then those with fewer distinct vectors. Strict O(N) equations depend on this order, so it is
    /// part of their definition.
    /// </summary>
    public static IEnumerable<Momentum[]> Sparse(int legs, int order, bool interchangeable)
    {
        var range = Enumerable.Range(-LongestSparse, (2 * LongestSparse) + 1).Reverse().ToList();
        var pool = range
            .SelectMany(x => range.SelectMany(y => range.Select(z => Momentum.Of(x, y, z))))
            .Where(p => p.Length <= LongestSparse && p.Dimension <= order / 2)
            .OrderBy(p => (p.Dimension, p.Length))
            .ToList();

        IEnumerable<Momentum[]> Extend(Momentum[] chosen, int from, Momentum total) =>
            chosen.Length == legs
                ? [chosen]
                : Enumerable
                    .Range(from, pool.Count - from)
                    .Where(i => (total + pool[i]).Length <= LongestSparse * (legs - chosen.Length - 1))
                    .SelectMany(i => Extend([.. chosen, pool[i]], interchangeable ? i : 0, total + pool[i]));

        return Extend([], 0, default)
            .OrderBy(momenta => (momenta.Max(p => p.Dimension), momenta.Sum(p => p.Length), momenta.Distinct().Count()))
            .GroupBy(momenta => string.Join(",", momenta.SelectMany(p => momenta.Select(p.Dot))))
            .Select(congruent => congruent.First());
    }
}
