using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;
using FrgGen.Generators.Derivation;

namespace FrgGen.Generators.Equations;

/// <summary>Prints derived flow equations in the declared functions.</summary>
internal sealed class DerivedEquations(FlowEquations equations, Notation notation, SymbolTable names, bool inClosedForm)
{
    private readonly Truncation truncation = equations.Truncation;
    private readonly FormulaPrinter printer = new(equations.Truncation, notation, names);

    private string FermionEta => notation.Parameter(names[Unknown.FermionEta]);

    /// <param name="equations">The equations.</param>
    /// <param name="notation">The format.</param>
    /// <param name="inClosedForm">Whether the loops are those of <see cref="LitimLoops"/>.</param>
    /// <param name="friction">The flow of the friction, if that is to follow.</param>
    public static IEnumerable<string> Lines(
        FlowEquations equations,
        Notation notation,
        bool inClosedForm = false,
        Friction? friction = null
    )
    {
        notation = notation.ForAnsatz();
        var names = new SymbolTable(
            notation,
            (friction?.Truncation ?? equations.Truncation).Unknowns.Select(unknown => (unknown.Name, unknown.Uniform)),
            equations.Fermions is not null ? [Truncation.FermionComponents, Unknown.FermionEta]
                : friction is not null ? [FrictionBasis.Eta]
                : []
        );
        var statics = new DerivedEquations(equations, notation, names, inClosedForm);
        var lines = notation
            .Conventions()
            .Concat(statics.Projection())
            .Concat(names.Legend())
            .Concat(statics.Propagators())
            .Concat(equations.Betas.SelectMany((_, f) => statics.Flow(f)))
            .Concat(friction is null ? [] : new FrictionEquations(friction, notation, names).Lines());
        return notation.WithDefinitions(lines);
    }

    private IEnumerable<string> Projection() =>
        truncation.Projection is { } kind
            ?
            [
                notation.Remark(
                    "These equations depend on the projection, which is by "
                        + (kind == ProjectionKind.TrialMomenta ? "trial momenta." : "edge probes.")
                ),
            ]
            : [];

    private IEnumerable<string> Propagators()
    {
        string Symbol(Channel channel) => notation.Propagator(new Propagator(channel, 0));
        foreach (var channel in equations.Channels)
        {
            if (truncation.Content.IsDeclared)
            {
                var count = printer.Multiplicity(channel.Count, channel.CountPerN);
                yield return notation.Remark(
                    $"The next propagator has the multiplicity {notation.Inline(count)}, and holds the "
                        + $"direction {notation.Verbatim(channel.Example)}."
                );
            }

            var summands = printer.Summands(channel.Inverse.Where(term => !inClosedForm || term.YPower == 0));
            yield return notation.Definition(
                Symbol(channel.Channel),
                notation.Fraction(
                    "1",
                    false,
                    Notation.Sum(summands.Append("+ " + (inClosedForm ? "1" : notation.Regulator(0)))),
                    true
                )
            );
        }

        if (equations.Excess is not null)
        {
            var difference = $"{Symbol(Channel.Radial)} - {Symbol(Channel.Transverse)}";
            var quotient = notation.Fraction(difference, true, notation.Times("2", notation.Symbol("rho")), true);
            foreach (var line in notation.Difference(quotient, Notation.Sum(printer.Summands(equations.Excess))))
            {
                yield return line;
            }
        }

        foreach (var line in equations.Fermions is { } fermions ? FermionPropagator(fermions) : [])
        {
            yield return line;
        }

        yield return inClosedForm
            ? notation.Remark(LitimLoops.Remark)
            : notation.TaylorConvention([
                .. equations.Channels.Select(channel => channel.Channel),
                .. equations.Excess is null ? Array.Empty<Channel>() : [Channel.Difference],
                .. equations.Fermions is null ? Array.Empty<Channel>() : [Channel.FermionVector, Channel.FermionScalar],
            ]);
    }

    /// <summary>The regulator with y (1 + r_F)² = y + r, its scale derivative −η_ψ r_F − 2y r_F′, and the propagator.</summary>
    private IEnumerable<string> FermionPropagator(FermionEquation fermions)
    {
        var (shape, y) = (notation.Symbol("rF"), notation.Symbol("y"));
        var ratio = notation.Fraction(notation.Regulator(0), false, y, false);
        var (kinetic, mass) = (
            $"({Notation.Sum(printer.Summands(fermions.Kinetic))} + {shape})",
            $"({Notation.Sum(printer.Summands(fermions.Mass))})"
        );
        var below =
            $"{notation.Times(y, notation.Power(kinetic, 2))} {notation.Signed(2, [notation.Symbol("rho"), notation.Power(mass, 2)])}";
        string Part(Channel channel, string above) =>
            notation.Definition(notation.Propagator(new(channel, 0)), notation.Fraction(above, false, below, true));
        return
        [
            notation.Remark(
                "The fermions' regulator, and the parts of their propagator that go with the momentum and with the field:"
            ),
            notation.Equation(shape, notation.Call("Sqrt", "1 + " + ratio) + " - 1"),
            notation.Equation(
                notation.Symbol("RdotF"),
                $"-{notation.Times(FermionEta, shape)} - {notation.Fraction($"{notation.Regulator(1)} - {ratio}", true, "1 + " + shape, true)}"
            ),
            Part(Channel.FermionVector, kinetic),
            Part(Channel.FermionScalar, mass),
        ];
    }

