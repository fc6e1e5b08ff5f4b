using System.Globalization;
using FrgGen.Generators.Algebra;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Terms;

/// <summary>
/// Reads a term by recursive descent and multiplies it out. docs/reference/terms.md gives the grammar.
/// </summary>
internal sealed class TermParser
{
    private readonly List<Token> tokens;
    private readonly Vocabulary vocabulary;
    private readonly bool isBackground;
    private readonly ProductAlgebra algebra;
    private int at;
    private int depth;

    private TermParser(string text, Vocabulary vocabulary, bool isBackground) =>
        (tokens, algebra, this.vocabulary, this.isBackground) = (
            Lexer.Read(text),
            new ProductAlgebra(vocabulary.Content),
            vocabulary,
            isBackground
        );

    private Token Current => tokens[at];

    /// <summary>The summands of a term, each a scalar with the symmetry of the ansatz.</summary>
    public static List<Product> Parse(string text, Vocabulary vocabulary) =>
        Read(text, vocabulary, (product, whole) => ProductCheck.OfTerm(product, vocabulary.Content, whole));

    public static List<Product> ParseDefinition(string text, Vocabulary vocabulary) =>
        Read(text, vocabulary, ProductCheck.OfDefinition);

    public static List<Product> ParseBackground(string text, Vocabulary vocabulary) =>
        Read(text, vocabulary, ProductCheck.OfBackground, isBackground: true);

    private static List<Product> Read(
        string text,
        Vocabulary vocabulary,
        Action<Product, TextRange> check,
        bool isBackground = false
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

        var parser = new TermParser(text, vocabulary, isBackground);
        var sum = parser.Sum();
        if (parser.Current.Kind != TokenKind.End)
        {
            throw parser.Error(
                parser.Current.Kind == TokenKind.Close
                    ? "This ')' closes nothing."
                    : "Expected an operator here. Write a power of a power as (X^2)^2."
            );
        }

        sum.ForEach(product => check(product, new TextRange(0, text.Length)));
        return sum;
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
            TokenKind.Phi or TokenKind.Name => Named(token),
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

    private List<Product> Named(Token token)
    {
        if (token.Kind == TokenKind.Name && vocabulary.Functions.IndexOf(token.Text) is >= 0 and var function)
        {
            return [Product.One with { Function = function }];
        }

        if (token.Kind == TokenKind.Name && vocabulary.Definitions.TryGetValue(token.Text, out var defined))
        {
            return algebra.WithNewIndices(defined);
        }

        if (
            token.Kind == TokenKind.Name
            && vocabulary.Fermion is { } fermion
            && Spinor.Named(token.Text, fermion) is { } spinor
        )
        {
            return [Product.One with { Fields = [SpinorOf(token, spinor.Kind, spinor.Index)] }];
        }

        var (kind, index) = vocabulary.FieldOf(token) ?? throw vocabulary.Unknown(token);
        return [Product.One with { Fields = [FieldOf(token, kind, index)] }];
    }

    private Field SpinorOf(Token token, int kind, string? index) =>
        kind == Spinor.Tau && !vocabulary.Content.HasVectors
            ? throw new FaultException(
                Rule.BrokenSymmetry,
                "With Symmetry.Z2 there is no tau. Leave it out, or declare Symmetry.ON.",
                token.Range
            )
        : Spinor.IsMatrix(kind) && (index is null || !char.IsLetter(index[0]))
            ? throw new FaultException(
                Rule.Index,
                "A matrix needs a letter as its index, as in gamma_m or tau_a.",
                token.Range
            )
        : new Field(kind, index is null ? null : IndexOf(token with { Text = index }), []);

    private Field FieldOf(Token token, int kind, string? index)
    {
        var (name, isVector) = vocabulary.Content.Fields[kind];
        var complaint = (isVector, index, vocabulary.Content.IsDeclared) switch
        {
            (true, null, false) => "With Symmetry.ON the field needs a component index, as in phi_a.",
            (true, null, true) =>
                $"'{name}' is a vector, and needs a component index, as in {name}_{(isBackground ? "1" : "a")}.",
            (false, not null, false) =>
                "With Symmetry.Z2 the field has no components. Write phi, or declare Symmetry.ON.",
            (false, not null, true) => $"'{name}' has no components. Write {name}, or declare it with Vector = true.",
            (true, not null, _) when !isBackground && !char.IsLetter(index[0]) =>
                "A single component breaks O(N). Use a letter as the index, and sum over it.",
            _ => null,
        };
        return complaint is null
            ? new Field(kind, index is null ? null : IndexOf(token with { Text = index }), [])
            : throw new FaultException(Rule.BrokenSymmetry, complaint, token.Range);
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
