using FrgGen.Generators.Declarations;
using FrgGen.Generators.Pipeline;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace FrgGen.Generators.Tests;

public class IncrementalTests
{
    private static readonly string First = Compiler.Ansatz("Z2", "Z", "Z/2 * (d_m phi)^2");
    private static readonly string Second = Compiler.Resource("WilsonPolchinski");

    [Fact]
    public void An_unrelated_edit_derives_nothing()
    {
        var run = Compiler
            .Run(First, Second)
            .Edit(
                "// Everything moves down.\nclass Other { }\n"
                    + First.Replace("Model;", "Model { public int Added; }", StringComparison.Ordinal)
            );
        Assert.Equal([IncrementalStepRunReason.Cached, IncrementalStepRunReason.Cached], Derivations(run));
    }

    [Fact]
    public void Editing_one_model_derives_that_one_alone()
    {
        var run = Compiler.Run(First, Second).Edit(First.Replace("Z/2", "Z/4", StringComparison.Ordinal));
        Assert.Equal([IncrementalStepRunReason.Modified, IncrementalStepRunReason.Cached], Derivations(run));
    }

    [Fact]
    public void A_cached_diagnostic_moves_with_its_text()
    {
        var wrong = First.Replace("Z/2", "Q/2", StringComparison.Ordinal);
        var diagnostic = Assert.Single(Compiler.Run(wrong).Edit("\n\n" + wrong).Diagnostics);
        Assert.Equal(("Q", 2), (Compiler.Marked(diagnostic), diagnostic.Location.GetLineSpan().StartLinePosition.Line));
    }

    [Fact]
    public void An_editor_sees_a_complete_class_without_any_derivation()
    {
        // An editor runs every kind of output, with the arguments of a design-time build.
        var parsing = CSharpParseOptions.Default.WithPreprocessorSymbols(FlowGenerator.DesignTimeSymbol);
        var driver = CSharpGeneratorDriver.Create([new FlowGenerator().AsSourceGenerator()], parseOptions: parsing);
        var files = driver
            .RunGeneratorsAndUpdateCompilation(
                Compiler.Run(First + " class User { IFlowModel Model() => new Model(); }").Input,
                out var output,
                out _
            )
            .GetRunResult()
            .GeneratedTrees;
        Assert.DoesNotContain("Kernel<", Assert.Single(files).ToString(), StringComparison.Ordinal);
        Assert.DoesNotContain(output.GetDiagnostics(), diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning);
    }

    [Fact]
    public void A_derivation_can_be_cancelled()
    {
        // The driver looks at the token itself, so the stages are called without it.
        FunctionDeclaration[] functions = [new("Z", Normalized: true, Uniform: false)];
        var declaration = new AnsatzDeclaration(
            "M",
            new ClassShape("", new(["partial class M"]), "M", "M"),
            new(functions),
            FieldContent.Z2,
            false,
            "U",
            new(["Z/2 (d_m phi)^2"])
        );
        var cancelled = new CancellationToken(canceled: true);
        Assert.ThrowsAny<OperationCanceledException>(() => ModelCompiler.Check(declaration, cancelled));
        var model = ModelCompiler.Check(declaration, default);
        Assert.ThrowsAny<OperationCanceledException>(() => ModelCompiler.Generate(model, [], cancelled));
    }

    private static IEnumerable<IncrementalStepRunReason> Derivations(Compiler run) =>
        run
            .Driver.GetRunResult()
            .Results[0]
            .TrackedOutputSteps[WellKnownGeneratorOutputs.ImplementationSourceOutput]
            .SelectMany(step => step.Outputs)
            .Select(output => output.Reason)
            .Order();
}
