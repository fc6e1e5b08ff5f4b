using System.Numerics;
using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// A summand of a vertex: a <see cref="Jet"/>, the powers of an <see cref="Expansion"/> and a whole number. On a
/// fermion line it has a <see cref="Clifford"/> blade too.
/// </summary>
internal readonly record struct VertexTerm(int Symbol, long Powers, BigInteger Coefficient, long Blade = Clifford.Unit);

/// <summary>A functional derivative of the ansatz in a uniform background, up to some powers of ε.</summary>
internal sealed class Vertex
{
    // A summand's key holds its momentum powers and its jet.
    private static readonly BitField SymbolField = Expansion.Whole.Next(24);

    private readonly FieldSpace space;
    private readonly Leg[] legs;
    private readonly long wanted;
    private readonly (long Powers, long Coefficient)[,][] dots;
    private readonly SparseSum<BigInteger> sum = new();

    private Vertex(FieldSpace space, Leg[] legs, Expansion expansion, long wanted)
    {
        (this.space, this.legs, this.wanted) = (space, legs, wanted);
        dots = new (long, long)[legs.Length, legs.Length][];
        for (var i = 0; i < legs.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                dots[i, j] = dots[j, i] = expansion.Dot(legs[i], legs[j]);
            }
        }
    }

    /// <summary>Differentiates the couplings that the filter accepts, treating each as a function of ρ.</summary>
    public static VertexTerm[] Of(
        FieldSpace space,
        Leg[] legs,
        Expansion expansion,
        long wanted,
        IReadOnlyList<Coupling> couplings,
        Func<Coupling, bool> filter
    )
    {
        var fields = Array.FindAll(legs, leg => leg.Direction != FieldSpace.Perturbation);
        var isPerturbed = fields.Length < legs.Length;
        var vertex = new Vertex(space, fields, expansion, wanted);
        for (var c = 0; c < couplings.Count; c++)
        {
            var contributes =
                filter(couplings[c]) && !couplings[c].IsFermionic && (couplings[c].Sector is not null) == isPerturbed;
            foreach (var (factor, invariant) in contributes ? couplings[c].Operator.WholeSummands : [])
            {
                vertex.Add(c, couplings[c].Kind == CouplingKind.Potential, factor, invariant);
            }
        }

        return Array.ConvertAll(vertex.sum.ToArray(), term => new VertexTerm(
            SymbolField.Read(term.Key),
            term.Key & Expansion.Whole.Largest,
            term.Coefficient
        ));
    }

    /// <summary>
    /// The vertex as it enters a loop: without the missing operators and the derivatives of constants.
    /// </summary>
    public static VertexTerm[] InLoop(
        FieldSpace space,
        Leg[] legs,
        Expansion expansion,
        long wanted,
        IReadOnlyList<Coupling> couplings
    ) =>
        Array.FindAll(
            Of(space, legs, expansion, wanted, couplings, coupling => coupling.Kind != CouplingKind.Missing),
            term => Exists(term, couplings)
        );

    /// <summary>False for a term in the derivative of a constant.</summary>
    public static bool Exists(VertexTerm term, IReadOnlyList<Coupling> couplings) =>
        Jet.Of(term.Symbol) is var jet
        && (jet.Derivative == 0 || couplings[jet.Coupling].Kind is CouplingKind.Potential or CouplingKind.Function);

    /// <summary>Where a list of directions keeps the one that a differentiated field has received.</summary>
    private static BitField DirectionField(int field) =>
        new BitField(0, FieldSpace.DirectionBits * field).Next(FieldSpace.DirectionBits);

    private void Add(int coupling, bool isPotential, BigInteger factor, Invariant invariant)
    {
        if (invariant.Vertices.Count + invariant.LegsOnPower > legs.Length)
        {
            return;
        }

        // Each pair of derivatives gives (i p)·(i p′).
        factor *= invariant.Links.Count % 2 == 0 ? 1 : -1;
        foreach (var entry in MomentumFactors(invariant))
        {
            var received = new int[invariant.Vertices.Count];
            var spare = new List<int>(Array.ConvertAll(legs, leg => leg.Direction));
            for (var field = 0; field < received.Length; field++)
            {
                received[field] = DirectionField(field).Read(entry.Key);
                spare.Remove(received[field]);
            }

            var jets = UndifferentiatedFields.Differentiate(space, invariant, received, spare);
            var momenta = entry.Value.ToArray();
            for (var order = 0; order < jets.Length; order++)
            {
                foreach (var term in jets[order].IsZero ? [] : momenta)
                {
                    long symbol = new Jet(coupling, isPotential ? order - 1 : order).Symbol;
                    sum.Add(SymbolField.Pack(symbol) | term.Key, factor * jets[order] * term.Coefficient);
                }
            }
        }
    }

    /// <summary>
    /// Gives a leg to each differentiated field in all ways, and sums the momentum factors by the directions received.
    /// Each link is multiplied in as soon as both its fields have a leg, which cuts off most ways early.
    /// </summary>
    private Dictionary<long, SparseSum<long>> MomentumFactors(Invariant invariant)
    {
        var result = new Dictionary<long, SparseSum<long>>();
        var chosen = new int[invariant.Vertices.Count];

        void Assign(int field, int used, long directions, long powers, long coefficient)
        {
            if (field == chosen.Length)
            {
                (
                    result.TryGetValue(directions, out var known) ? known : result[directions] = new SparseSum<long>()
                ).Add(powers, coefficient);
                return;
            }

            var (kind, partner) = invariant.Vertices[field];
            for (var leg = 0; leg < legs.Length; leg++)
            {
                var overlap =
                    partner == field ? space.Part(legs[leg].Direction, kind)
                    : partner < 0 || partner > field ? 1
                    : space.Dot(
                        legs[chosen[partner]].Direction,
                        invariant.Vertices[partner].Kind,
                        legs[leg].Direction,
                        kind
                    );
                if ((used & (1 << leg)) == 0 && overlap != 0 && dots[leg, leg].Length > 0)
                {
                    chosen[field] = leg;
                    Link(
                        field,
                        0,
                        used | (1 << leg),
                        directions | DirectionField(field).Pack(legs[leg].Direction),
                        powers,
                        checked(coefficient * overlap)
                    );
                }
            }
        }

        void Link(int field, int link, int used, long directions, long powers, long coefficient)
        {
            while (link < invariant.Links.Count && invariant.Links[link].Item2 != field)
            {
                link++;
            }

            if (link == invariant.Links.Count)
            {
                Assign(field + 1, used, directions, powers, coefficient);
                return;
            }

            foreach (var summand in dots[chosen[invariant.Links[link].Item1], chosen[field]])
            {
                if (Expansion.Fits(powers + summand.Powers, wanted))
                {
                    Link(
                        field,
                        link + 1,
                        used,
                        directions,
                        powers + summand.Powers,
                        checked(coefficient * summand.Coefficient)
                    );
                }
            }
        }

        Assign(0, 0, 0, 0, 1);
        return result;
    }
}
