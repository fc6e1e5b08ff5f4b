using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Derivation;

namespace FrgGen.Generators.Equations;

/// <summary>Prints the polynomials of which derived equations are made, in the declared functions.</summary>
internal sealed class FormulaPrinter(Truncation truncation, Notation notation, SymbolTable names)
{
    /// <summary>A polynomial in the couplings, ρ and y, as summands with their signs.</summary>
    public IEnumerable<string> Summands(IEnumerable<KineticTerm> terms) =>
        new DeclaredForm(truncation)
            .Sum(terms)
            .Select(term => notation.Signed(term.Factor, Powers("y", term.YPower).Concat(Factors(term.Product))));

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

    public IEnumerable<string> Powers(string symbol, int exponent) =>
        exponent == 0 ? [] : [notation.Power(notation.Symbol(symbol), exponent)];
}
