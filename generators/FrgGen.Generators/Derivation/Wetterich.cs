using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;

namespace FrgGen.Generators.Derivation;

/// <summary>Derives the β functions of an ansatz: project, expand the loop, and remove the divisions by φ.</summary>
internal sealed class Wetterich
{
    private readonly Truncation truncation;
    private readonly CancellationToken cancellation;
    private readonly LoopAlgebra algebra;
    private readonly Dictionary<(int Order, EquatableArray<Leg> Legs), SparseSum.Term[]> traces = [];
    private readonly Dictionary<(int YPower, int Propagators), int> integralIndex = [];
    private readonly List<LoopIntegral> integrals = [];

    private Wetterich(Truncation truncation, CancellationToken cancellation)
    {
        (this.truncation, this.cancellation) = (truncation, cancellation);
        algebra = new LoopAlgebra(truncation);
    }

    public static FlowEquations Derive(Truncation truncation, CancellationToken cancellation)
    {
        var derivation = new Wetterich(truncation, cancellation);
        var projection = new Projection(truncation, cancellation);
        List<IReadOnlyList<FlowTerm>> betas =
        [
            .. truncation.Unknowns.Select((_, f) => derivation.Beta(truncation.Couplings[f], projection.Of(f))),
        ];
        return new FlowEquations(truncation, betas, derivation.integrals, derivation.InversePropagators());
    }

    private List<FlowTerm> Beta(Coupling coupling, List<(Rational Weight, Probe Probe)> projection)
    {
        var unit = Rational.Content(projection.Select(entry => entry.Weight));
        var sum = new SparseSum();
        foreach (var (weight, probe) in projection)
        {
            foreach (var (sign, legs) in probe.Components())
            {
                var factor = sign * (long)(weight / unit).Numerator;
                foreach (var (key, coefficient) in Trace(legs, coupling.Operator.Order))
                {
                    sum.Add(key, checked(factor * coefficient));
                }
            }
        }

        // The Wetterich equation has a factor ½ in front of the trace.
        return
        [
            .. sum.ToArray()
                .GroupBy(term => LoopKey.Jets(term.Key))
                .Select(group => Collect(coupling, group.Key, [.. group], unit / 2))
                .Where(term => term.Integrals.Count > 0),
        ];
    }

    private SparseSum.Term[] Trace(Leg[] legs, int order)
    {
        // The trace does not change when legs are permuted or transverse directions renamed.
        var sorted = legs.OrderBy(leg => (leg.External.X, leg.External.Y, leg.External.Z, leg.Component)).ToList();
        var directions = sorted.Select(leg => leg.Component).Prepend(Leg.Radial).Distinct().ToList();
        var key = (
            order,
            Legs: sorted.Select(leg => leg with { Component = directions.IndexOf(leg.Component) }).ToEquatable()
        );
        return traces.TryGetValue(key, out var known)
            ? known
            : traces[key] = LoopExpansion.Trace(truncation, algebra, [.. key.Legs], order, cancellation);
    }

    /// <summary>The fields in a product of jets, less the two that each vertex gives to the loop.</summary>
    private int PhiPower(int jets) => algebra.Jets[jets].Sum(symbol => PhiPower(Jet.Of(symbol)));

    private int PhiPower(Jet jet) => truncation.Couplings[jet.Coupling].Fields + (2 * jet.Derivative) - 2;

    /// <summary>Restores the powers of ρ and y and the operators' scales in the terms of one product of jets.</summary>
    private FlowTerm Collect(Coupling coupling, int jets, SparseSum.Term[] terms, Rational unit)
    {
        cancellation.ThrowIfCancellationRequested();
        var factors = algebra
            .Jets[jets]
            .Select(symbol => (Symbol: symbol, Coupling: truncation.Couplings[Jet.Of(symbol).Coupling]))
            .ToList();
        unit = factors.Aggregate(unit, (product, factor) => product * factor.Coupling.Operator.Scale);
        var flowing = factors
            .Where(factor => factor.Coupling.Kind != CouplingKind.Fixed)
            .Select(factor => factor.Symbol)
            .ToEquatable();
        var excess = (algebra.Order(jets) - coupling.Operator.Order) / 2;
        var phiPower = PhiPower(jets) - coupling.Fields;
        var rhoPower = Math.Max(phiPower, 0) / 2;
        var scale = unit * ((Rational)2).Pow(rhoPower);
        return new FlowTerm(
            rhoPower,
            flowing,
            [
                .. Origin
                    .Regularize(terms, phiPower, algebra.Propagators)
                    .GroupBy(term => LoopKey.Propagators(term.Key))
                    .Select(group => (Normalized(scale, group), Integral(excess, group.Key))),
            ]
        );
    }

    private static Coefficient Normalized(Rational scale, IEnumerable<SparseSum.Term> terms)
    {
        var numerators = new long[Coefficient.Length];
        long divisor = 0;
        foreach (var (key, coefficient) in terms)
        {
            numerators[LoopKey.Tag(key)] = coefficient;
            divisor = (long)System.Numerics.BigInteger.GreatestCommonDivisor(divisor, coefficient);
        }

        divisor *= Math.Sign(numerators.Last(numerator => numerator != 0));
        return new Coefficient(scale * divisor, numerators.Select(numerator => numerator / divisor).ToEquatable());
    }

    private int Integral(int excess, int propagators)
    {
        var symbols = algebra.Propagators[propagators];
        var key = (YPower: excess + symbols.Sum(symbol => Propagator.Of(symbol).Taylor), propagators);
        if (!integralIndex.TryGetValue(key, out var index))
        {
            integralIndex[key] = index = integrals.Count;
            integrals.Add(new LoopIntegral(key.YPower, symbols));
        }

        return index;
    }

    private IReadOnlyList<KineticTerm>[] InversePropagators()
    {
        IEnumerable<(int Symbol, long Coefficient)> TwoPoint(int component, int sign) =>
            Vertex
                .InLoop([new(component, default, 1), new(component, default, -1)], truncation.Couplings)
                .Select(term => (term.Symbol, sign * term.Coefficient));

        List<KineticTerm> Restore(IEnumerable<(int Symbol, long Coefficient)> terms, int lessRho) =>
            [
                .. from term in terms
                group term.Coefficient by term.Symbol into same
                where same.Sum() != 0
                let jet = Jet.Of(same.Key)
                let multiplied = truncation.Couplings[jet.Coupling].Operator
                let power = (PhiPower(jet) / 2) - lessRho
                select new KineticTerm(
                    multiplied.Scale * same.Sum() * ((Rational)2).Pow(power),
                    power,
                    multiplied.Order / 2,
                    jet
                ),
            ];

        var radial = Restore(TwoPoint(Leg.Radial, 1), 0);
        return truncation.HasComponents
            ? [radial, Restore(TwoPoint(1, 1), 0), Restore(TwoPoint(Leg.Radial, 1).Concat(TwoPoint(1, -1)), 1)]
            : [radial];
    }
}
