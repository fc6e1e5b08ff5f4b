using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace FrgGen.FlowEquation;

/// <summary>The terms of a large model.</summary>
internal sealed class TermTable(
    TermTable.Monomial[] monomials,
    int[] yPowers,
    TableCoefficients coefficients,
    TermTable.Beta[] betas
)
{
    private static readonly ConditionalWeakTable<FlowDefinition, Lazy<TermTable>> Decoded = [];
    private static readonly Beta Nothing = new([default], [], [], []);

    private readonly ConcurrentDictionary<int, TermTable> lowerOrders = new();

    public required int Symbols { get; init; }

    /// <summary>The number of propagator coefficients by which the integrals are differentiated.</summary>
    public required int Directions { get; init; }

    public required int Jets { get; init; }

    public int Depth { get; } = monomials.Max(monomial => monomial.Depth) + 1;

    public int HighestYPower { get; } = yPowers.Max();

    public int HighestRhoPower { get; } = betas.SelectMany(beta => beta.Terms).Max(term => term.RhoPower);

    public int MaxProducts { get; } = betas.Max(beta => beta.Products.Length);

    public Monomial[] Monomials { get; } = monomials;

    /// <summary>For each integral, its power of y.</summary>
    public int[] YPowers { get; } = yPowers;

    public TableCoefficients Coefficients { get; } = coefficients;

    public Beta[] Betas { get; } = betas;

    /// <summary>
    /// A model's table, without the β functions above some order. The search spends most of its steps with those
    /// frozen, and they are nearly all of the terms.
    /// </summary>
    public static TermTable? Of(FlowDefinition model, int freeOrder)
    {
        var whole = model.Table.IsEmpty
            ? null
            : Decoded.GetValue(model, static model => new(() => new TableReader(model.Table).Read())).Value;
        return model.Functions.All(function => function.Order <= freeOrder)
            ? whole
            : whole?.lowerOrders.GetOrAdd(freeOrder, _ =>
                whole.With([.. whole.Betas.Select((beta, f) => model.Functions[f].Order <= freeOrder ? beta : Nothing)])
            );
    }

    /// <summary>The table of fewer β functions, with only the integrals that they need.</summary>
    private TermTable With(Beta[] kept)
    {
        int[] needed = [.. kept.SelectMany(beta => beta.Integrals).Distinct().Order()];
        var renumbered = new int[YPowers.Length];
        Array.Fill(renumbered, -1);
        for (var i = 0; i < needed.Length; i++)
        {
            renumbered[needed[i]] = i;
        }

        Beta Renumber(Beta beta) =>
            beta with
            {
                Entries = Array.ConvertAll(beta.Entries, entry => entry with { Integral = renumbered[entry.Integral] }),
                Integrals = Array.ConvertAll(beta.Integrals, integral => renumbered[integral]),
            };
        var used = kept.SelectMany(beta => beta.Entries).Max(entry => entry.Coefficient) + 1;
        return new(
            Pruned(renumbered),
            Array.ConvertAll(needed, integral => YPowers[integral]),
            Coefficients.First(used),
            Array.ConvertAll(kept, Renumber)
        )
        {
            Symbols = Symbols,
            Directions = Directions,
            Jets = Jets,
        };
    }

    /// <summary>
    /// Walks the tree backward. A product stays if it has an integral, or if the one kept last is its child.
    /// </summary>
    private Monomial[] Pruned(int[] renumbered)
    {
        var kept = new Stack<Monomial>();
        var end = YPowers.Length;
        foreach (var monomial in Enumerable.Reverse(Monomials))
        {
            var integrals = renumbered[(end - monomial.Integrals)..end].Count(number => number >= 0);
            end -= monomial.Integrals;
            if (integrals > 0 || (kept.TryPeek(out var next) && next.Depth > monomial.Depth))
            {
                kept.Push(monomial with { Integrals = integrals });
            }
        }

        return [.. kept];
    }

    /// <summary>
    /// A product of propagators: the last one at the depth above, times a symbol. So many integrals use it.
    /// </summary>
    internal readonly record struct Monomial(int Depth, int Symbol, int Integrals);

    internal readonly record struct Product(int Parent, int Jet);

    internal readonly record struct Term(int Product, int RhoPower, int Entries);

    internal readonly record struct Entry(int Integral, int Coefficient);

    internal sealed record Beta(Product[] Products, Term[] Terms, Entry[] Entries, int[] Integrals);
}
