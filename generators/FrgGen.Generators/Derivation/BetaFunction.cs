using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// Derives one β function: sums its probes' traces, removes the divisions by φ, and restores the powers of ρ and y.
/// </summary>
internal sealed class BetaFunction<T>
    where T : struct
{
    private readonly Truncation truncation;
    private readonly FieldSpace space;
    private readonly Coupling coupling;
    private readonly LoopExpansion<T> loop;
    private readonly Origin<T> origin;
    private readonly Dictionary<(int Excess, int Propagators), int> integralIndex = [];

    // Millions of terms share far fewer coefficients.
    private readonly Dictionary<Coefficient, Coefficient> coefficients = [];

    public BetaFunction(Truncation truncation, FieldSpace space, Coupling coupling, LoopExpansion<T> loop) =>
        (this.truncation, this.space, this.coupling, this.loop, origin) = (
            truncation,
            space,
            coupling,
            loop,
            new(truncation, space, loop)
        );

    /// <summary>The integrals to which the terms refer.</summary>
    public List<LoopIntegral> Integrals { get; } = [];

    public List<FlowTerm> Derive(List<(Rational Weight, Probe Probe)> projection)
    {
        var unit = Rational.Content(projection.Select(entry => entry.Weight));
        var sum = new SparseSum<T>();
        projection.ForEach(entry => loop.AddTrace(sum, entry.Probe, (entry.Weight / unit).Numerator));

        // The Wetterich equation has a factor ½ in front of the trace.
        var terms = origin.Regularize(sum, coupling).Select(same => Collect(same.Terms, same.PhiPower / 2, unit / 2));
        return [.. terms.OrderBy(term => term.Jets, EquatableArray.Order).ThenBy(term => term.RhoPower)];
    }

    /// <summary>Restores the powers of ρ and y and the operators' scales in the terms of one product of jets.</summary>
    private FlowTerm Collect(SparseSum<T>.Term[] terms, int rhoPower, Rational unit)
    {
        var jets = loop.Jets[LoopKey.Jets(terms[0].Key)];
        Coupling CouplingOf(int symbol) => truncation.Couplings[Jet.Of(symbol).Coupling];
        var excess = LoopKey.Order(terms[0].Key) - coupling.Operator.Order;
        var scale = jets.Aggregate(unit * space.PhiSquaredInRho.Pow(rhoPower), (product, symbol) =>
            product * CouplingOf(symbol).Operator.Scale / space.CommonNorm
        );
        var entries = SparseSum<T>
            .Runs(terms, LoopKey.Propagators)
            .Select(same => (Normalized(scale, same), Integral(excess, LoopKey.Propagators(same[0].Key))));
        return new FlowTerm(
            rhoPower,
            jets.Where(symbol => CouplingOf(symbol).Kind != CouplingKind.Fixed).ToEquatable(),
            [.. entries]
        );
    }

    private Coefficient Normalized(Rational scale, SparseSum<T>.Term[] terms)
    {
        T divisor = default;
        foreach (var term in terms)
        {
            divisor = Whole.GreatestCommonDivisor(divisor, term.Coefficient);
        }

        divisor = Whole.Scaled(divisor, Whole.Widen(terms[terms.Length - 1].Coefficient).Sign);
        var numerators = new long[Coefficient.Length];
        Array.ForEach(terms, term => numerators[LoopKey.Tag(term.Key)] = Whole.Quotient(term.Coefficient, divisor));
        var coefficient = new Coefficient(scale * Whole.Widen(divisor), numerators.ToEquatable());
        return coefficients.TryGetValue(coefficient, out var known) ? known : coefficients[coefficient] = coefficient;
    }

    private int Integral(int excess, int propagators)
    {
        if (!integralIndex.TryGetValue((excess, propagators), out var index))
        {
            var symbols = loop.Propagators[propagators];
            integralIndex[(excess, propagators)] = index = Integrals.Count;
            Integrals.Add(
                new LoopIntegral((excess + symbols.Sum(symbol => Propagator.Of(symbol).Momenta)) / 2, symbols)
            );
        }

        return index;
    }
}
