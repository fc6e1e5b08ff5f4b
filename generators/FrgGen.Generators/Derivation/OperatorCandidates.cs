using System.Text.RegularExpressions;
using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;
using FrgGen.Generators.Terms;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// Operators that a diagnostic can propose for a declared symmetry, each named by its text in the term language. They are
/// made from the declared ones, and so have their symmetry.
/// </summary>
internal static class OperatorCandidates
{
    /// <summary>The products of two invariants, of their gradients, or of one and a kinetic operator. The fewest fields come first.</summary>
    public static IEnumerable<Coupling> Products(Truncation truncation, int order)
    {
        var content = truncation.Content;
        List<string> Declared(int derivatives) =>
            [
                .. from coupling in truncation.Couplings.Skip(1)
                where coupling.Operator.Order == derivatives
                select $"({Text(coupling.Operator, content)})",
            ];
        static IEnumerable<string> Pairs(List<string> factors) =>
            factors.SelectMany((a, i) => factors.Skip(i).Select(b => a == b ? $"({a})^2" : $"{a} * {b}"));

        var invariants = Declared(0);
        var texts =
            order == 0
                ? invariants.SelectMany((a, i) => invariants.Skip(i).Select(b => a == b ? $"{a}^2" : $"{a} * {b}"))
                : Pairs([.. invariants.Prepend("rho").Select(invariant => "d_m " + invariant)])
                    .Concat(invariants.SelectMany(a => Declared(order).Select(b => $"{a} * {b}")));
        return texts.Select(text => Parse(text, content)).OfType<Coupling>().OrderBy(candidate => candidate.Fields);
    }

    /// <summary>The invariants of which an operator with no derivative is a power, but for factors of ρ.</summary>
    public static IEnumerable<Coupling> Roots(Operator power, FieldContent content) =>
        Enumerable
            .Range(2, power.Order == 0 ? power.Fields / 2 : 0)
            .Select(exponent => OperatorRoot.Of(OverRho(power, RhoPower(power)), exponent))
            .OfType<Operator>()
            .Select(root => Parse(Text(root, content), content))
            .OfType<Coupling>();

    /// <summary>The text of an operator without some of its factors of ρ. Null if it has fewer.</summary>
    public static string? WithoutRho(Operator product, int count, FieldContent content) =>
        RhoPower(product) >= count ? Text(OverRho(product, count), content) : null;

    private static int RhoPower(Operator product) => product.Summands.Min(summand => summand.Invariant.PhiSquared);

    private static Operator OverRho(Operator product, int count) =>
        new(product.Summands.Select(s => (s.Factor, s.Invariant with { PhiSquared = s.Invariant.PhiSquared - count })));

    /// <summary>With whole coefficients, and with x^2 for x * x.</summary>
    private static string Text(Operator sum, FieldContent content)
    {
        Rational[] factors = [.. sum.Summands.Select(s => s.Factor * ((Rational)2).Pow(s.Invariant.PhiSquared))];
        var unit = Rational.Content(factors) * factors[0].Sign;
        var summands = sum.Summands.Select(
            (summand, i) =>
            {
                var factor = factors[i] / unit;
                string[] parts =
                [
                    factor.Abs == 1 ? "" : factor.Abs.ToString(),
                    .. Enumerable.Repeat("rho", summand.Invariant.PhiSquared),
                    summand.Invariant.Text(content),
                ];
                return (factor.Sign < 0 ? " - " : " + ") + string.Join(" * ", parts.Where(part => part.Length > 0));
            }
        );
        var powers = Regex.Replace(
            string.Concat(summands).Substring(" + ".Length),
            @"\b(\p{L}[^\W_]*)( \* \1\b)+",
            match => $"{match.Groups[1]}^{match.Groups[2].Captures.Count + 1}"
        );
        return Regex.Replace(powers, @"\b(d_\w \w+|\w+_\w) \* \1\b", "($1)^2");
    }

    /// <summary>Null for one that no term could hold, such as a product past the limits.</summary>
    private static Coupling? Parse(string text, FieldContent content)
    {
        const string Function = "Candidate";
        try
        {
            var sum = Operator.From(TermParser.Parse($"{Function} * ({text})", new(content, [Function])), content);
            return sum.Summands.Count == 0 ? null : new(text, CouplingKind.Missing, sum, default);
        }
        catch (FaultException)
        {
            return null;
        }
    }
}
