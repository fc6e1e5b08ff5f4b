using System.Text.RegularExpressions;

namespace FrgGen.Cli.Tests;

public class PackageTests : Workspace
{
    [Fact]
    public void The_packages_install_from_a_local_feed_and_solve_a_new_model_both_ways()
    {
        Outcome Dotnet(params string[] arguments) => Finish(Start("dotnet", arguments, ("NUGET_PACKAGES", At("packages")))).Succeeded();
        Finish(Start("dotnet", ["pack", Path.Combine(Checkout, "FrgGen.sln"), "--no-build", "-c", Metadata("Configuration"), "--output", At("feed")])).Succeeded();
        Write("nuget.config", $"""<configuration><packageSources><clear /><add key="feed" value="feed" /><add key="restored" value="{Metadata("Packages")}" /></packageSources></configuration>""");

        Dotnet("tool", "install", "FrgGen.Tool", "--tool-path", At("tool"));
        var tool = Path.Combine(At("tool"), "frggen");
        Directory.CreateDirectory(At("app"));
        Finish(Start(tool, ["new", "app/MyModel"])).Succeeded();
        Assert.Equal(0.66659661, Finish(Start(tool, ["solve", "app/MyModel.cs", "-N", "2", "--json"]))["nu"], 1e-8);

        // The program is the first example of the library's page.
        var program = Regex.Match(File.ReadAllText(Path.Combine(Checkout, "docs", "library.md")), "```csharp\n(.*?)```", RegexOptions.Singleline).Groups[1].Value;
        Write("app/Program.cs", program + "Console.WriteLine(Solver.Solve(new FrgGen.Models.ONLocalPotential()).Nu.Digits);");
        Write("app/app.csproj", """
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
              <ItemGroup>
                <PackageReference Include="FrgGen" Version="*" />
                <PackageReference Include="FrgGen.Models" Version="*" />
              </ItemGroup>
            </Project>
            """);
        Assert.Matches(@"(?s)0\.66659661.*0\.64956177", Dotnet("run", "-c", "Release", "--project", "app").Out);
        Assert.Equal(0.66659661, Finish(Start(tool, ["solve", "app/bin/Release/net10.0/app.dll:MyModel", "-N", "2", "--json"]))["nu"], 1e-8);
    }
}
