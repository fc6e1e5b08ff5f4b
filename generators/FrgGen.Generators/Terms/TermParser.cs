using System.Globalization;
using FrgGen.Generators.Algebra;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Terms;

/// <summary>Reads a term by recursive descent and multiplies it out. docs/terms.md gives the grammar.</summary>
internal sealed class TermParser
{
    private readonly List<Token> tokens;
    private readonly IReadOnlyList<string> functions;
    private readonly string? potential;
    private readonly bool hasComponents;
    private readonly ProductAlgebra algebra;
    private int at;
    private int depth;

    private TermParser(string text, IReadOnlyList<string> functions, string? potential, bool hasComponents)
    {
        tokens = Lexer.Read(text);
        algebra = new ProductAlgebra(hasComponents);
        (this.functions, this.potential, this.hasComponents) = (
            [.. functions.Select(Lexer.Canonical)],
            potential,
            hasComponents
        );
    }

    private Token Current => tokens[at];

    /// <summary>The summands of a term, each a scalar with the symmetry of the ansatz.</summary>
    public static List<Product> Parse(
        string text,
        IReadOnlyList<string> functions,
        string? potential,
        bool hasComponents
    )
    {
        if (text.Length > Limits.TermLength)
        {
            throw new FaultException(
                Rule.Limit,
                $"A term may be {Limits.TermLength} characters long at most.",
                new TextRange(Limits.TermLength, text.Length)
            );
        }

        var parser = new TermParser(text, functions, potential, hasComponents);
        var sum = parser.Sum();
        if (parser.Current.Kind != TokenKind.End)
        {
            throw parser.Error(
                parser.Current.Kind == TokenKind.Close
                    ? "This ')' closes nothing."
                    : "Expected an operator here. Write a power of a power as (X^2)^2."
            );
        }

        sum.ForEach(product => CheckScalar(product, new TextRange(0, text.Length)));
        return sum;
    }

    private static void CheckScalar(Product product, TextRange whole)
    {
        var spatial = new HashSet<IndexUse>(product.Fields.SelectMany(field => field.Derivatives));
        foreach (var uses in product.Indices)
        {
            if (uses.Count() > 2)
            {
                throw ProductAlgebra.Overused(uses);
            }

            if (uses.Count() == 1)
            {
                throw new FaultException(
                    Rule.Index,
                    "This index is not contracted. Use it a second time, or square the factor.",
                    uses.First().Range
                );
            }

            if (spatial.Contains(uses.First()) != spatial.Contains(uses.Last()))
            {
                throw new FaultException(
                    Rule.Index,
                    "This index joins a derivative to a component of the field. Use different letters for the two.",
                    uses.Last().Range
                );
            }
        }

        if (product.Fields.Count % 2 != 0)
        {
            throw new FaultException(
                Rule.BrokenSymmetry,
                "The term is odd in phi, which breaks the symmetry phi → -phi. Multiply it by phi.",
                whole
            );
        }

        if (product.Order == 0)
        {
            throw new FaultException(
                Rule.InvalidDeclaration,
                "The term holds no derivative, so it is part of the potential, which [Potential] already declares.",
                whole
            );
        }
    }

    private List<Product> Sum()
    {
        var start = Current.Range;
        var sum = new List<Product>();
        do
        {
            var sign = Accept(TokenKind.Minus) ? -1 : 1;
            _ = sign > 0 && Accept(TokenKind.Plus);
            sum.AddRange(Chain().Select(product => product with { Coefficient = product.Coefficient * sign }));
        } while (Current.Kind is TokenKind.Plus or TokenKind.Minus);
        return algebra.Checked(sum, Since(start));
    }

    private List<Product> Chain()
    {
        var product = Power();
        while (true)
        {
            var divides = Accept(TokenKind.Slash);
            if (
                !divides
                && !Accept(TokenKind.Times)
                && Current.Kind
                    is not (
                        TokenKind.Number
                        or TokenKind.Name
                        or TokenKind.Phi
                        or TokenKind.Rho
                        or TokenKind.Derivative
                        or TokenKind.Open
                    )
            )
            {
                return product;
            }

            var start = Current.Range;
            var factor = Power();
            product = algebra.Multiply(
                product,
                divides ? ProductAlgebra.Invert(factor, Since(start)) : factor,
                Since(start)
            );
        }
    }

