using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;

namespace FrgGen.Generators.Derivation;

/// <summary>The monomials of one derivation, and the products of a chain with the next vertex or propagator.</summary>
internal sealed class LoopAlgebra(Truncation truncation)
{
    private readonly List<int> orders = [];

    public MonomialTable Jets { get; } = new(truncation.Couplings.Count * Jet.Orders);

    public MonomialTable Propagators { get; } = new(Propagator.Symbols);

    /// <summary>The number of derivatives in the operators of a product of jets.</summary>
    public int Order(int jets)
    {
        while (orders.Count <= jets)
        {
            orders.Add(Jets[orders.Count].Sum(OrderOfSymbol));
        }

        return orders[jets];
    }

    /// <summary>
    /// Adds factor × chain × vertex to the target. To close the loop, only terms even in each component of q are kept.
    /// </summary>
    public void AddTimesVertex(SparseSum target, SparseSum.Term[] chain, VertexTerm[] vertex, long factor, bool closes)
    {
        var allowed = truncation.Strict ? truncation.Order : int.MaxValue;
        var odd = closes ? MomentumPowers.Q1 | MomentumPowers.Q2 | MomentumPowers.Q3 : 0;
        int[] vertexOrders = [.. vertex.Select(term => OrderOfSymbol(term.Symbol))];
        foreach (var (key, coefficient) in vertex.Length == 0 ? [] : chain)
        {
            var (jets, propagators, powers) = (LoopKey.Jets(key), LoopKey.Propagators(key), LoopKey.Tag(key));
            var room = allowed - Order(jets);
            var scaled = checked(coefficient * factor);
            for (var v = 0; v < vertex.Length; v++)
            {
                var total = powers + MomentumPowers.WithoutEpsilon(vertex[v].Powers);
                if (vertexOrders[v] <= room && (total & odd) == 0)
                {
                    target.Add(
                        LoopKey.Pack(Jets.Times(jets, vertex[v].Symbol), propagators, total),
                        checked(scaled * vertex[v].Coefficient)
                    );
                }
            }
        }
    }

    /// <summary>Multiplies a chain, given by powers of ε, by G((q + εP)²) = Σ Gₖ δᵏ with δ = 2ε q·P + ε² P².</summary>
    public SparseSum.Term[][] TimesPropagator(SparseSum.Term[][] chain, Channel channel, Momentum shift)
    {
        SparseSum[] result = [.. chain.Select(_ => new SparseSum())];
        var line = new Leg(Leg.Radial, shift, 1);
        var delta = Array.FindAll(line.Dot(line), summand => summand.Powers != 0);
        SparseSum.Term[] power = [new(0, 1)];
        for (var taylor = 0; power.Length > 0; taylor++)
        {
            var symbol = new Propagator(channel, taylor).Symbol;
            var next = new SparseSum();
            foreach (var (powers, factor) in power)
            {
                var (epsilon, q) = (MomentumPowers.OfEpsilon(powers), MomentumPowers.WithoutEpsilon(powers));
                for (var order = 0; order + epsilon < chain.Length; order++)
                {
                    foreach (var (key, coefficient) in chain[order])
                    {
                        var product = LoopKey.Pack(
                            LoopKey.Jets(key),
                            Propagators.Times(LoopKey.Propagators(key), symbol),
                            LoopKey.Tag(key) + q
                        );
                        result[order + epsilon].Add(product, checked(coefficient * factor));
                    }
                }

                foreach (
                    var summand in delta.Where(summand =>
                        MomentumPowers.OfEpsilon(powers + summand.Powers) < chain.Length
                    )
                )
                {
                    next.Add(powers + summand.Powers, checked(factor * summand.Coefficient));
                }
            }

            power = next.ToArray();
        }

        return [.. result.Select(sum => sum.ToArray())];
    }

    private int OrderOfSymbol(int symbol) => truncation.Couplings[Jet.Of(symbol).Coupling].Operator.Order;
}
