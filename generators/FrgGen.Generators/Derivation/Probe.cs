using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// A tensor structure of the vertex with so many legs: the last few carry a φ each, and the others are paired by δs.
/// </summary>
internal readonly record struct Structure(int Legs, int Phis)
{
    /// <summary>The number of fields of an operator that shows up in this structure with no power of ρ.</summary>
    public int Fields => Legs + Phis;

    public static IEnumerable<Structure> All(bool hasComponents, int order) =>
        from legs in Enumerable.Range(1, Math.Max(order, 1))
        where legs > 1 || order == 0
        from phis in Enumerable.Range(0, legs + 1)
        where (legs - phis) % 2 == 0 && (hasComponents || phis < 2)
        orderby legs + phis, legs
        select new Structure(legs, phis);
}

/// <summary>The coefficient of one tensor structure at some trial momenta: a linear form on vertices.</summary>
internal sealed record Probe(Structure Structure, Momentum[] Momenta, bool HasComponents)
{
    /// <summary>
    /// The components to add up, with their signs. Each δ gets a transverse direction of its own and each φ the radial
    /// one; δs among the radial legs are then removed by inclusion and exclusion.
    /// </summary>
    public IEnumerable<(int Sign, Leg[] Legs)> Components()
    {
        var paired = Structure.Legs - Structure.Phis;
        int[] components =
        [
            .. Enumerable
                .Range(0, Structure.Legs)
                .Select(leg => HasComponents && leg < paired ? 1 + (leg / 2) : Leg.Radial),
        ];
        return Pair(components, HasComponents ? paired : components.Length, 1)
            .Select(entry =>
                (entry.Sign, entry.Components.Select((component, leg) => new Leg(component, Momenta[leg])).ToArray())
            );
    }

    /// <summary>The tree-level value at φ = 1, as a row over the jets of the couplings of one order.</summary>
    public Rational[] TreeLevel(IReadOnlyList<Coupling> couplings, int order)
    {
        var row = new long[couplings.Count * Jet.Orders];
        foreach (var (sign, legs) in Components())
        {
            foreach (var term in Vertex.Of(legs, couplings, coupling => coupling.Operator.Order == order))
            {
                row[term.Symbol] = checked(row[term.Symbol] + (sign * term.Coefficient));
            }
        }

        return [.. row.Select(value => (Rational)value)];
    }

    private static IEnumerable<(int Sign, int[] Components)> Pair(int[] components, int from, int sign)
    {
        yield return (sign, components);
        for (var first = from; first < components.Length; first++)
        {
            for (var second = first + 1; second < components.Length; second++)
            {
                if (components[first] == Leg.Radial && components[second] == Leg.Radial)
                {
                    int[] more = [.. components];
                    more[first] = more[second] = components.Max() + 1;
                    foreach (var entry in Pair(more, first + 1, -sign))
                    {
                        yield return entry;
                    }
                }
            }
        }
    }
}
