using System.Text.RegularExpressions;

namespace FrgGen.Problem;

/// <summary>
/// Reads the language of regulators and bare actions by recursive descent: numbers, symbols, + − * / ^, and
/// functions, also as Mathematica spells them. A power binds tighter than a sign, and groups to the right.
/// </summary>
internal sealed partial class FormulaParser
{
    // Far above any formula in the literature, and low enough to keep the recursion within the stack.
    private const int MaxLength = 1000;
    private const int MaxNesting = 32;

    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
    private const string Minus = "-−–";

    private static readonly Formula Euler = Formula.Of(Transcendental.Apply(Elementary.Exp, 1));

    private static readonly Dictionary<string, Operation> Functions = Enum.GetValues<Operation>()
        .Where(operation => operation >= Operation.Exp)
        .ToDictionary(operation => operation.ToString().ToLowerInvariant());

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

    [GeneratedRegex(@"\G([0-9]+\.?[0-9]*|\.[0-9]+)(([eE]|\*\^)[-+−]?[0-9]+)?")]
    private static partial Regex NumberToken();

    [GeneratedRegex(@"\G([A-Za-z][A-Za-z0-9_]*|\p{L}|\\\[[A-Za-z]+\])")]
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
        for (char? sign = null; FactorFollows() || Next() is '*' or '·' or '⋅' or '×' or '∗' or '/'; )
        {
            sign =
                !FactorFollows() ? text[position++]
                : sign == '/' ? throw Error("a product after '/' is ambiguous. Write 1/(2y) or (1/2)y for 1/2y")
                : '*';
            product = new(sign == '/' ? Operation.Divide : Operation.Multiply, product, Signed());
        }

        return product;
    }

    /// <summary>A product needs no sign, except before a number: "1 000" and "y 2" are more likely slips.</summary>
    private bool FactorFollows() => Next() is '(' or '[' || NameToken().IsMatch(text, position);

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
                Number(string.Concat(raised.Select(digit => "0123456789-"[Superscripts.IndexOf(digit)])), raised.Length)
            );
        }

        if (Next() == '*' && text.AsSpan(position).StartsWith("**"))
        {
            position += 2;
        }
        else if (Take("^") is null)
        {
            return basis;
        }

        var exponent = Signed();
        return basis.Operation == Operation.Number && FactorFollows() && text[position - 1] is not (' ' or ')' or ']')
                ? throw Error("a product after an exponent is ambiguous. Write e^(-2y) or e^-2 * y for e^-2y")
            : ReferenceEquals(basis, Euler) ? new(Operation.Exp, exponent)
            : new(Operation.Power, basis, exponent);
    }

    private Formula Atom()
    {
        if (Next() is '(' or '[')
        {
            return Bracket();
        }

        if (NumberToken().Match(text, position) is { Success: true } number)
        {
            var value = Number(number.Value.Replace('−', '-').Replace("*^", "e"), number.Length);
            return text.AsSpan(position) is ['e' or 'E', '-' or '+' or '−', ..]
                ? throw Error(
                    "this 'e' is ambiguous. Write a power of ten as 2e-3 or 2*10^-y, and Euler's number as 2*e"
                )
                : value;
        }

        var typed = NameToken().Match(text, position).Value;
        if (symbols.Contains(typed))
        {
            // A model's own name, such as N or theta, keeps its case and hides what is built in.
            position += typed.Length;
            return new(Operation.Symbol) { Symbol = typed };
        }

        var name = typed.Trim('\\', '[', ']').ToLowerInvariant() switch
        {
            "ρ" or "ϱ" => "rho",
            "κ" or "ϰ" => "kappa",
            "π" => "pi",
            "ln" => "log",
            "theta" or "θ" or "ϑ" or "unitstep" or "heaviside" or "heavisidetheta" => "step",
            var other => other,
        };
        if (Functions.TryGetValue(name, out var function))
        {
            position += typed.Length;
            return Next() is '(' or '['
                ? new(function, Bracket())
                : throw Error($"{name} needs its argument in parentheses");
        }

        if (!symbols.Contains(name) && name is not ("e" or "pi"))
        {
            throw Error(
                name.Length == 0
                    ? "a number, a name or '(' is expected"
                    : $"'{typed}' is unknown. A formula may hold {string.Join(", ", [.. symbols, "e", "pi", .. Functions.Keys])}"
            );
        }

        position += typed.Length;
        return name == "e" ? Euler
            : name == "pi" ? Formula.Of(Transcendental.Pi)
            : new(Operation.Symbol) { Symbol = name };
    }

    private Formula Number(string digits, int length)
    {
        var number = DoubleDouble.TryParse(digits, out var value)
            ? Formula.Of(value)
            : throw Error("this is no finite number");
        position += length;
        return number;
    }

    private Formula Bracket()
    {
        var close = text[position++] == '(' ? ")" : "]";
        var inside = Sum();
        return Take(close) is not null
            ? inside
            : throw (Next() is null or ')' or ']' ? Error($"a '{close}' is missing") : Unexpected());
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
                ')' or ']' => $"this '{text[position]}' closes nothing",
                ',' => "',' is unexpected. Write decimals with a point",
                >= '0' and <= '9' => "an operator is missing. Write * before a number",
                var next => $"'{next}' is unexpected",
            }
        );

    private ArgumentException Error(string cause) =>
        new($"{subject} cannot be read: {cause}.\n  {text}\n  {new string(' ', position)}^");
}