    private IEnumerable<string> Flow(int f)
    {
        // With ρ Y = F + Σ w G as the coupling, β_F = ρ β_Y − Σ w β_G.
        var unknown = truncation.Unknowns[f];
        var sources = truncation
            .Couplings[f]
            .Difference?.Select((weight, g) => (Beta: g, Weight: g == f ? 1 : -weight, RhoPower: g == f ? 1 : 0))
            ?? [(f, 1, 0)];
        var summands = (
            from source in sources.Where(source => !source.Weight.IsZero)
            from term in equations.Betas[source.Beta]
            from entry in printer.Expand(term.Jets, term.RhoPower + source.RhoPower)
            group (term, Factor: entry.Factor * source.Weight) by entry.Product into product
            let integrand = Integrand(product)
            where integrand.Count > 0
            select notation.LoopTerm(printer.Factors(product.Key), integrand)
        );

        var half = unknown.Fields / 2;
        var (d, eta) = (notation.Symbol("d"), notation.Symbol("eta"));
        var perBoson = new Rational(2 - unknown.Fields, 2);
        var dimension = unknown.IsFermionic
            ? printer.Polynomial([
                (unknown.Fields - unknown.Order, []),
                (perBoson, [d]),
                (perBoson, [eta]),
                (-1, [FermionEta]),
            ])
            : printer.Polynomial([((2 * half) - unknown.Order, []), (1 - half, [d]), (-half, [eta])]);
        var drift = unknown.Uniform ? "" : " " + printer.Drift(unknown.Name);
        var beta = notation.Beta(names[unknown.Name]);
        var left = notation.Rate(names[unknown.Name]);
        var rate = $"{notation.Times($"({dimension})", names.Jet(unknown.Name, 0))}{drift} - {beta}";
        var lines = (
            inClosedForm
                ? notation.LongSum(beta, summands)
                : notation.LongIntegral(beta, summands, timesRdot: !truncation.HasFermions)
        )
            .Prepend("")
            .Append(notation.Equation(left, rate));
        return unknown.Uniform ? lines.Append(names.ReadAtMinimum(left)) : lines;
    }

    private List<string> Integrand(IEnumerable<(FlowTerm Term, Rational Factor)> terms) =>
        [
            .. from share in terms
            from entry in share.Term.Integrals
            group (entry.Coefficient, share.Factor) by entry.Integral into same
            let numerators = Sum(same)
            where numerators.Any(numerator => !numerator.IsZero)
            where !inClosedForm || !LitimLoops.Vanishes(equations.Integrals[same.Key])
            select Summand(numerators, equations.Integrals[same.Key]),
        ];

    private static Rational[] Sum(IEnumerable<(Coefficient Coefficient, Rational Factor)> multiples)
    {
        var sum = new Rational[Coefficient.Length];
        foreach (var (coefficient, factor) in multiples)
        {
            var scale = factor * coefficient.Scale;
            for (var i = 0; i < sum.Length; i++)
            {
                sum[i] = coefficient.Numerators[i] == 0 ? sum[i] : sum[i] + (scale * coefficient.Numerators[i]);
            }
        }

        return sum;
    }

    private string Summand(Rational[] numerators, LoopIntegral integral)
    {
        var unit = Rational.Content(numerators) * numerators.Last(numerator => !numerator.IsZero).Sign;
        var d = notation.Symbol("d");
        var parts = new List<string>();
        for (var k = 0; k < Coefficient.Length / 2; k++)
        {
            var (plain, timesN) = (numerators[Coefficient.IndexOf(k, false)], numerators[Coefficient.IndexOf(k, true)]);
            if (!plain.IsZero || !timesN.IsZero)
            {
                (plain, timesN) = (plain / unit, timesN / unit);
                var sign = timesN.IsZero ? plain.Sign : timesN.Sign;
                var above = printer.Polynomial([(timesN * sign, [notation.Symbol("N")]), (plain * sign, [])]);
                var below = Enumerable.Range(0, k).Select(j => j == 0 ? d : $"({d} + {2 * j})");
                var isSum = !plain.IsZero && !timesN.IsZero;
                parts.Add(
                    (sign < 0 ? "- " : "+ ")
                        + (
                            k == 0
                                ? isSum && sign < 0
                                    ? $"({above})"
                                    : above
                                : notation.Fraction(above, isSum, below.Aggregate(notation.Times), k > 1)
                        )
                );
            }
        }

        var sum = Notation.Sum(parts);
        string[] coefficient = sum == "1" ? [] : [$"({sum})"];
        if (inClosedForm)
        {
            var (factor, factors) = LitimLoops.Evaluate(integral, notation);
            return notation.LoopSummand(unit * factor, coefficient, factors);
        }

        var propagators = integral
            .Propagators.GroupBy(symbol => symbol)
            .Select(same => notation.Power(Factor(Propagator.Of(same.Key)), same.Count()));
        return notation.LoopSummand(unit, coefficient, [.. printer.Powers("y", integral.YPower), .. propagators]);
    }

    private string Factor(Propagator symbol) =>
        symbol.Channel switch
        {
            Channel.FermionComponents => notation.Parameter(names[Truncation.FermionComponents]),
            _ when !symbol.Propagates => notation.Symbol(symbol.ToString()),
            _ => notation.Propagator(symbol),
        };
}
