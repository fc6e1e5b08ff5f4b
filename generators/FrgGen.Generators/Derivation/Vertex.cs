using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// A summand of a vertex: a whole number times one <see cref="Jet"/>, with its operator's scale, times
/// <see cref="MomentumPowers"/>.
/// </summary>
internal readonly record struct VertexTerm(int Symbol, int Powers, long Coefficient);

/// <summary>A functional derivative of the ansatz in a uniform background.</summary>
internal sealed class Vertex
{
    // A summand's key holds its momentum powers and its jet.
    private static readonly BitField SymbolField = MomentumPowers.Whole.Next(24);

    private readonly Leg[] legs;
    private readonly (int Powers, long Coefficient)[,][] dots;
    private readonly SparseSum sum = new();

    private Vertex(Leg[] legs)
    {
        this.legs = legs;
        dots = new (int, long)[legs.Length, legs.Length][];
        for (var i = 0; i < legs.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                dots[i, j] = dots[j, i] = legs[i].Dot(legs[j]);
            }
        }
    }

    /// <summary>Differentiates the couplings that the filter accepts, treating each as a function of ρ.</summary>
    public static VertexTerm[] Of(Leg[] legs, IReadOnlyList<Coupling> couplings, Func<Coupling, bool> filter)
    {
        var vertex = new Vertex(legs);
        for (var c = 0; c < couplings.Count; c++)
        {
            foreach (var (factor, invariant) in filter(couplings[c]) ? couplings[c].Operator.Summands : [])
            {
                vertex.Add(
                    c,
                    couplings[c].Kind == CouplingKind.Potential,
                    (long)(factor / couplings[c].Operator.Scale).Numerator,
                    invariant
                );
            }
        }

        return
        [
            .. vertex
                .sum.ToArray()
                .Select(term => new VertexTerm(
                    SymbolField.Read(term.Key),
                    MomentumPowers.Whole.Read(term.Key),
                    term.Coefficient
                )),
        ];
    }

    /// <summary>
    /// The vertex as it enters a loop: without the missing operators and the derivatives of constants.
    /// </summary>
    public static VertexTerm[] InLoop(Leg[] legs, IReadOnlyList<Coupling> couplings) =>
        Array.FindAll(Of(legs, couplings, coupling => coupling.Kind != CouplingKind.Missing), term =>
            Jet.Of(term.Symbol) is var jet
            && (jet.Derivative == 0 || couplings[jet.Coupling].Kind is CouplingKind.Potential or CouplingKind.Function)
        );

    /// <summary>Where a list of components keeps the one that a differentiated field has received.</summary>
    private static BitField ComponentField(int field) => new BitField(0, 2 * field).Next(2);

    private void Add(int coupling, bool isPotential, long factor, Invariant invariant)
    {
        // Each pair of derivatives gives (i p)·(i p′).
        factor *= invariant.Links.Count % 2 == 0 ? 1 : -1;
        foreach (var entry in MomentumFactors(invariant))
        {
            var spare = new int[Leg.Components];
            Array.ForEach(legs, leg => spare[leg.Component]++);
            int ComponentOf(int field) => ComponentField(field).Read(entry.Key);
            for (var field = 0; field < invariant.Partners.Count; field++)
            {
                spare[ComponentOf(field)]--;
            }

            var jets = new long[Jet.Orders];
            FillBareFields([.. invariant.BareSlots.Select(ComponentOf)], 0, spare, factor, invariant.PhiSquared, jets);
            var momenta = entry.Value.ToArray();
            for (var order = 0; order < jets.Length; order++)
            {
                foreach (var term in jets[order] == 0 ? [] : momenta)
                {
                    long symbol = new Jet(coupling, isPotential ? order - 1 : order).Symbol;
                    sum.Add(
                        SymbolField.Pack(symbol) | MomentumPowers.Whole.Pack(term.Key),
                        checked(jets[order] * term.Coefficient)
                    );
                }
            }
        }
    }

    /// <summary>
    /// Gives a leg to each differentiated field in all ways, and sums the momentum factors by the components received.
    /// </summary>
    private Dictionary<long, SparseSum> MomentumFactors(Invariant invariant)
    {
        var result = new Dictionary<long, SparseSum>();
        var chosen = new int[invariant.Partners.Count];

        void Assign(int field, int used, long components)
        {
            if (field == chosen.Length)
            {
                Expand(
                    result.TryGetValue(components, out var known) ? known : result[components] = new SparseSum(),
                    0,
                    0,
                    1
                );
                return;
            }

            var partner = invariant.Partners[field];
            for (var leg = 0; leg < legs.Length; leg++)
            {
                var matches = partner < 0 || partner >= field || legs[chosen[partner]].Component == legs[leg].Component;
                if ((used & (1 << leg)) == 0 && matches && dots[leg, leg].Length > 0)
                {
                    chosen[field] = leg;
                    Assign(field + 1, used | (1 << leg), components | ComponentField(field).Pack(legs[leg].Component));
                }
            }
        }

        void Expand(SparseSum target, int link, int powers, long coefficient)
        {
            if (link == invariant.Links.Count)
            {
                target.Add(powers, coefficient);
                return;
            }

            var (first, second) = invariant.Links[link];
            foreach (var summand in dots[chosen[first], chosen[second]])
            {
                Expand(target, link + 1, powers + summand.Powers, checked(coefficient * summand.Coefficient));
            }
        }

        if (chosen.Length <= legs.Length)
        {
            Assign(0, 0, 0);
        }

        return result;
    }

    /// <summary>
    /// An undifferentiated field takes a spare leg of its component, or else is the background, which is radial.
    /// </summary>
    private static void FillBareFields(
        int[] components,
        int slot,
        int[] spare,
        long factor,
        int phiSquared,
        long[] jets
    )
    {
        if (slot == components.Length)
        {
            DifferentiateCoefficient(spare, factor, phiSquared, jets);
            return;
        }

        var component = components[slot];
        if (component == Leg.Radial)
        {
            FillBareFields(components, slot + 1, spare, factor, phiSquared, jets);
        }

        if (spare[component] > 0)
        {
            var ways = spare[component]--;
            FillBareFields(components, slot + 1, spare, checked(factor * ways), phiSquared, jets);
            spare[component]++;
        }
    }

    /// <summary>
    /// The spare legs act on F(ρ) (2ρ)ᵏ. A single radial leg, or a pair of like legs, is one ρ-derivative.
    /// </summary>
    private static void DifferentiateCoefficient(int[] spare, long factor, int k, long[] jets)
    {
        var transverse = spare.Skip(1).Aggregate(factor, (ways, count) => ways * Combinatorics.Pairings(count));
        var radial = spare[Leg.Radial];
        for (var pairs = 0; 2 * pairs <= radial && transverse != 0; pairs++)
        {
            var ways = checked(
                transverse * Combinatorics.Binomial(radial, 2 * pairs) * Combinatorics.Pairings(2 * pairs)
            );
            var derivatives = (spare.Skip(1).Sum() / 2) + radial - pairs;
            for (var onPower = 0; onPower <= Math.Min(k, derivatives); onPower++)
            {
                jets[derivatives - onPower] += checked(
                    ways
                    * Combinatorics.Binomial(derivatives, onPower)
                    * Combinatorics.Falling(k, onPower)
                    * (1L << onPower)
                );
            }
        }
    }
}
