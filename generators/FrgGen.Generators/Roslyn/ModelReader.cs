using FrgGen.Generators.Algebra;
using FrgGen.Generators.Declarations;
using FrgGen.Generators.Pipeline;
using Microsoft.CodeAnalysis;

namespace FrgGen.Generators.Roslyn;

/// <summary>
/// What was read from one class, with its positions. Only the shape and the declaration go on to the cached stages.
/// </summary>
internal sealed record ModelSource(
    ClassShape? Shape,
    Declaration? Declaration,
    SiteMap Sites,
    IReadOnlyList<Diagnostic> Errors
);

/// <summary>A fault at a place in the C# source.</summary>
internal sealed class SourceException(Rule rule, string message, Location location) : Exception(message)
{
    public Diagnostic Diagnostic { get; } = Diagnostics.Create(rule, message, location);
}

/// <summary>Reads the attributes of a model's class, from all its partial declarations.</summary>
internal static class ModelReader
{
    public const string AnsatzAttribute = "FrgGen.AnsatzAttribute";
    public const string FlowAttribute = "FrgGen.FlowAttribute";

    /// <summary>Null for all but the first of a class's marking attributes.</summary>
    public static ModelSource? Read(GeneratorAttributeSyntaxContext context, CancellationToken cancellation)
    {
        var model = (INamedTypeSymbol)context.TargetSymbol;
        List<AttributeData> markers = [.. Attributes(model, "Ansatz"), .. Attributes(model, "Flow")];
        if (markers.Count == 0 || !context.Attributes.Contains(markers[0]))
        {
            return null;
        }

        var sites = new SiteMap(model.Locations[0]);
        var (errors, faults) = (new List<Diagnostic>(), new List<Fault>());
        ClassShape? shape = null;
        var declaration = ModelCompiler.Guarded(faults, () =>
        {
            try
            {
                shape = ShapeReader.Read(model, cancellation);
                return Declare(model, markers, shape, sites, context.SemanticModel.Compilation, cancellation);
            }
            catch (SourceException exception)
            {
                errors.Add(exception.Diagnostic);
                return null;
            }
        });
        return new ModelSource(
            shape,
            declaration,
            sites,
            [
                .. errors,
                .. faults.Select(fault => Diagnostics.Create(fault.Rule, fault.Message, sites.Locate(fault.Site))),
            ]
        );
    }

    public static List<AttributeData> Attributes(ISymbol symbol, string name) =>
        [
            .. symbol
                .GetAttributes()
                .Where(attribute => attribute.AttributeClass?.ToDisplayString() == $"FrgGen.{name}Attribute"),
        ];

    public static object? Argument(AttributeData attribute, int position = 0) =>
        position < attribute.ConstructorArguments.Length
        && attribute.ConstructorArguments[position] is { Kind: not TypedConstantKind.Array } argument
            ? argument.Value
            : null;

    public static object? Named(AttributeData attribute, string name) =>
        attribute
            .NamedArguments.FirstOrDefault(argument =>
                argument.Key == name && argument.Value.Kind != TypedConstantKind.Array
            )
            .Value.Value;

    public static Location LocationOf(AttributeData attribute) =>
        attribute.ApplicationSyntaxReference?.GetSyntax().GetLocation() ?? Location.None;

