using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// The k-th root of an operator with no derivative, as a polynomial in its factors and φ². Its terms are found in
/// lexicographic order: with the root r so far, the first term of P − rᵏ is k r₀ᵏ⁻¹ times the next one.
/// </summary>
internal static class OperatorRoot
{
    /// <summary>The root up to a factor, or null if it is no polynomial.</summary>
    public static Operator? Of(Operator power, int k)
    {
        var (scale, leading) = First(power);
        if (leading.PhiSquared % k != 0 || leading.Loose.GroupBy(factor => factor).Any(same => same.Count() % k != 0))
        {
            return null;
        }

        var first = Monomial(leading.Loose.Where((_, i) => i % k == 0), leading.PhiSquared / k);
        var root = new Operator([(1, first)]);
        var divisor = Power(root, k - 1).Summands[0].Invariant;
        while (Power(root, k).Plus(-1 / scale, power) is { Summands.Count: > 0 } excess)
        {
            var (factor, term) = First(excess);
            var rest = term.Loose.ToList();
            if (!divisor.Loose.All(rest.Remove) || term.PhiSquared < divisor.PhiSquared)
            {
                return null;
            }

            root = root.Plus(-factor / k, new([(1, Monomial(rest, term.PhiSquared - divisor.PhiSquared))]));
        }

        return root;
    }

    /// <summary>The last letter stands for φ², which comes after every other factor.</summary>
    private static (Rational Factor, Invariant Invariant) First(Operator sum) =>
        sum
            .Summands.OrderBy(
                summand =>
                    string.Concat(
                        summand.Invariant.Loose.Select(f => $"{(char)('b' + f.First)}{(char)('b' + f.Second)}")
                    ) + char.MaxValue,
                StringComparer.Ordinal
            )
            .First();

    private static Operator Power(Operator root, int k) =>
        k == 0
            ? Operator.Identity
            : new(
                from a in Power(root, k - 1).Summands
                from b in root.Summands
                let factors = a.Invariant.Loose.Concat(b.Invariant.Loose)
                select (a.Factor * b.Factor, Monomial(factors, a.Invariant.PhiSquared + b.Invariant.PhiSquared))
            );

    private static Invariant Monomial(IEnumerable<(int, int)> factors, int phiSquared) =>
        Invariant.One with
        {
            Loose = factors.OrderBy(factor => factor).ToEquatable(),
            PhiSquared = phiSquared,
        };
}
