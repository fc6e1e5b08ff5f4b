using FrgGen.Generators.Declarations;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace FrgGen.Generators.Roslyn;

/// <summary>
/// Finds the characters of an attribute's string in the source file, through escapes, verbatim and raw literals.
/// </summary>
internal sealed class SiteMap(Location model)
{
    private readonly Dictionary<(SiteKind, int), SyntaxReference?> attributes = [];

    public void Add(SiteKind kind, int index, AttributeData attribute) =>
        attributes[(kind, index)] = attribute.ApplicationSyntaxReference;

    public Location Locate(Site site)
    {
        if (
            !attributes.TryGetValue(
                (site.Kind == SiteKind.DefinedText ? SiteKind.Define : site.Kind, site.Index),
                out var reference
            )
            || (reference?.GetSyntax() as AttributeSyntax)
                ?.ArgumentList?.Arguments.ElementAtOrDefault(site.Kind == SiteKind.DefinedText ? 1 : 0)
                ?.Expression
                is not { } argument
        )
        {
            return model;
        }

        return Within(argument, site.Range);
    }

    /// <summary>Some characters of a string argument, or with no range all of them.</summary>
    public static Location Within(ExpressionSyntax argument, TextRange? range)
    {
        // A constant or a concatenation has no characters of its own to point at.
        if (
            argument is not LiteralExpressionSyntax { Token: var token }
            || token.Value is not string { Length: > 0 } value
        )
        {
            return argument.GetLocation();
        }

        var spans = Characters(token, value);
        var (start, end) = range ?? new TextRange(0, value.Length);
        var first = Math.Min(start, spans.Count - 1);
        var last = Math.Max(first, Math.Min(end, spans.Count) - 1);
        return Location.Create(
            argument.SyntaxTree,
            TextSpan.FromBounds(token.SpanStart + spans[first].Start, token.SpanStart + spans[last].End)
        );
    }

    /// <summary>For each character of the value, where it stands in the token.</summary>
    private static List<TextRange> Characters(SyntaxToken token, string value)
    {
        var text = token.Text;
        var raw = !token.IsKind(SyntaxKind.StringLiteralToken);
        var verbatim = text[0] == '@';
        var at =
            token.IsKind(SyntaxKind.MultiLineRawStringLiteralToken) ? text.IndexOf('\n') + 1
            : raw ? text.TakeWhile(c => c == '"').Count()
            : verbatim ? 2
            : 1;
        var spans = new List<TextRange>();
        while (spans.Count < value.Length)
        {
            // A raw literal drops indentation and nothing else.
            at = Math.Min(raw ? Math.Max(at, text.IndexOf(value[spans.Count], at)) : at, text.Length - 1);
            var length =
                raw ? 1
                : verbatim ? (text[at] == '"' ? 2 : 1)
                : text[at] == '\\' && at + 1 < text.Length ? EscapeLength(text, at)
                : 1;
            var span = new TextRange(at, Math.Min(at + length, text.Length));
            spans.AddRange(Enumerable.Repeat(span, length == 10 && char.IsHighSurrogate(value[spans.Count]) ? 2 : 1));
            at = span.End;
        }

        return spans;
    }

    private static int EscapeLength(string text, int at) =>
        text[at + 1] switch
        {
            'u' => 6,
            'U' => 10,
            'x' => 2 + text.Skip(at + 2).Take(4).TakeWhile(Uri.IsHexDigit).Count(),
            _ => 2,
        };
}