    private List<Product> Power()
    {
        var start = Current;
        var value = Atom();
        if (Current.Kind is not (TokenKind.Caret or TokenKind.Superscript))
        {
            return value;
        }

        if (start.Kind == TokenKind.Derivative)
        {
            throw Error(
                "It is unclear whether the power or the derivative comes first. Write (d_m phi)^2 or d_m (phi^2)."
            );
        }

        var exponent = Exponent();
        return algebra.Power(value, exponent, Since(start.Range));
    }

    private int Exponent()
    {
        var start = Current.Range;
        var grouped = Accept(TokenKind.Caret) && Accept(TokenKind.Open);
        var sign = Accept(TokenKind.Minus) ? -1 : 1;
        if (
            Current.Kind is not (TokenKind.Number or TokenKind.Superscript)
            || !decimal.TryParse(
                Current.Text,
                NumberStyles.AllowLeadingSign,
                CultureInfo.InvariantCulture,
                out var value
            )
        )
        {
            throw Error("Expected a whole number as the exponent.");
        }

        at++;
        if (grouped && !Accept(TokenKind.Close))
        {
            throw Error("Expected ')' after the exponent, which must be a whole number.");
        }

        return Math.Abs(value) <= Limits.Exponent
            ? sign * (int)value
            : throw new FaultException(Rule.Limit, $"An exponent may be {Limits.Exponent} at most.", Since(start));
    }

    private List<Product> Atom()
    {
        if (++depth > Limits.Nesting)
        {
            throw new FaultException(
                Rule.Limit,
                $"Parentheses and derivatives may nest {Limits.Nesting} deep at most.",
                Current.Range
            );
        }

        var token = Current;
        at += token.Kind == TokenKind.End ? 0 : 1;
        List<Product> value = token.Kind switch
        {
            TokenKind.Number => [Product.One with { Coefficient = Rational.ParseDecimal(token.Text) }],
            TokenKind.Rho => [Product.One with { RhoPower = 1 }],
            TokenKind.Phi => [Product.One with { Fields = [Phi(token)] }],
            TokenKind.Name => [Product.One with { Function = Function(token) }],
            TokenKind.Derivative => algebra.Differentiate(Atom(), IndexOf(token), Since(token.Range)),
            TokenKind.Open => Group(token),
            TokenKind.End => throw Error("The term ends where a number, a name or '(' should follow."),
            _ => throw new FaultException(Rule.Syntax, "Expected a number, a name or '(' here.", token.Range),
        };
        depth--;
        return value;
    }

    private List<Product> Group(Token open)
    {
        var sum = Sum();
        return Accept(TokenKind.Close) ? sum
            : Current.Kind == TokenKind.End
                ? throw new FaultException(Rule.Syntax, "This '(' is never closed.", open.Range)
            : throw Error("Expected ')' here.");
    }

    private Field Phi(Token token) =>
        (hasComponents, token.Text.Length > 0) switch
        {
            (true, false) => throw new FaultException(
                Rule.BrokenSymmetry,
                "With Symmetry.ON the field needs a component index, as in phi_a.",
                token.Range
            ),
            (false, true) => throw new FaultException(
                Rule.BrokenSymmetry,
                "With Symmetry.Z2 the field has no components. Write phi, or declare Symmetry.ON.",
                token.Range
            ),
            _ => new Field(hasComponents ? IndexOf(token) : null, []),
        };

    private int Function(Token token)
    {
        var index = functions.ToList().IndexOf(token.Text);
        var advice =
            token.Text == potential
                ? "The potential is part of every ansatz and does not appear in a term."
                : Spelling.Suggest(token.Text, [.. functions, hasComponents ? "phi_a" : "phi", "rho", "d_m"]);
        return index >= 0
            ? index
            : throw new FaultException(
                Rule.UnknownName,
                $"'{token.Text}' is not a declared function. {advice}",
                token.Range
            );
    }

    private static IndexUse IndexOf(Token token) =>
        new(token.Text, token.Range with { Start = token.Range.End - token.Text.Length });

    private bool Accept(TokenKind kind)
    {
        var found = Current.Kind == kind;
        at += found ? 1 : 0;
        return found;
    }

    private TextRange Since(TextRange start) => start.To(tokens[at - 1].Range);

    private FaultException Error(string message) =>
        new(Rule.Syntax, message, Current.Kind == TokenKind.End && at > 0 ? tokens[at - 1].Range : Current.Range);
}
