using System.Diagnostics;
using System.Globalization;
using FrgGen.Generators;
using FrgGen.Generators.Declarations;
using FrgGen.Generators.Pipeline;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FrgGen.Compiler;

/// <summary>Compiles a model file with the generator, as a project would. Roslyn is loaded only from here on.</summary>
internal static class ModelFileCompiler
{
    private const int MaxErrors = 20;

    // The rest of the time goes into the kernel and its compilation.
    private const double DerivationShare = 0.7;
    private const int ExcerptWidth = 160;
    private const string Usings =
        "global using System; global using System.Collections.Generic; global using System.IO; "
        + "global using System.Linq; global using FrgGen;";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(4);

    private static readonly string[] Framework =
    [
        "Private.CoreLib",
        "Runtime",
        "Runtime.InteropServices",
        "Runtime.Numerics",
        "Memory",
        "Collections",
        "Linq",
        "Console",
    ];

    // Compilations that share their references share what Roslyn has read from them.
    private static readonly Lazy<MetadataReference[]> References = new(() =>
        [
            .. Framework
                .Select(name =>
                    Path.Combine(Path.GetDirectoryName(typeof(object).Assembly.Location)!, $"System.{name}.dll")
                )
                .Append(typeof(IFlowModel).Assembly.Location)
                .Append(typeof(Solution).Assembly.Location)
                .Append(typeof(Solver).Assembly.Location)
                .Select(file => MetadataReference.CreateFromFile(file)),
        ]
    );

    public static CompiledFile Compile(
        string path,
        string source,
        IProgress<ProgressReport>? progress,
        CancellationToken cancellation
    )
    {
        var stage = $"Deriving the flow equations of {Path.GetFileName(path)}";
        progress?.Report(new(stage));

        // A small model is done before a bar would tell anything.
        var clock = Stopwatch.StartNew();
        var furthest = 0.0;
        void Report(double share)
        {
            furthest = Math.Max(furthest, DerivationShare * share);
            if (clock.Elapsed > Patience)
            {
                progress?.Report(new(stage, furthest));
            }
        }

        try
        {
            return Compile(path, source, Report, cancellation);
        }
        catch (Exception exception) when (exception.GetBaseException() is OutOfMemoryException)
        {
            throw new InsufficientMemoryException(
                $"The memory ran out in the derivation of {path}. Free some, or lower the order. "
                    + $"The cache is as it was.",
                exception
            );
        }
    }

    /// <summary>The models of a file as they are declared, with null for each that cannot be read.</summary>
    public static List<Declaration?> Declarations(string path, string source, CancellationToken cancellation)
    {
        var declarations = new List<Declaration?>();
        Driver(new FlowGenerator { OnlyRead = declarations.Add })
            .RunGenerators(Parse(path, source, cancellation), cancellation);
        return declarations;
    }

    public static CSharpCompilation CompilationOf(SyntaxTree[] trees, OutputKind kind) =>
        CSharpCompilation.Create(
            "FrgGenModelFile",
            trees,
            References.Value,
            new CSharpCompilationOptions(
                kind,
                optimizationLevel: OptimizationLevel.Release,
                nullableContextOptions: NullableContextOptions.Annotations,
                deterministic: true
            )
        );

    private static CSharpGeneratorDriver Driver(FlowGenerator generator) =>
        CSharpGeneratorDriver.Create([generator.AsSourceGenerator()], parseOptions: SourceParser.Options);

    private static CSharpCompilation Parse(string path, string source, CancellationToken cancellation)
    {
        CompilerWarmUp.Start();
        var tree = SourceParser.Parse(path, source, cancellation);

        // A file that is also a program keeps its statements, which are never run.
        var kind = tree.GetCompilationUnitRoot(cancellation).Members.Any(member => member is GlobalStatementSyntax)
            ? OutputKind.ConsoleApplication
            : OutputKind.DynamicallyLinkedLibrary;
        Refuse(path, source, tree.GetDiagnostics(cancellation));
        return CompilationOf(
            [tree, CSharpSyntaxTree.ParseText(Usings, SourceParser.Options, cancellationToken: cancellation)],
            kind
        );
    }

    private static CompiledFile Compile(
        string path,
        string source,
        Action<double> progress,
        CancellationToken cancellation
    )
    {
        Driver(new FlowGenerator { Progress = progress })
            .RunGeneratorsAndUpdateCompilation(
                Parse(path, source, cancellation),
                out var generated,
                out var diagnostics,
                cancellation
            );
        if (
            diagnostics.Any(diagnostic =>
                diagnostic
                    .GetMessage(CultureInfo.InvariantCulture)
                    .Contains(ModelCompiler.NoMemory, StringComparison.Ordinal)
            )
        )
        {
            throw new InsufficientMemoryException();
        }

        using var image = new MemoryStream();
        var emitted = generated.Emit(image, cancellationToken: cancellation);
        Refuse(path, source, emitted.Success ? [] : emitted.Diagnostics.AddRange(diagnostics));
        string[] warnings =
        [
            .. diagnostics.Where(diagnostic => !diagnostic.IsSuppressed && !IsError(diagnostic)).Select(Describe),
        ];
        return new CompiledFile(image.ToArray(), warnings) { Errors = Errors(path, source, diagnostics) };
    }

    private static bool IsError(Diagnostic diagnostic) => diagnostic.Severity == DiagnosticSeverity.Error;

    private static void Refuse(string path, string source, IEnumerable<Diagnostic> diagnostics)
    {
        if (Errors(path, source, diagnostics) is { } errors)
        {
            throw new ArgumentException(errors);
        }
    }

    private static string? Errors(string path, string source, IEnumerable<Diagnostic> diagnostics)
    {
        var errors = string.Concat(
            diagnostics.Where(IsError).Take(MaxErrors).Select(error => "\n" + path + Describe(error))
        );
        var cause = source.Contains('\uFFFD')
            ? "\nThe file is not UTF-8 or UTF-16, and probably in a legacy code page: "
                + "each \uFFFD stands for a lost character. Save it as UTF-8."
            : "";
        return errors.Length == 0 ? null : $"'{path}' has errors.{errors}{cause}";
    }

    /// <summary>The compiler's usual line, and under it the source with the faulty characters marked.</summary>
    private static string Describe(Diagnostic diagnostic)
    {
        var message =
            $": {(IsError(diagnostic) ? "error" : "warning")} {diagnostic.Id}: "
            + $"{diagnostic.GetMessage(CultureInfo.InvariantCulture)}";
        if (diagnostic.Location.SourceTree is not { } tree)
        {
            return message;
        }

        var start = diagnostic.Location.GetLineSpan().StartLinePosition;
        var line = tree.GetText().Lines[start.Line].ToString().Replace('\t', ' ');
        var from = Math.Max(0, start.Character - (ExcerptWidth / 2));
        var excerpt = line[from..Math.Min(line.Length, from + ExcerptWidth)];
        var marks =
            new string(' ', start.Character - from)
            + new string(
                '^',
                Math.Max(1, Math.Min(diagnostic.Location.SourceSpan.Length, excerpt.Length - (start.Character - from)))
            );
        return $"({start.Line + 1},{start.Character + 1}){message}\n    {excerpt}\n    {marks}";
    }
}
