using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// Makes the projection's division by φ exact where there are many channels. In a term with a negative power of φ, each
/// propagator is replaced by Gc = Gb − (Kc − Kb) Gc Gb, where the base channel b equals c at the origin. The second
/// part has two more powers of φ, and the first parts cancel, unless the flow holds an operator with fewer fields than
/// the ansatz knows.
/// </summary>
internal sealed class ChannelOrigin<T>
    where T : struct
{
    private readonly Truncation truncation;
    private readonly LoopExpansion<T> loop;

    // For each channel c, its base b and Kb − Kc.
    private readonly Dictionary<Channel, (Channel Base, List<(int Symbol, T Coefficient)> Shortfall)> bases = [];

    public ChannelOrigin(Truncation truncation, FieldSpace space, LoopExpansion<T> loop)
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
            var simplest = degenerate.OrderBy(channel => channel.Inverse.Count).First();
            foreach (var (channel, inverse) in degenerate)
            {
                var shortfall = ChannelFinder.Difference(simplest.Inverse, inverse);
                bases[channel] = (
                    simplest.Channel,
                    [.. shortfall.Select(term => (term.Symbol, Whole.From<T>(term.Coefficient)))]
                );
            }
        }
    }

    public SparseSum<T> Regularize(SparseSum<T> sum, Coupling coupling)
    {
        int PowerOf(long key) => loop.Jets[LoopKey.Jets(key)].Sum(PhiPower) - coupling.Fields;
        for (var power = -coupling.Fields; power < 0; power += 2)
        {
            var (raised, remainder) = (new SparseSum<T>(), new SparseSum<T>());
            foreach (var (key, coefficient) in sum.ToArray())
            {
                if (PowerOf(key) > power)
                {
                    raised.Add(key, coefficient);
                }
                else
                {
                    remainder.Add(Substitute(key, coefficient, raised), coefficient);
                }
            }

            sum =
                remainder.ToArray().Length == 0
                    ? raised
                    : throw new FaultException(
                        Rule.NotClosed,
                        $"The flow of '{coupling.Name}' is singular at rho = 0: the loops generate an "
                            + $"operator with {coupling.Fields + power} fields and {coupling.Operator.Order} "
                            + $"derivatives that the ansatz lacks. "
                            + $"Add it, or check that all terms have the same symmetry.",
                        coupling.Site
                    );
        }

        return sum;
    }

    private int PhiPower(int symbol) => Jet.Of(symbol).PhiPower(truncation);

    /// <summary>
    /// Replaces one propagator after another, adds the parts in Kc − Kb to a sum, and returns the key of what is left.
    /// </summary>
    private long Substitute(long key, T coefficient, SparseSum<T> raised)
    {
        int[] symbols = [.. loop.Propagators[LoopKey.Propagators(key)]];
        for (var i = 0; i < symbols.Length; i++)
        {
            var (channel, taylor) = Propagator.Of(symbols[i]);
            var (baseChannel, shortfall) = bases[channel];
            var others =
                shortfall.Count == 0
                    ? MonomialTable.One
                    : loop.Propagators.Intern([.. symbols.Where((_, j) => j != i)]);
            foreach (var (jet, factor) in shortfall)
            {
                // The difference is linear in y, and the Taylor coefficient of a product is a convolution.
                var order = truncation.Couplings[Jet.Of(jet).Coupling].Operator.Order;
                for (var shared = Math.Max(0, taylor - (order / 2)); shared <= taylor; shared++)
                {
                    for (var own = 0; own <= shared; own++)
                    {
                        var product = loop.Propagators.Times(
                            loop.Propagators.Times(others, new Propagator(channel, own).Symbol),
                            new Propagator(baseChannel, shared - own).Symbol
                        );
                        raised.Add(
                            LoopKey.Pack(
                                LoopKey.Order(key) + order,
                                loop.Jets.Times(LoopKey.Jets(key), jet),
                                product,
                                LoopKey.Tag(key)
                            ),
                            Whole.Times(coefficient, factor)
                        );
                    }
                }
            }

            symbols[i] = new Propagator(baseChannel, taylor).Symbol;
        }

        return LoopKey.WithPropagators(key, loop.Propagators.Intern(symbols));
    }
}
