using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Derivation;

namespace FrgGen.Generators.Equations;

/// <summary>Prints the polynomials of which derived equations are made, in the declared functions.</summary>
internal sealed class FormulaPrinter(Truncation truncation, Notation notation, SymbolTable names)
{
    private readonly DeclaredForm declared = new(truncation);
    private readonly RegularForm regular = new(truncation);

    /// <summary>A polynomial in the couplings, ρ and y, as summands with their signs.</summary>
    public IEnumerable<string> Summands(IEnumerable<KineticTerm> terms) =>
        (
            notation.IsFiniteAtOrigin
                ? from term in terms
                from entry in regular.Expand([term.Jet.Symbol], term.RhoPower)
                select (Factor: term.Factor * entry.Factor, term.YPower, entry.Product)
                : declared.Sum(terms)
        ).Select(term => notation.Signed(term.Factor, Powers("y", term.YPower).Concat(Factors(term.Product))));

    /// <summary>Multiplies out a product of couplings' jets, in the form that the notation needs.</summary>
    public IEnumerable<(Rational Factor, DeclaredMonomial Product)> Expand(IEnumerable<int> symbols, int rhoPower) =>
        notation.IsFiniteAtOrigin ? regular.Expand(symbols, rhoPower) : declared.Expand(symbols, rhoPower);

    public string Polynomial((Rational Factor, string[] Symbols)[] terms) =>
        Notation.Sum(
            terms.Where(term => !term.Factor.IsZero).Select(term => notation.Signed(term.Factor, term.Symbols))
        );

    /// <summary>Count + CountPerN × N.</summary>
    public string Multiplicity(int count, int perN) => Polynomial([(perN, [notation.Symbol("N")]), (count, [])]);

    /// <summary>The term −(d − 2 + η) ρ F′ of a function's flow.</summary>
    public string Drift(string function) =>
        notation.Signed(
            -1,
            [$"({notation.Symbol("d")} - 2 + {notation.Symbol("eta")})", notation.Symbol("rho"), names.Jet(function, 1)]
        );

    public IEnumerable<string> Factors(DeclaredMonomial product) =>
        Powers("rho", product.RhoPower)
            .Concat(product.Jets.GroupBy(Jet.Of).Select(same => notation.Power(Factor(same.Key), same.Count())));

    public IEnumerable<string> Powers(string symbol, int exponent) =>
        exponent == 0 ? [] : [notation.Power(notation.Symbol(symbol), exponent)];

    private string Factor(Jet jet) =>
        regular.QuotientOf(jet) is { } quotient
            ? notation.Quotient(
                Polynomial([
                    .. truncation
                        .Couplings[quotient.Coupling]
                        .Difference!.Select((weight, f) => (weight, new[] { Factor(new(f, 0)) })),
                ]),
                quotient.Derivative
            )
            : names.Jet(truncation.Unknowns[jet.Coupling].Name, jet.Derivative);
}
