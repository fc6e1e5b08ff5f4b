using FrgGen.Generators.Declarations;
using FrgGen.Generators.Emission;
using FrgGen.Generators.Pipeline;
using FrgGen.Generators.Roslyn;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;

namespace FrgGen.Generators;

/// <summary>Generates the kernels of every [Ansatz] and [Flow] class.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class FlowGenerator : IIncrementalGenerator
{
    /// <summary>
    /// The name under which the check of each declaration is tracked. Derivation runs only after it has.
    /// </summary>
    internal const string CheckStep = "Check";

    /// <summary>
    /// FrgGen.targets defines this in a design-time build, from which an editor takes the compiler's arguments.
    /// </summary>
    internal const string DesignTimeSymbol = "FRGGEN_DESIGN_TIME";

    /// <summary>Gets the share of each derivation that is done. A compiler has no use for it.</summary>
    internal Action<double>? Progress { get; init; }

    /// <summary>
    /// If set, it gets each declaration, or null for one that cannot be read, and nothing is checked or generated.
    /// </summary>
    internal Action<Declaration?>? OnlyRead { get; init; }

    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var isDesignTime = context
            .ParseOptionsProvider.Combine(context.AnalyzerConfigOptionsProvider)
            .Select(static (host, _) => IsDesignTime(host.Left, host.Right));
        foreach (var attribute in new[] { ModelReader.AnsatzAttribute, ModelReader.FlowAttribute })
        {
            var sources = context
                .SyntaxProvider.ForAttributeWithMetadataName(
                    attribute,
                    static (node, _) => node is TypeDeclarationSyntax,
                    ModelReader.Read
                )
                .Where(static source => source is not null)
                .Select(static (source, _) => source!);
            if (OnlyRead is { } read)
            {
                context.RegisterSourceOutput(sources, (_, source) => read(source.Declaration));
                continue;
            }

            // Declarations hold no positions and compare by value, so everything below is reused until a model itself
            // changes.
            var models = sources
                .Where(static source => source.Declaration is not null)
                .Select(static (source, _) => source.Declaration!)
                .Select(ModelCompiler.Check)
                .WithTrackingName(CheckStep);

            context.RegisterSourceOutput(sources.Collect().Combine(models.Collect()), static (output, all) =>
                Diagnostics.Report(output, all.Left, all.Right)
            );
            context.RegisterSourceOutput(
                sources.Select(static (source, _) => source.Shape).Where(static shape => shape is not null),
                static (output, shape) => Add(output, InterfaceEmitter.Emit(shape!))
            );

            // Editors run implementation outputs too, so it takes the gate to keep them from waiting for a derivation.
            var derived = models
                .Combine(isDesignTime)
                .Where(static entry => entry.Left.IsSound && !entry.Right)
                .Select(static (entry, _) => entry.Left);
            context.RegisterImplementationSourceOutput(derived, (output, model) =>
            {
                var faults = new List<Fault>();
                Array.ForEach(ModelCompiler.Generate(model, faults, output.CancellationToken, Progress), file =>
                    Add(output, file)
                );
                faults.ForEach(fault =>
                    output.ReportDiagnostic(
                        Diagnostics.Create(fault.Rule, $"{model.Declaration.Name}: {fault.Message}", Location.None)
                    )
                );
            });
        }
    }

    /// <summary>Some SDKs pass the property itself on to the compiler.</summary>
    private static bool IsDesignTime(ParseOptions parsing, AnalyzerConfigOptionsProvider build) =>
        parsing.PreprocessorSymbolNames.Contains(DesignTimeSymbol)
        || (
            build.GlobalOptions.TryGetValue("build_property.DesignTimeBuild", out var value)
            && string.Equals(value, "true", StringComparison.OrdinalIgnoreCase)
        );

    private static void Add(SourceProductionContext output, GeneratedFile file) =>
        output.AddSource(file.HintName, file.Text);
}
