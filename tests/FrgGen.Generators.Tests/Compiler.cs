using System.Collections.Immutable;
using System.Globalization;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace FrgGen.Generators.Tests;

/// <summary>One run of the generator on some source files.</summary>
internal sealed record Compiler(
    GeneratorDriver Driver,
    Compilation Input,
    Compilation Output,
    ImmutableArray<Diagnostic> Diagnostics
)
{
    private static readonly CSharpParseOptions Parsing = new(documentationMode: DocumentationMode.Parse);

    private static readonly MetadataReference[] References =
    [
        .. new[] { "Private.CoreLib", "Runtime", "Runtime.InteropServices", "Memory", "Collections" }
            .Select(name =>
                Path.Combine(Path.GetDirectoryName(typeof(object).Assembly.Location)!, $"System.{name}.dll")
            )
            .Append(typeof(IFlowModel).Assembly.Location)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public ImmutableArray<GeneratedSourceResult> Files => Driver.GetRunResult().Results[0].GeneratedSources;

    /// <summary>Everything that the generator and then the compiler complain of.</summary>
    public IEnumerable<string> Complaints =>
        Diagnostics
            .Concat(Output.GetDiagnostics())
            .Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning)
            .Select(diagnostic => $"{diagnostic.Id}: {diagnostic.GetMessage(CultureInfo.InvariantCulture)}");

    public static Compiler Run(params string[] sources)
    {
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary,
            nullableContextOptions: NullableContextOptions.Enable,
            warningLevel: 9999,
            checkOverflow: true
        );
        var input = CSharpCompilation.Create(
            "Test",
            sources.Append("global using FrgGen; global using System;").Select(Parse),
            References,
            options
        );
        return Run(
            CSharpGeneratorDriver.Create(
                [new FlowGenerator().AsSourceGenerator()],
                parseOptions: Parsing,
                driverOptions: new(default, trackIncrementalGeneratorSteps: true)
            ),
            input
        );
    }

    /// <summary>A built-in model's source, or a page of the docs.</summary>
    public static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Compiler).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    /// <summary>A model with some functions, of which Z is normalized, and some terms.</summary>
    public static string Ansatz(string symmetry, string functions, params string[] terms) =>
        $"[Ansatz(Symmetry.{symmetry})] [Potential(\"U\")] "
        + string.Concat(
            functions
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(name => $"[Function(\"{name}\"{(name == "Z" ? ", Normalized = true" : "")})] ")
        )
        + string.Concat(terms.Select(term => $"[Term({SymbolDisplay.FormatLiteral(term, quote: true)})] "))
        + "public partial class Model;";

    public static string Marked(Diagnostic diagnostic) =>
        diagnostic.Location.SourceTree!.GetText().ToString(diagnostic.Location.SourceSpan);

    public Compiler Edit(string firstSource) =>
        Run(Driver, Input.ReplaceSyntaxTree(Input.SyntaxTrees.First(), Parse(firstSource)));

    public string File(string suffix) =>
        Files.Single(file => file.HintName.EndsWith(suffix, StringComparison.Ordinal)).SourceText.ToString();

    /// <summary>The models of the sources, compiled and loaded.</summary>
    public Type[] Models()
    {
        using var image = new MemoryStream();
        Assert.DoesNotContain(Output.Emit(image).Diagnostics, found => found.Severity >= DiagnosticSeverity.Warning);
        return [.. Assembly.Load(image.ToArray()).GetTypes().Where(typeof(IFlowModel).IsAssignableFrom)];
    }

    /// <summary>What <see cref="ModelSnapshot"/> gives for the one model of the sources.</summary>
    public string Snapshot() =>
        typeof(ModelSnapshot)
            .GetMethod(nameof(ModelSnapshot.Of))!
            .MakeGenericMethod(Models().Single())
            .CreateDelegate<Func<string>>()();

    private static SyntaxTree Parse(string source) => CSharpSyntaxTree.ParseText(source, Parsing);

    private static Compiler Run(GeneratorDriver driver, Compilation input) =>
        new(
            driver.RunGeneratorsAndUpdateCompilation(input, out var output, out var diagnostics),
            input,
            output,
            diagnostics
        );
}
