using System.Text.RegularExpressions;

namespace FrgGen.Problem;

/// <summary>
/// Reads the language of regulators and bare actions by recursive descent: numbers, symbols, + − * / ^, and exp, log,
/// sqrt, tanh and step. A power binds tighter than a sign, and groups to the right.
/// </summary>
internal sealed partial class FormulaParser
{
    // Far above any formula in the literature, and low enough to keep the recursion within the stack.
    private const int MaxLength = 1000;
    private const int MaxNesting = 32;

    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
    private const string Minus = "-−–";

    private static readonly Dictionary<string, Operation> Functions = new()
    {
        ["exp"] = Operation.Exp,
        ["log"] = Operation.Log,
        ["sqrt"] = Operation.Sqrt,
        ["tanh"] = Operation.Tanh,
        ["step"] = Operation.Step,
    };

    private readonly string text;
    private readonly string subject;
    private readonly string[] symbols;
    private int position;
    private int nesting;

    private FormulaParser(string text, string subject, string[] symbols) =>
        (this.text, this.subject, this.symbols) = (text, subject, symbols);

    /// <param name="text">The formula.</param>
    /// <param name="subject">What it is, as the start of a message.</param>
    /// <param name="symbols">The names that it may hold.</param>
    /// <exception cref="ArgumentException">It is no formula. The message has a caret at the place.</exception>
    public static Formula Parse(string text, string subject, params string[] symbols)
    {
        OptionCheck.Require(
            text.Length <= MaxLength,
            Invariant($"{subject} is too long: a formula may have {MaxLength} characters, not {text.Length}.")
        );
        var parser = new FormulaParser(Tidy(text), subject, symbols);
        var formula = parser.Sum();
        return parser.Next() is null ? formula : throw parser.Unexpected();
    }

    /// <summary>The text on one line, with plain spaces.</summary>
    public static string Tidy(string text) => Blanks().Replace(text, " ").Trim();

    [GeneratedRegex(@"[\s\p{Cc}\p{Cf}]+")]
    private static partial Regex Blanks();

    [GeneratedRegex(@"\G([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+−]?[0-9]+)?")]
    private static partial Regex NumberToken();

    [GeneratedRegex(@"\G\p{L}[\p{L}0-9_]*")]
    private static partial Regex NameToken();

    private Formula Sum()
    {
        var sum = Product();
        while (Take("+" + Minus) is { } sign)
        {
            sum = new(sign == '+' ? Operation.Add : Operation.Subtract, sum, Product());
        }

        return sum;
    }

    private Formula Product()
    {
        var product = Signed();
        while (Take("*·⋅×∗/") is { } sign)
        {
            product = new(sign == '/' ? Operation.Divide : Operation.Multiply, product, Signed());
        }

        return product;
    }

    /// <summary>Every recursion passes through here.</summary>
    private Formula Signed()
    {
        if (nesting++ > MaxNesting)
        {
            throw Error(Invariant($"it is nested more than {MaxNesting} deep"));
        }

        var formula = Take("+" + Minus) switch
        {
            null => Power(),
            '+' => Signed(),
            _ => new(Operation.Multiply, Formula.Of(-1), Signed()),
        };
        nesting--;
        return formula;
    }

    private Formula Power()
    {
        var basis = Atom();
        var raised = string.Concat(text[position..].TakeWhile(Superscripts.Contains));
        if (raised.Length > 0)
        {
            basis = new(
                Operation.Power,
                basis,
                Number(string.Concat(raised.Select(digit => "0123456789-"[Superscripts.IndexOf(digit)])))
            );
        }

        if (Next() == '*' && text.AsSpan(position).StartsWith("**"))
        {
            position += 2;
            return new(Operation.Power, basis, Signed());
        }

        return Take("^") is null ? basis : new(Operation.Power, basis, Signed());
    }

    private Formula Atom()
    {
        if (Next() == '(')
        {
            return Bracket();
        }

        if (NumberToken().Match(text, position) is { Success: true } number)
        {
            return Number(number.Value.Replace('−', '-'));
        }

        var typed = NameToken().Match(text, position).Value;
        var name = typed switch
        {
            "ρ" or "ϱ" => "rho",
            "κ" or "ϰ" => "kappa",
            _ => typed,
        };
        if (Functions.TryGetValue(name, out var function))
        {
            position += typed.Length;
            return Next() == '(' ? new(function, Bracket()) : throw Error($"{name} needs its argument in parentheses");
        }

        if (!symbols.Contains(name))
        {
            throw Error(
                name.Length == 0
                    ? "a number, a name or '(' is expected"
                    : $"'{typed}' is unknown. A formula may hold {string.Join(", ", [.. symbols, .. Functions.Keys])}"
            );
        }

        position += typed.Length;
        return new(Operation.Symbol) { Symbol = name };
    }

    private Formula Number(string digits)
    {
        var number = DoubleDouble.TryParse(digits, out var value)
            ? Formula.Of(value)
            : throw Error("this is no finite number");
        position += digits.Length;
        return number;
    }

    private Formula Bracket()
    {
        position++;
        var inside = Sum();
        return Take(")") is not null ? inside : throw (Next() is null ? Error("a ')' is missing") : Unexpected());
    }

    private char? Next()
    {
        position += position < text.Length && text[position] == ' ' ? 1 : 0;
        return position < text.Length ? text[position] : null;
    }

    private char? Take(string choices) => Next() is { } next && choices.Contains(next) ? text[position++] : null;

    private ArgumentException Unexpected() =>
        Error(
            text[position] switch
            {
                ')' => "this ')' closes nothing",
                ',' => "',' is unexpected. Write decimals with a point",
                var next when next == '(' || char.IsLetterOrDigit(next) =>
                    "an operator is missing. Write products with *",
                var next => $"'{next}' is unexpected",
            }
        );

    private ArgumentException Error(string cause) =>
        new($"{subject} cannot be read: {cause}.\n  {text}\n  {new string(' ', position)}^");
}
