using System.Globalization;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Terms;

internal enum TokenKind
{
    Number,
    Name,
    Phi,
    Rho,
    Derivative,
    Superscript,
    Plus,
    Minus,
    Times,
    Slash,
    Caret,
    Open,
    Close,
    End,
}

/// <summary>A token. The text of a field or a derivative is its index.</summary>
internal readonly record struct Token(TokenKind Kind, string Text, TextRange Range);

/// <summary>Splits a term into tokens, accepting the typography of text pasted from a paper.</summary>
internal sealed class Lexer
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";
    private readonly string text;
    private int at;

    private Lexer(string text) => this.text = Canonical(text);

    private char Current => at < text.Length ? text[at] : '\0';

    public static List<Token> Read(string text)
    {
        var lexer = new Lexer(text);
        var tokens = new List<Token>();
        do
        {
            tokens.Add(lexer.Next());
        } while (tokens[tokens.Count - 1].Kind != TokenKind.End);
        return tokens;
    }

    /// <summary>Replaces each look-alike by the one character that stands for it, which keeps all positions.</summary>
    public static string Canonical(string text) =>
        new([
            .. text.Select(c =>
                c switch
                {
                    '\u2212' or '\u2010' or '\u2011' or '\u2012' or '\u2013' or '\u2014' => '-',
                    '\u00B7' or '\u22C5' or '\u2219' or '\u2022' or '\u00D7' or '\u2217' => '*',
                    '\u2044' or '\u2215' => '/',
                    '\u02C6' => '^',
                    '\u03D5' => 'φ',
                    '\u03F1' => 'ρ',
                    '\u00B5' => 'μ',
                    '\u200B' or '\u2060' or '\uFEFF' => ' ',
                    _ => char.IsWhiteSpace(c) ? ' ' : c,
                }
            ),
        ]);

    private static bool IsDigit(char c) => c is >= '0' and <= '9';

    private static bool ContinuesName(char c) =>
        char.IsLetter(c)
        || IsDigit(c)
        || c is '_' or (>= '₀' and <= '₉')
        || char.GetUnicodeCategory(c) == UnicodeCategory.NonSpacingMark;

    private Token Next()
    {
        Take(c => c == ' ');
        var start = at;
        var (kind, value) = at == text.Length ? (TokenKind.End, "") : Classify();
        return new Token(kind, value, new TextRange(start, at));
    }

    private (TokenKind Kind, string Text) Classify()
    {
        var start = at;
        if (IsDigit(Current) || Current == '.')
        {
            return (TokenKind.Number, Number());
        }

        if (Current == '⁻' || Superscripts.Contains(Current))
        {
            var sign = Take(c => c == '⁻').Replace('⁻', '-');
            return (
                TokenKind.Superscript,
                sign + string.Concat(Take(Superscripts.Contains).Select(c => (char)('0' + Superscripts.IndexOf(c))))
            );
        }

        if (Skip("d_") || Skip("∂_") || Skip("∂"))
        {
            return (TokenKind.Derivative, Index(start));
        }

        if (Skip("phi_") || Skip("φ_"))
        {
            return (TokenKind.Phi, IsDigit(Current) ? Take(IsDigit) : Index(start));
        }

        if (char.IsLetter(Current) || Current == '_')
        {
            return Take(ContinuesName) switch
            {
                "phi" or "φ" => (TokenKind.Phi, ""),
                "rho" or "ρ" => (TokenKind.Rho, ""),
                var name => (TokenKind.Name, name),
            };
        }

        return text[at++] switch
        {
            '+' => (TokenKind.Plus, "+"),
            '-' => (TokenKind.Minus, "-"),
            '*' => (TokenKind.Times, "*"),
            '/' => (TokenKind.Slash, "/"),
            '^' => (TokenKind.Caret, "^"),
            '(' => (TokenKind.Open, "("),
            ')' => (TokenKind.Close, ")"),
            '½' => (TokenKind.Number, "0.5"),
            '¼' => (TokenKind.Number, "0.25"),
            var other => throw new FaultException(Rule.Syntax, Unexpected(other), new TextRange(start, at)),
        };
    }

    private static string Unexpected(char c) =>
        c switch
        {
            '\uFFFD' or '?' => $"'{c}' stands where a character was lost: the file was saved in a legacy code page. "
                + $"Save it as UTF-8 and retype the character, or write phi, rho and d_m.",
            ',' => "Unexpected ','. Write decimals with a point, or as a fraction such as 3/2.",
            _ => $"Unexpected character "
                + $"{(char.IsControl(c) || char.IsSurrogate(c) ? "" : $"'{c}' ")}(U+{((int)c).ToString("X4", CultureInfo.InvariantCulture)}).",
        };

    private string Number()
    {
        var start = at;
        var digits = Take(c => IsDigit(c) || c == '.');
        if (digits == "." || digits.Count(c => c == '.') > 1)
        {
            throw new FaultException(Rule.Syntax, $"'{digits}' is not a number.", new TextRange(start, at));
        }

        return digits.Length <= Limits.Digits
            ? digits
            : throw new FaultException(
                Rule.Limit,
                $"A number may have {Limits.Digits} digits at most.",
                new TextRange(start, at)
            );
    }

    // φ, ρ and ψ end an index, so that ∂_μφ needs no space.
    private string Index(int start)
    {
        if (!char.IsLetter(Current))
        {
            throw new FaultException(
                Rule.Syntax,
                "Expected a letter as the index, as in d_m or phi_a.",
                new TextRange(start, at)
            );
        }

        return text[at++] + Take(c => c is not ('φ' or 'ρ' or 'ψ' or '_') && ContinuesName(c));
    }

    private bool Skip(string prefix)
    {
        var found = string.CompareOrdinal(text, at, prefix, 0, prefix.Length) == 0;
        at += found ? prefix.Length : 0;
        return found;
    }

    private string Take(Func<char, bool> accepts)
    {
        var start = at;
        while (at < text.Length && accepts(text[at]))
        {
            at++;
        }

        return text.Substring(start, at - start);
    }
}
