using System.Reflection;
using System.Runtime.CompilerServices;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Assembly = System.Reflection.Assembly;

namespace FrgGen.Cli.Tests;

/// <summary>
/// The layers are those of the diagram in docs/developers/architecture.md, so the page cannot drift from the code.
/// </summary>
public class LayerTests : Workspace
{
    private const string TopLevel = "(top)";

    public static TheoryData<string, string> Projects { get; } =
        new()
        {
            { "src/FrgGen.Core", "FrgGen.Core" },
            { "src/FrgGen.Core/Mathematics", "FrgGen.Core" },
            { "src/FrgGen.Core/FlowEquation", "FrgGen.Core" },
            { "src/FrgGen.Core/FixedPoints", "FrgGen.Core" },
            { "src/FrgGen", "FrgGen.Runtime" },
            { "src/FrgGen/FixedPoints", "FrgGen.Runtime" },
            { "src/FrgGen/Flows", "FrgGen.Runtime" },
            { "src/FrgGen/Analyses", "FrgGen.Runtime" },
            { "generators/FrgGen.Generators", "FrgGen.Generators" },
            { "src/FrgGen.Cli", "frggen" },
        };

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_layer_uses_only_those_before_it(string project, string assembly) =>
        Assert.Empty(BackEdges(project, assembly, Layers(project)));

    [Fact]
    public void A_back_edge_is_found()
    {
        // With these two exchanged, the uses of Mathematics by Problem point backward, also those of public types,
        // which are in the namespace FrgGen.
        var swapped = Layers("src/FrgGen.Core")
            .ConvertAll(layer =>
                layer switch
                {
                    "Mathematics" => "Problem",
                    "Problem" => "Mathematics",
                    _ => layer,
                }
            );
        Assert.Contains(BackEdges("src/FrgGen.Core", "FrgGen.Core", swapped), edge =>
            edge.Contains("FrgGen.Profile", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("FrgGen.Contract")]
    [InlineData("FrgGen.Core")]
    [InlineData("FrgGen.Runtime")]
    [InlineData("FrgGen.Compiler")]
    [InlineData("FrgGen.Generators")]
    public void No_library_shows_its_internals_to_the_tool(string library) =>
        Assert.DoesNotContain(Assembly.Load(library).GetCustomAttributes<InternalsVisibleToAttribute>(), friend =>
            string.Equals(friend.AssemblyName, "frggen", StringComparison.OrdinalIgnoreCase)
        );

    [Fact]
    public void The_core_stays_small() =>
        Assert.InRange(Sources("FrgGen.Core").Sum(file => File.ReadLines(file).Count()), 1, 10_000);

    [Theory]
    [InlineData(@"\bIsHandWritten\b|\.Fermionic\b|Symmetry is (not )?null", "the kind of a model")]
    [InlineData(@"'frggen |[ ""]--[a-z]", "a command or flag of the tool")]
    public void The_runtime_does_not_name(string pattern, string what) =>
        Assert.All(Sources("FrgGen.Core").Concat(Sources("FrgGen")), file =>
            Assert.False(
                File.ReadLines(file)
                    .Any(line =>
                        !line.TrimStart().StartsWith("///", StringComparison.Ordinal)
                        && System.Text.RegularExpressions.Regex.IsMatch(line, pattern)
                    ),
                $"{file} names {what}."
            )
        );

    [Fact]
    public void Only_its_own_file_knows_the_dynamic_exponent() =>
        Assert.Equal(
            ["DynamicExponent.cs"],
            Sources("FrgGen.Core")
                .Concat(Sources("FrgGen"))
                .Where(file =>
                    System.Text.RegularExpressions.Regex.IsMatch(
                        File.ReadAllText(file),
                        @"DynamicExponent|output_z|Model\.Dynamics"
                    )
                )
                .Select(Path.GetFileName)
        );

    private static IEnumerable<string> Sources(string project) =>
        Directory
            .GetFiles(Path.Combine(Checkout, "src", project), "*.cs", SearchOption.AllDirectories)
            .Where(file => !file.Split(Path.DirectorySeparatorChar).SkipWhile(part => part != project).Contains("obj"));

    /// <summary>
    /// The project's paragraph of the diagram: its path, and then its folders with arrows between them.
    /// </summary>
    private static List<string> Layers(string project)
    {
        var page = File.ReadAllText(Path.Combine(Checkout, "docs", "developers", "architecture.md"));
        var diagram = page.Split($"\n{project}\n")[1].Split(["\n\n", "```"], StringSplitOptions.None)[0];
        return [.. diagram.Split('→', StringSplitOptions.TrimEntries)];
    }

    private static List<string> BackEdges(string project, string assembly, List<string> layers)
    {
        var folders = FoldersOfTypes(Path.Combine(Checkout, project));
        Assert.Equal(layers.Order(), folders.Values.Distinct().Order());

        // Nested types, and those that the compiler makes for lambdas, are in the layer of the type around them.
        int LayerOf(IType type) => layers.IndexOf(folders.GetValueOrDefault(type.FullName.Split('+', '`', '<')[0], ""));
        var architecture = new ArchLoader().LoadAssemblies(Assembly.Load(assembly)).Build();
        return
        [
            .. from type in architecture.Types
            where LayerOf(type) >= 0
            from dependency in type.Dependencies
            from used in dependency.TargetGenericArguments.Select(argument => argument.Type).Append(dependency.Target)
            where !used.IsGenericParameter && LayerOf(used) > LayerOf(type)
            select $"{type.FullName} uses {used.FullName}",
        ];
    }

    /// <summary>Public types keep the namespace FrgGen, so a type's layer is its folder.</summary>
    private static Dictionary<string, string> FoldersOfTypes(string root) =>
        (
            from file in Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
            let parts = Path.GetRelativePath(root, file).Split(Path.DirectorySeparatorChar)
            where parts[0] is not ("obj" or "bin")
            from space in CSharpSyntaxTree
                .ParseText(File.ReadAllText(file))
                .GetCompilationUnitRoot()
                .Members.OfType<BaseNamespaceDeclarationSyntax>()
            where space.Name.ToString().StartsWith("FrgGen", StringComparison.Ordinal)
            from type in space.Members.OfType<BaseTypeDeclarationSyntax>()
            select ($"{space.Name}.{type.Identifier.Text}", parts.Length == 1 ? TopLevel : parts[0])
        )
            .Distinct()
            .ToDictionary();
}