    private static Declaration Declare(
        INamedTypeSymbol model,
        List<AttributeData> markers,
        ClassShape shape,
        SiteMap sites,
        Compilation compilation,
        CancellationToken cancellation
    )
    {
        List<(string Text, AttributeData Attribute)> Strings(SiteKind kind) =>
            [
                .. Attributes(model, kind.ToString())
                    .Select(
                        (attribute, index) =>
                        {
                            sites.Add(kind, index, attribute);
                            return (Argument(attribute) as string ?? "", attribute);
                        }
                    ),
            ];

        var marker = markers[0];
        var written = marker.AttributeClass!.Name == "FlowAttribute";
        var (potentials, terms) = (Strings(SiteKind.Potential), Strings(SiteKind.Term));
        var functions = Strings(SiteKind.Function)
            .Select(entry => new FunctionDeclaration(
                entry.Text,
                Named(entry.Attribute, "Normalized") is true,
                Named(entry.Attribute, "Uniform") is true
            ))
            .ToEquatable();
        var (derivatives, ranks, fermions) = (
            Strings(SiteKind.Derivatives),
            Strings(SiteKind.Ranks),
            Strings(SiteKind.Fermion)
        );
        var (fields, backgrounds, definitions) = (
            Strings(SiteKind.Field),
            Strings(SiteKind.Background),
            Strings(SiteKind.Define)
        );
        var dynamics = Strings(SiteKind.Dynamics);
        var foreign = markers
            .Skip(1)
            .Concat(
                written
                    ? new[]
                    {
                        potentials,
                        terms,
                        derivatives,
                        ranks,
                        fermions,
                        dynamics,
                        fields,
                        backgrounds,
                        definitions,
                    }
                        .SelectMany(entries => entries)
                        .Select(entry => entry.Attribute)
                    : Attributes(model, "Parameter")
            )
            .FirstOrDefault();
        if (foreign is not null)
        {
            throw new SourceException(
                Rule.InvalidDeclaration,
                "A class is either one [Ansatz], with [Potential] and [Term], or one [Flow], with "
                    + "[Parameter] and [Rate].",
                LocationOf(foreign)
            );
        }

        var name = Named(marker, "Name") as string ?? model.Name;
        if (string.IsNullOrWhiteSpace(name) || name.Any(char.IsControl))
        {
            throw new SourceException(
                Rule.InvalidDeclaration,
                "A model's name must be one line of text.",
                LocationOf(marker)
            );
        }

        if (written)
        {
            return new FlowReader(model, functions, compilation, cancellation).Read(name, shape, marker);
        }

        FieldContent Content(int symmetry) =>
            symmetry == 2
                ? new(
                    FieldContent.Declared,
                    fields
                        .Select(field => new FieldDeclaration(field.Text, Named(field.Attribute, "Vector") is true))
                        .ToEquatable(),
                    backgrounds.FirstOrDefault().Text
                )
            : fields.Concat(backgrounds).FirstOrDefault().Attribute is { } misplaced
                ? throw new SourceException(
                    Rule.InvalidDeclaration,
                    "[Field] and [Background] go with Symmetry.Declared. The other symmetries have the one field phi.",
                    LocationOf(misplaced)
                )
            : symmetry == 1 ? FieldContent.ON
            : FieldContent.Z2;

        return
            Argument(marker) is int symmetry and (0 or 1 or 2)
            && (Named(marker, "Products") ?? 0) is int products and (0 or 1)
            && (Named(marker, "Projection") ?? 0) is int projection and (0 or 1 or 2)
            ? new AnsatzDeclaration(
                name,
                shape,
                functions,
                Content(symmetry),
                products == 1,
                potentials.FirstOrDefault().Text,
                terms.Select(term => term.Text).ToEquatable()
            )
            {
                Derivatives = derivatives.Count == 0 ? null : Argument(derivatives[0].Attribute) as int? ?? -1,
                Projection = (ProjectionKind)projection,
                Ranks = ranks.Count > 0,
                Dynamics = dynamics.Count > 0,
                Fermion = fermions.FirstOrDefault().Text,
                Definitions = definitions
                    .Select(entry => (entry.Text, Argument(entry.Attribute, 1) as string ?? ""))
                    .ToEquatable(),
            }
            : throw new SourceException(
                Rule.InvalidDeclaration,
                "The symmetry is Symmetry.Z2, .ON or .Declared, Products is VertexProducts.Full or "
                    + "VertexProducts.Strict, and Projection is VertexProjection.EdgeProbes or .TrialMomenta.",
                LocationOf(marker)
            );
    }
}
