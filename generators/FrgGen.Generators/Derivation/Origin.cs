using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// Makes the projection's division by φ exact, so that the equations hold at ρ = 0 and lose no digits near it. In a term
/// with a negative power of φ, each propagator Gc is split into the base channel Gb, which equals it at the origin, and a
/// part with at least two more powers of φ. The products of base channels cancel, unless the flow holds an operator with
/// fewer fields than the ansatz knows.
/// </summary>
/// <remarks>
/// The second part is −(Kc − Kb) Gc Gb. O(N) keeps it as the one symbol φ² D, which gives far fewer terms. All other terms
/// keep Gc, since the sum of the two parts would lose digits where Gc ≪ Gb.
/// </remarks>
internal sealed class Origin<T>
    where T : struct
{
    private readonly Truncation truncation;
    private readonly LoopExpansion<T> loop;

    // For each channel c that is not its own base, the base b and Kb − Kc.
    private readonly Dictionary<Channel, (Channel Base, List<(int Symbol, T Coefficient)> Shortfall)> bases = [];
    private readonly Dictionary<int, (List<Part> Raised, int Remainder)> splits = [];

    public Origin(Truncation truncation, FieldSpace space, LoopExpansion<T> loop)
    {
        (this.truncation, this.loop) = (truncation, loop);
        var channels = space
            .Representatives.GroupBy(direction => space.Directions[direction].Channel)
            .Select(same => (Channel: same.Key, Inverse: ChannelFinder.Inverse(truncation, space, same.First())));
        foreach (
            var degenerate in channels.GroupBy(channel =>
                channel.Inverse.Where(term => PhiPower(term.Symbol) == 0).ToEquatable()
            )
        )
        {
            // D is defined as (Gσ − Gπ)/φ², so the base of O(N) is Gπ even in a basis that makes Gσ simpler.
            var simplest = degenerate
                .OrderBy(channel => !truncation.Content.IsDeclared && channel.Channel != Channel.Transverse)
                .ThenBy(channel => channel.Inverse.Count)
                .First();
            foreach (var (channel, inverse) in degenerate.Where(other => other.Channel != simplest.Channel))
            {
                var shortfall = ChannelFinder.Difference(simplest.Inverse, inverse);
                bases[channel] = (
                    simplest.Channel,
                    [.. shortfall.Select(term => (term.Symbol, Whole.From<T>(term.Coefficient)))]
                );
            }
        }
    }

    /// <summary>The regular terms of a coupling's flow, sorted, and in groups that share their jets and their power of φ.</summary>
    public IEnumerable<(int PhiPower, SparseSum<T>.Term[] Terms)> Regularize(SparseSum<T> sum, Coupling coupling)
    {
        // Splitting only raises the power of φ, so a group is whole once all lower powers are done.
        var waiting = new SortedDictionary<(int PhiPower, int Jets), List<SparseSum<T>.Term[]>>();
        void Enqueue(SparseSum<T> terms)
        {
            foreach (var same in SparseSum<T>.Runs(terms.ToSortedArray(), LoopKey.Jets).SelectMany(ByPhiPower))
            {
                var place = (PhiPowerOfTerm(same[0].Key) - coupling.Fields, LoopKey.Jets(same[0].Key));
                (waiting.TryGetValue(place, out var parts) ? parts : waiting[place] = []).Add(same);
            }
        }

        Enqueue(sum);
        while (waiting.Count > 0)
        {
            var lowest = waiting.First();
            waiting.Remove(lowest.Key);
            var terms = lowest.Value.Count == 1 ? lowest.Value[0] : Sum(lowest.Value);
            if (lowest.Key.PhiPower < 0)
            {
                Enqueue(Raise(terms) ?? throw AnisotropyCheck.NotClosed(truncation, coupling, lowest.Key.PhiPower));
            }
            else if (terms.Length > 0)
            {
                yield return (lowest.Key.PhiPower, terms);
            }
        }
    }

    private static SparseSum<T>.Term[] Sum(List<SparseSum<T>.Term[]> parts)
    {
        var sum = new SparseSum<T>();
        parts.ForEach(part => Array.ForEach(part, term => sum.Add(term.Key, term.Coefficient)));
        return sum.ToSortedArray();
    }

    private int PhiPower(int jet) => Jet.Of(jet).PhiPower(truncation);

    private int PhiPowerOfTerm(long key) =>
        loop.Jets[LoopKey.Jets(key)].Sum(PhiPower)
        + loop.Propagators[LoopKey.Propagators(key)].Sum(symbol => Propagator.Of(symbol).PhiPower);

    /// <summary>Terms with the same jets differ in their power of φ only by the fermions' propagators.</summary>
    private IEnumerable<SparseSum<T>.Term[]> ByPhiPower(SparseSum<T>.Term[] terms) =>
        truncation.HasFermions
            ? terms.GroupBy(term => PhiPowerOfTerm(term.Key)).Select(same => same.ToArray())
            : [terms];

    /// <summary>The parts with more powers of φ, or null if the products of base channels do not cancel.</summary>
    private SparseSum<T>? Raise(SparseSum<T>.Term[] terms)
    {
        var (raised, remainder) = (new SparseSum<T>(), new SparseSum<T>());
        foreach (var (key, coefficient) in terms)
        {
            var split = Split(LoopKey.Propagators(key));
            foreach (var (jet, order, propagators, factor) in split.Raised)
            {
                var jets = jet is null ? LoopKey.Jets(key) : loop.Jets.Times(LoopKey.Jets(key), jet.Value);
                raised.Add(
                    LoopKey.Pack(LoopKey.Order(key) + order, jets, propagators, LoopKey.Tag(key)),
                    Whole.Times(coefficient, factor)
                );
            }

            remainder.Add(LoopKey.WithPropagators(key, split.Remainder), coefficient);
        }

        return remainder.ToArray().Length == 0 ? raised : null;
    }

    /// <summary>Splits one propagator of a product after another.</summary>
    private (List<Part> Raised, int Remainder) Split(int product)
    {
        if (splits.TryGetValue(product, out var known))
        {
            return known;
        }

        int[] symbols = [.. loop.Propagators[product]];
        var raised = new List<Part>();
        for (var i = 0; i < symbols.Length; i++)
        {
            var own = Propagator.Of(symbols[i]);
            if (bases.TryGetValue(own.Channel, out var lower))
            {
                raised.AddRange(SecondPart(own, loop.Propagators.Intern([.. symbols.Where((_, j) => j != i)])));
                symbols[i] = (own with { Channel = lower.Base }).Symbol;
            }
        }

        return splits[product] = (raised, loop.Propagators.Intern(symbols));
    }

    /// <summary>Gc − Gb, times a product of other propagators.</summary>
    private IEnumerable<Part> SecondPart(Propagator own, int others)
    {
        int Times(int product, Channel channel, int taylor) =>
            loop.Propagators.Times(product, new Propagator(channel, taylor).Symbol);
        if (!truncation.Content.IsDeclared)
        {
            return [new(null, 0, Times(others, Channel.Difference, own.Taylor), Whole.From<T>(1))];
        }

        // Kb − Kc is linear in y, and the Taylor coefficient of a product is a convolution.
        var (baseChannel, shortfall) = bases[own.Channel];
        return from term in shortfall
            let order = truncation.Couplings[Jet.Of(term.Symbol).Coupling].Operator.Order
            from shared in Enumerable.Range(0, own.Taylor + 1)
            where shared >= own.Taylor - (order / 2)
            from first in Enumerable.Range(0, shared + 1)
            let product = Times(Times(others, own.Channel, first), baseChannel, shared - first)
            select new Part(term.Symbol, order, product, term.Coefficient);
    }

    /// <summary>A summand of a split product: a further jet with its operator's order, the propagators, and a factor.</summary>
    private readonly record struct Part(int? Jet, int Order, int Propagators, T Factor);
}
