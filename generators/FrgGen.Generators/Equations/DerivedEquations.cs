using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;
using FrgGen.Generators.Derivation;

namespace FrgGen.Generators.Equations;

/// <summary>Prints derived flow equations in the declared functions.</summary>
internal sealed class DerivedEquations(FlowEquations equations, Notation notation, bool inClosedForm)
{
    private readonly Truncation truncation = equations.Truncation;
    private readonly DeclaredForm declared = new(equations);
    private readonly SymbolTable names = new(
        notation,
        equations.Truncation.Unknowns.Select(unknown => (unknown.Name, unknown.Uniform)),
        []
    );

    /// <param name="equations">The equations.</param>
    /// <param name="notation">The format.</param>
    /// <param name="inClosedForm">Whether the loops are those of <see cref="LitimLoops"/>.</param>
    public static IEnumerable<string> Lines(FlowEquations equations, Notation notation, bool inClosedForm = false)
    {
        var printer = new DerivedEquations(equations, notation, inClosedForm);
        return notation
            .Conventions()
            .Concat(printer.Projection())
            .Concat(printer.names.Legend())
            .Concat(printer.Propagators())
            .Concat(equations.Betas.SelectMany((_, f) => printer.Flow(f)));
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
                var count = Polynomial([(channel.CountPerN, [notation.Symbol("N")]), (channel.Count, [])]);
                yield return notation.Remark(
                    $"The next propagator has the multiplicity {notation.Inline(count)}, and holds the "
                        + $"direction {notation.Verbatim(channel.Example)}."
                );
            }

            var summands = declared
                .Inverse(channel)
                .Where(term => !inClosedForm || term.YPower == 0)
                .Select(term => notation.Signed(term.Factor, Powers("y", term.YPower).Concat(Factors(term.Product))));
            yield return notation.Equation(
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
            yield return notation.Equation(
                Symbol(Channel.Difference),
                notation.Fraction(difference, true, notation.Times("2", notation.Symbol("rho")), true)
            );
        }

        yield return inClosedForm
            ? notation.Remark(LitimLoops.Remark)
            : notation.TaylorConvention([
                .. equations.Channels.Select(channel => channel.Channel),
                .. equations.Excess is null ? Array.Empty<Channel>() : [Channel.Difference],
            ]);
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
            from entry in declared.Expand(term.Jets, term.RhoPower + source.RhoPower)
            group (term, Factor: entry.Factor * source.Weight) by entry.Product into product
            let integrand = Integrand(product)
            where integrand.Count > 0
            select notation.Signed(1, Factors(product.Key).Append($"({Notation.Sum(integrand)})"))
        );

        var half = unknown.Fields / 2;
        var (d, eta) = (notation.Symbol("d"), notation.Symbol("eta"));
        var dimension = Polynomial([((2 * half) - unknown.Order, []), (1 - half, [d]), (-half, [eta])]);
        var drift = unknown.Uniform
            ? ""
            : " " + notation.Signed(-1, [$"({d} - 2 + {eta})", notation.Symbol("rho"), names.Jet(unknown.Name, 1)]);
        var beta = notation.Beta(names[unknown.Name]);
        var left = notation.Rate(names[unknown.Name]);
        var rate = $"{notation.Times($"({dimension})", names.Jet(unknown.Name, 0))}{drift} - {beta}";
        var lines = (inClosedForm ? notation.LongSum(beta, summands) : notation.LongIntegral(beta, summands))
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
                var above = Polynomial([(timesN * sign, [notation.Symbol("N")]), (plain * sign, [])]);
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
            return notation.Signed(unit * factor, [.. coefficient, .. factors]);
        }

        var propagators = integral
            .Propagators.GroupBy(symbol => symbol)
            .Select(same => notation.Power(notation.Propagator(Propagator.Of(same.Key)), same.Count()));
        return notation.Signed(unit, [.. coefficient, .. Powers("y", integral.YPower), .. propagators]);
    }

    private string Polynomial((Rational Factor, string[] Symbols)[] terms) =>
        Notation.Sum(
            terms.Where(term => !term.Factor.IsZero).Select(term => notation.Signed(term.Factor, term.Symbols))
        );

    private IEnumerable<string> Factors(DeclaredMonomial product) =>
        Powers("rho", product.RhoPower)
            .Concat(
                product
                    .Jets.GroupBy(Jet.Of)
                    .Select(same =>
                        notation.Power(
                            names.Jet(truncation.Unknowns[same.Key.Coupling].Name, same.Key.Derivative),
                            same.Count()
                        )
                    )
            );

    private IEnumerable<string> Powers(string symbol, int exponent) =>
        exponent == 0 ? [] : [notation.Power(notation.Symbol(symbol), exponent)];
}
