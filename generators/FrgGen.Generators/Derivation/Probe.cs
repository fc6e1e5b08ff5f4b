using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;

namespace FrgGen.Generators.Derivation;

/// <summary>A linear form on vertices: one Taylor coefficient in the momenta of some legs.</summary>
internal sealed record Probe(Leg[] Legs, Expansion Expansion, int Order)
{
    /// <summary>With two fermion legs, the <see cref="Clifford"/> generators with which the vertex is traced.</summary>
    public EquatableArray<int> Projector { get; init; }

    public bool HasFermions => Legs.Any(leg => leg.IsFermion);

    public long Wanted => Expansion.Wanted(Order);

    /// <summary>
    /// Each edge has an axis of its own, with momentum +ε at one end and −ε at the other. Of the loopless graphs, only
    /// this one has a term in Π ε².
    /// </summary>
    public static Probe OfEdges(FieldSpace space, Invariant graph, bool isPerturbation = false)
    {
        Momentum MomentumOf(int leg) =>
            Momentum.Of([
                .. graph.Links.Select(link =>
                    link.Item1 == leg ? 1
                    : link.Item2 == leg ? -1
                    : 0
                ),
            ]);
        var legs = space
            .DirectionsFor(graph, isPerturbation)
            .Select((direction, leg) => new Leg(direction, MomentumOf(leg)));
        return new(
            isPerturbation ? [.. legs, new Leg(FieldSpace.Perturbation, default)] : [.. legs],
            Expansion.ByEdges,
            graph.Order
        );
    }

    /// <summary>Two legs that are joined by an edge, or none, and further legs with no momentum.</summary>
    public static Probe Along(int[] moving, IEnumerable<int> resting) =>
        new(
            [
                .. moving.Select((direction, i) => new Leg(direction, Momentum.Along(0, 1 - (2 * i)))),
                .. resting.Select(direction => new Leg(direction, default)),
            ],
            Expansion.ByEdges,
            moving.Length
        );

    public static Probe OfTrialMomenta(int[] directions, Momentum[] momenta, int order) =>
        new(
            [.. directions.Zip(momenta, (direction, momentum) => new Leg(direction, momentum))],
            Expansion.ByTrialMomenta,
            order
        );

    /// <summary>The tree-level value at φ = 1, as a row over the jets of some couplings.</summary>
    public Rational[] TreeLevel(FieldSpace space, IReadOnlyList<Coupling> couplings)
    {
        var row = new Rational[couplings.Count * Jet.Orders];
        bool IsOfOrder(Coupling coupling) => coupling.Operator.Order == Order;
        var terms = HasFermions
            ? FermionVertex.Between(
                space,
                Projector,
                FermionVertex.Of(space, Legs, Wanted, couplings, IsOfOrder),
                Clifford.Unit
            )
            : Vertex.Of(space, Legs, Expansion, Wanted, couplings, IsOfOrder);
        foreach (var term in terms.Where(term => term.Blade == Clifford.Unit))
        {
            row[term.Symbol] += term.Coefficient;
        }

        return row;
    }
}
