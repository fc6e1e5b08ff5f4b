using System.IO.Compression;
using System.Text.RegularExpressions;

namespace FrgGen.Cli.Tests;

[Trait("Category", "Slow")]
public class PackageTests : Workspace
{
    private static readonly string LibraryPage = File.ReadAllText(
        Path.Combine(Checkout, "docs", "reference", "library.md")
    );

    [Fact]
    public void The_packages_install_from_a_local_feed_and_do_all_that_the_tool_does()
    {
        Finish(
                Start(
                    "dotnet",
                    [
                        "pack",
                        Path.Combine(Checkout, "FrgGen.sln"),
                        "--no-build",
                        "-c",
                        Metadata("Configuration"),
                        "--output",
                        At("feed"),
                    ]
                )
            )
            .Succeeded();
        Write(
            "nuget.config",
            $"""
            <configuration><packageSources>
              <clear /><add key="feed" value="feed" /><add key="restored" value="{Metadata("Packages")}" />
            </packageSources></configuration>
            """
        );
        AssertSymbolsAndNotices();

        Dotnet("tool", "install", "FrgGen.Tool", "--tool-path", At("tool"));
        var tool = Path.Combine(At("tool"), "frggen");
        Directory.CreateDirectory(At("app"));
        Finish(Start(tool, ["new", "app/MyModel"])).Succeeded();
        Assert.Equal(0.66659661, Finish(Start(tool, ["solve", "app/MyModel.cs", "-N", "2", "--json"]))["nu"], 1e-8);

        var sample = File.ReadAllText(Path.Combine(Checkout, "tests", "FrgGen.Cli.Tests", "Sample", "Program.cs"));
        Write("app/Program.cs", Block("csharp") + sample.Replace("using FrgGen;", "", StringComparison.Ordinal));
        WriteProject(
            """
            <ItemGroup>
              <PackageReference Include="FrgGen" Version="*" />
              <PackageReference Include="FrgGen.Compiler" Version="*" />
              <PackageReference Include="FrgGen.Models" Version="*" />
            </ItemGroup>
            """
        );
        var output = Dotnet("run", "-c", "Release", "--project", "app").Out;
        string[] expected =
        [
            "nu = 0.66659661",
            "scan: 3 rows, nu = 0.70427229",
            "optimum: nu = 0.666949 at alpha = 1.39",
            "reloaded: nu = 0.666949, 5 eigenfunctions",
            "shot: nu = 0.6495618",
            "estimate: nu = 0.67",
            "study: compactification",
            "flow: Symmetric, with the columns t,eta,V0,rho0",
            "critical: nu = 0.6496",
            "equation of state: g4 = 28.958",
            "rank 1: y = 2.500000",
            "equations: Flow equations of MyModel",
        ];
        Assert.All(expected, line => Assert.Contains(line, output, StringComparison.Ordinal));
        Assert.Equal(
            0.66659661,
            Finish(Start(tool, ["solve", "app/bin/Release/net10.0/app.dll:MyModel", "-N", "2", "--json"]))["nu"],
            1e-8
        );
        AssertOnlyDesignTimeBuildsAreGated();
    }

    [Fact]
    public void A_clone_inside_a_project_builds_as_the_page_says()
    {
        // The files of the checkout stand in for a clone, which would lack edits that are not yet committed.
        string[] skipped = ["bin", "obj", "artifacts", ".git"];
        foreach (
            var file in Directory
                .GetFiles(Checkout, "*", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(Checkout, file))
        )
        {
            if (!file.Split(Path.DirectorySeparatorChar).Intersect(skipped).Any())
            {
                var copy = At(Path.Combine("app", "FrgGen", file));
                Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
                File.Copy(Path.Combine(Checkout, file), copy);
            }
        }

        Run("new ~app/MyModel").Succeeded();
        Write("app/Program.cs", Block("csharp"));
        WriteProject(Block("xml"));
        var output = Finish(
                Start(
                    "dotnet",
                    ["run", "-c", "Release", "--project", "app", "-p:UseSharedCompilation=false"],
                    ("Lint", "false")
                )
            )
            .Succeeded()
            .Out;
        Assert.Contains("nu = 0.66659661", output, StringComparison.Ordinal);
    }

    /// <summary>The first example in some language on the library's page.</summary>
    private static string Block(string language) =>
        Regex.Match(LibraryPage, $"```{language}\n(.*?)```", RegexOptions.Singleline).Groups[1].Value;

    private Outcome Dotnet(params string[] arguments) =>
        Finish(Start("dotnet", arguments, ("NUGET_PACKAGES", At("packages")))).Succeeded();

    private void WriteProject(string references) =>
        Write(
            "app/app.csproj",
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <InvariantGlobalization>true</InvariantGlobalization>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <UseSharedCompilation>false</UseSharedCompilation>
                <UseAppHost>false</UseAppHost>
              </PropertyGroup>
            {references}
            </Project>
            """
        );

    private void AssertSymbolsAndNotices()
    {
        Assert.All(Directory.GetFiles(At("feed"), "*.nupkg"), package =>
            Assert.True(File.Exists(Path.ChangeExtension(package, "snupkg")), package)
        );
        using var tool = ZipFile.OpenRead(Directory.GetFiles(At("feed"), "FrgGen.Tool.*.nupkg").Single());
        using var reader = new StreamReader(tool.GetEntry("THIRD-PARTY-NOTICES.md")!.Open());
        var notices = reader.ReadToEnd();
        var bundled = tool
            .Entries.Select(entry => entry.Name)
            .Where(name =>
                name.EndsWith(".dll", StringComparison.Ordinal)
                && !name.StartsWith("FrgGen", StringComparison.OrdinalIgnoreCase)
            )
            .ToList();
        Assert.NotEmpty(bundled);
        Assert.All(bundled, name => Assert.Contains($"`{name}`", notices, StringComparison.Ordinal));
    }

    /// <summary>Asks for the compiler's arguments as an editor does.</summary>
    private void AssertOnlyDesignTimeBuildsAreGated()
    {
        string Arguments(bool designTime) =>
            Dotnet(
                "msbuild",
                "app",
                "-t:Compile",
                $"-p:DesignTimeBuild={designTime}",
                "-p:SkipCompilerExecution=true",
                "-p:ProvideCommandLineArgs=true",
                "-getItem:CscCommandLineArgs"
            ).Out;
        Assert.Matches("/define:[^\"]*FRGGEN_DESIGN_TIME", Arguments(designTime: true));
        Assert.Matches("/define:(?![^\"]*FRGGEN_DESIGN_TIME)", Arguments(designTime: false));
    }
}
