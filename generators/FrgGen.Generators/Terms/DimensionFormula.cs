using System.Globalization;
using System.Text.RegularExpressions;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Terms;

/// <summary>
/// Checks the formula of a scaling dimension by recursive descent. Its language is a part of what the runtime's
/// FormulaParser reads, with the same precedence. Each rule returns whether its part of the formula holds η.
/// </summary>
internal sealed class DimensionFormula
{
    private const string Number = @"([0-9]+(\.[0-9]+)?|\.[0-9]+)([eE][-+]?[0-9]{1,2})?";
    private const string Name = @"[\p{L}_]\w*";

    // The runtime reads each letter beyond ASCII as a name of its own.
    private const string ReadableName = @"^([A-Za-z][A-Za-z0-9_]*|\p{L})$";

    private readonly string[] names;
    private readonly List<(string Text, TextRange Range)> tokens;
    private int position;
    private int nesting;

    private DimensionFormula(string text, IEnumerable<string> parameters)
    {
        names = ["d", "N", "eta", .. parameters];
        tokens =
        [
            .. from Match match in Regex.Matches(text, $@"{Number}|{Name}|\S")
            select (match.Value, new TextRange(match.Index, match.Index + match.Length)),
            ("", new TextRange(text.Length, text.Length)),
        ];
    }

    private string Next => tokens[position].Text;

    /// <summary>The formula as the runtime takes it.</summary>
    /// <exception cref="FaultException">It is no formula in d, N, η and the parameters, or is not linear in η.</exception>
    public static string Check(string text, IEnumerable<string> parameters)
    {
        if (text.Length > Limits.TermLength)
        {
            throw new FaultException(Rule.Limit, $"A formula may have {Limits.TermLength} characters at most.");
        }

        var formula = new DimensionFormula(text, parameters);
        formula.Sum();
        return formula.Next.Length == 0
            ? text.Trim().Replace("η", "eta")
            : throw formula.AtNext(Rule.Syntax, $"Expected one of + - * / ^ in place of '{formula.Next}'.");
    }

    private bool Sum()
    {
        var holdsEta = Product();
        while (Take("+") || Take("-"))
        {
            holdsEta |= Product();
        }

        return holdsEta;
    }

    private bool Product()
    {
        var start = position;
        var holdsEta = Signed();
        while (Next is "*" or "/")
        {
            var divides = tokens[position++].Text == "/";
            var factorHoldsEta = Signed();
            if (factorHoldsEta && (holdsEta || divides))
            {
                throw NotLinear(start);
            }

            holdsEta |= factorHoldsEta;
        }

        return holdsEta;
    }

    /// <summary>Every recursion passes through here.</summary>
    private bool Signed()
    {
        if (++nesting > Limits.Nesting)
        {
            throw AtNext(Rule.Limit, $"A formula may nest {Limits.Nesting} deep at most.");
        }

        var holdsEta = Take("+") || Take("-") ? Signed() : Power();
        nesting--;
        return holdsEta;
    }

    private bool Power()
    {
        var start = position;
        var baseHoldsEta = Atom();
        if (!Take("^"))
        {
            return baseHoldsEta;
        }

        var exponentHoldsEta = Signed();
        return baseHoldsEta || exponentHoldsEta ? throw NotLinear(start) : false;
    }

    private bool Atom()
    {
        if (Take("("))
        {
            var holdsEta = Sum();
            return Take(")") ? holdsEta : throw AtNext(Rule.Syntax, "Expected ')', or one of + - * / ^.");
        }

        if (Take("eta") || Take("η"))
        {
            return true;
        }

        if (Regex.IsMatch(Next, $"^{Name}$"))
        {
            CheckName();
        }
        else if (
            !double.TryParse(Next, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            || value > 1e100
        )
        {
            throw AtNext(Rule.Syntax, "Expected a number up to 1e100, a name or '('.");
        }

        position++;
        return false;
    }

    private void CheckName()
    {
        if (!names.Contains(Next))
        {
            throw AtNext(
                Rule.UnknownName,
                $"'{Next}' is not d, N, eta or a parameter. {Spelling.Suggest(Next, names)}"
            );
        }

        if (!Regex.IsMatch(Next, ReadableName))
        {
            throw AtNext(
                Rule.InvalidDeclaration,
                $"Rename '{Next}'. A name in a formula is one letter, or a letter from A to Z followed by more, digits or '_'."
            );
        }
    }

    private bool Take(string token)
    {
        var found = Next == token;
        position += found ? 1 : 0;
        return found;
    }

    private FaultException AtNext(Rule rule, string message) => new(rule, message, tokens[position].Range);

    private FaultException NotLinear(int start) =>
        new(
            Rule.NotLinear,
            "A dimension must be linear in eta, so eta may not multiply itself, divide, or be part of a power.",
            tokens[start].Range.To(tokens[position - 1].Range)
        );
}
