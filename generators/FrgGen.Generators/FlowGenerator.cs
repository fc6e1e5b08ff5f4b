using FrgGen.Generators.Declarations;
using FrgGen.Generators.Emission;
using FrgGen.Generators.Roslyn;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FrgGen.Generators;

/// <summary>Generates the kernels of every [Ansatz] and [Flow] class.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class FlowGenerator : IIncrementalGenerator
{
    /// <summary>The name under which the check of each declaration is tracked. Derivation runs only after it has.</summary>
    internal const string CheckStep = "Check";

    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        foreach (var attribute in new[] { ModelReader.AnsatzAttribute, ModelReader.FlowAttribute })
        {
            var sources = context.SyntaxProvider
                .ForAttributeWithMetadataName(attribute, static (node, _) => node is TypeDeclarationSyntax, ModelReader.Read)
                .Where(static source => source is not null)
                .Select(static (source, _) => source!);

            // Declarations hold no positions and compare by value, so everything below is reused until a model itself changes.
            var models = sources
                .Where(static source => source.Declaration is not null)
                .Select(static (source, _) => source.Declaration!)
                .Select(ModelCompiler.Check)
                .WithTrackingName(CheckStep);

            context.RegisterSourceOutput(sources.Collect().Combine(models.Collect()), static (output, all) => Diagnostics.Report(output, all.Left, all.Right));
            context.RegisterSourceOutput(
                sources.Select(static (source, _) => source.Shape).Where(static shape => shape is not null),
                static (output, shape) => Add(output, DefinitionEmitter.Interface(shape!)));

            // Editors skip implementation outputs, and so never wait for a derivation.
            context.RegisterImplementationSourceOutput(models.Where(static model => model.IsSound), static (output, model) =>
            {
                var problems = new List<Problem>();
                Array.ForEach(ModelCompiler.Generate(model, problems, output.CancellationToken), file => Add(output, file));
                problems.ForEach(problem => output.ReportDiagnostic(Diagnostics.Create(problem.Rule, $"{model.Declaration.Name}: {problem.Message}", Location.None)));
            });
        }
    }

    private static void Add(SourceProductionContext output, GeneratedFile file) => output.AddSource(file.HintName, file.Text);
}
