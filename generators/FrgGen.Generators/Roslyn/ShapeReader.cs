using System.Globalization;
using FrgGen.Generators.Algebra;
using FrgGen.Generators.Declarations;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FrgGen.Generators.Roslyn;

/// <summary>The one place that deals with namespaces, nesting and file names.</summary>
internal static class ShapeReader
{
    public static ClassShape Read(INamedTypeSymbol model, CancellationToken cancellation)
    {
        if (model.IsStatic || model.TypeKind != TypeKind.Class)
        {
            throw new SourceException(
                Rule.ClassShape,
                $"'{model.Name}' must be a class that is not static.",
                model.Locations[0]
            );
        }

        var headers = new List<string>();
        for (var type = model; type is not null; type = type.ContainingType)
        {
            var syntax = (TypeDeclarationSyntax)type.DeclaringSyntaxReferences[0].GetSyntax(cancellation);
            var fault =
                !syntax.Modifiers.Any(SyntaxKind.PartialKeyword)
                    ? $"must be partial, so that the generator can add the flow equations. "
                        + $"Write 'partial {syntax.Keyword.Text} {type.Name}'."
                : type.Arity > 0 ? "cannot be generic."
                : type.IsFileLocal ? "cannot be local to its file."
                : null;
            if (fault is not null)
            {
                throw new SourceException(Rule.ClassShape, $"'{type.Name}' {fault}", syntax.Identifier.GetLocation());
            }

            var keyword = type.IsRecord && type.IsValueType ? "record struct" : syntax.Keyword.Text;
            headers.Insert(0, $"partial {keyword} {(syntax.Identifier.Text[0] == '@' ? "@" : "")}{type.Name}");
        }

        var fullName = model.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);
        var space = model.ContainingNamespace.IsGlobalNamespace ? "" : model.ContainingNamespace.ToDisplayString();
        return new ClassShape(space, headers.ToEquatable(), fullName, HintName(model.Name, fullName));
    }

    /// <summary>File names ignore case and know few characters, so a hash of the full name keeps them apart.</summary>
    private static string HintName(string name, string fullName)
    {
        var hash = fullName.Aggregate(2166136261, (sum, c) => unchecked((sum ^ c) * 16777619));
        return new string([.. name.Select(c => c < 128 ? c : '_')])
            + "."
            + hash.ToString("x8", CultureInfo.InvariantCulture);
    }
}
