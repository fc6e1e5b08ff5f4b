using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// Tr Ṙ Σ (−1)ᵏ G V G … V G over the ordered partitions of some external legs, at one order in ε and averaged over
/// angles. Chains are built up over sub-multisets of the legs, since a chain's future depends only on the legs that it
/// has absorbed.
/// </summary>
internal sealed class LoopExpansion
{
    private readonly Truncation truncation;
    private readonly LoopAlgebra algebra;
    private readonly int order;
    private readonly CancellationToken cancellation;
    private readonly (Leg Leg, int Count)[] kinds;
    private readonly int[][] subsets;
    private readonly Dictionary<(int From, int To, int In, int Out), VertexTerm[][]> vertices = [];

    private LoopExpansion(
        Truncation truncation,
        LoopAlgebra algebra,
        Leg[] legs,
        int order,
        CancellationToken cancellation
    )
    {
        (this.truncation, this.algebra, this.order, this.cancellation) = (truncation, algebra, order, cancellation);
        kinds = [.. legs.GroupBy(leg => leg).Select(group => (group.Key, group.Count()))];

        // In this order every subset comes after those that it contains.
        subsets =
        [
            .. kinds.Aggregate<(Leg Leg, int Count), IEnumerable<int[]>>(
                [
                    [],
                ],
                (known, kind) =>
                    known.SelectMany(subset =>
                        Enumerable.Range(0, kind.Count + 1).Select(count => (int[])[.. subset, count])
                    )
            ),
        ];
    }

    /// <summary>The terms of the trace, tagged with the index of a <see cref="Coefficient"/>'s numerator.</summary>
    public static SparseSum.Term[] Trace(
        Truncation truncation,
        LoopAlgebra algebra,
        Leg[] legs,
        int order,
        CancellationToken cancellation
    )
    {
        MomentumPowers.CheckOrder(truncation.Order);
        var loop = new LoopExpansion(truncation, algebra, legs, order, cancellation);
        var used = legs.Max(leg => leg.Component);
        var trace = new SparseSum();
        for (var start = 0; start <= (truncation.HasComponents ? used + 1 : 0); start++)
        {
            foreach (var (key, coefficient) in loop.Close(start, Math.Max(start, used)))
            {
                // ⟨q₁^2a q₂^2b q₃^2c⟩ = y^(a+b+c) (2a−1)!! (2b−1)!! (2c−1)!! / (d (d+2) …).
                var powers = MomentumPowers.OfLoopMomentum(LoopKey.Tag(key));
                var value = powers.Aggregate(coefficient, (product, power) =>
                    checked(product * Combinatorics.Pairings(power))
                );
                long KeyOf(bool timesN) => LoopKey.WithTag(key, Coefficient.IndexOf(powers.Sum() / 2, timesN));

                // The last start stands for the N − 1 − used directions that no leg carries.
                trace.Add(KeyOf(false), start <= used ? value : checked(-(1 + used) * value));
                if (start > used)
                {
                    trace.Add(KeyOf(true), value);
                }
            }
        }

        return trace.ToArray();
    }

    private static Channel ChannelOf(int component) => component == Leg.Radial ? Channel.Radial : Channel.Transverse;

    private SparseSum.Term[] Close(int start, int lastComponent)
    {
        var regulated = new Propagator(ChannelOf(start), 0).Symbol;
        var seed = new SparseSum.Term(
            LoopKey.Pack(MonomialTable.One, algebra.Propagators.Intern([regulated, regulated]), 0),
            1
        );
        var chains = new List<(int Subset, int Component, SparseSum.Term[][] Terms)>
        {
            (
                0,
                start,
                [
                    [seed],
                    .. Enumerable.Repeat<SparseSum.Term[]>([], order),
                ]
            ),
        };
        for (var subset = 1; subset < subsets.Length - 1; subset++)
        {
            for (var component = 0; component <= lastComponent; component++)
            {
                var open = Absorb(chains, subset, component, closes: false);
                if (open.Any(terms => terms.Length > 0))
                {
                    chains.Add(
                        (subset, component, algebra.TimesPropagator(open, ChannelOf(component), MomentumOf(subset)))
                    );
                }
            }
        }

        return Absorb(chains, subsets.Length - 1, start, closes: true)[order];
    }

    /// <summary>Every chain over fewer legs, times the vertex that takes the rest of the subset.</summary>
    private SparseSum.Term[][] Absorb(
        List<(int Subset, int Component, SparseSum.Term[][] Terms)> chains,
        int subset,
        int component,
        bool closes
    )
    {
        SparseSum[] sums = [.. Enumerable.Range(0, order + 1).Select(_ => new SparseSum())];
        foreach (var chain in chains.Where(chain => chain.Subset != subset))
        {
            cancellation.ThrowIfCancellationRequested();
            var ways = subsets[subset].Zip(subsets[chain.Subset], Combinatorics.Binomial).Aggregate((a, b) => a * b);
            if (ways == 0)
            {
                continue;
            }

            var vertex = VertexBetween(chain.Subset, subset, chain.Component, component);
            for (var total = closes ? order : 0; total <= order; total++)
            {
                for (var own = 0; own <= total; own++)
                {
                    algebra.AddTimesVertex(sums[total], chain.Terms[total - own], vertex[own], -ways, closes);
                }
            }
        }

        return [.. sums.Select(sum => sum.ToArray())];
    }

    private VertexTerm[][] VertexBetween(int from, int to, int incoming, int outgoing)
    {
        if (!vertices.TryGetValue((from, to, incoming, outgoing), out var byOrder))
        {
            Leg[] legs =
            [
                new(incoming, MomentumOf(from), 1),
                new(outgoing, -1 * MomentumOf(to), -1),
                .. kinds.SelectMany((kind, k) => Enumerable.Repeat(kind.Leg, subsets[to][k] - subsets[from][k])),
            ];
            var even = legs.Where(leg => leg.Component != Leg.Radial)
                .GroupBy(leg => leg.Component)
                .All(group => group.Count() % 2 == 0);
            var terms = (even ? Vertex.InLoop(legs, truncation.Couplings) : []).ToLookup(term =>
                MomentumPowers.OfEpsilon(term.Powers)
            );
            vertices[(from, to, incoming, outgoing)] = byOrder = [
                .. Enumerable.Range(0, order + 1).Select(power => terms[power].ToArray()),
            ];
        }

        return byOrder;
    }

    private Momentum MomentumOf(int subset) =>
        Momentum.Sum(kinds.Select((kind, k) => subsets[subset][k] * kind.Leg.External));
}
