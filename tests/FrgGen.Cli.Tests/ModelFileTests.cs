using System.Text;
using System.Xml.Linq;

namespace FrgGen.Cli.Tests;

public class ModelFileTests : Workspace
{
    private const string Deriving = "Deriving";
    private const double LpaNu = 0.64956177;
    private const string Lpa =
        "// Größe\n[Ansatz(Symmetry.Z2)]\n[Potential(\"U\")]\n[Term(\"1/2 * (d_m phi)^2\")]\npublic partial "
        + "class Lpa;\n";

    [Fact]
    public void The_starter_model_is_solved_and_then_cached()
    {
        Run("new ~2nd-order").Succeeded();
        var (first, second) = (Run("solve ~2nd-order.cs -N 2 --json"), Run("solve ~2nd-order.cs -N 2 --json"));
        Assert.Equal(0.66659661, first["nu"], 1e-8);
        Assert.Equal(first.Out, second.Out);
        Assert.Equal(
            (true, false),
            (
                first.Error.Contains(Deriving, StringComparison.Ordinal),
                second.Error.Contains(Deriving, StringComparison.Ordinal)
            )
        );
        Run("new ~2nd-order").Fails(2, "exists already");
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    public void A_file_is_read_as_people_save_it(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        var text = Lpa.Replace("1/2 * (d_m phi)^2", "−1/2\u00A0·\tφ ∂_μ∂_μφ", StringComparison.Ordinal)
            .Replace("\n", "\r\n", StringComparison.Ordinal)
            .Replace("public ", "public\u00A0", StringComparison.Ordinal);
        File.WriteAllBytes(At("Módel.cs"), [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]);
        Assert.Equal(LpaNu, Run("solve ~Módel.cs --json")["nu"], 1e-8);
    }

    [Fact]
    public void A_legacy_code_page_matters_only_inside_a_term()
    {
        File.WriteAllBytes(At("Old.cs"), Encoding.Latin1.GetBytes(Lpa));
        Assert.Equal(LpaNu, Run("solve ~Old.cs --json")["nu"], 1e-8);
        File.WriteAllBytes(At("Old.cs"), Encoding.Latin1.GetBytes(Lpa.Replace("^2", "²", StringComparison.Ordinal)));
        Run("solve ~Old.cs").Fails(2, "legacy code page");
    }

    [Fact]
    public void An_error_shows_its_place()
    {
        Write("Wrong.cs", Lpa.Replace("phi", "pih", StringComparison.Ordinal));
        Run("solve ~Wrong.cs")
            .Fails(
                2,
                "Wrong.cs(4,19): error FRG002: 'pih' is not a declared function. "
                    + "Did you mean 'phi'?\n    [Term(\"1/2 * (d_m pih)^2\")]\n                      ^^^"
            );
    }

    [Fact]
    public void A_warning_is_repeated_from_the_cache()
    {
        Write(
            "Z.cs",
            "[Ansatz(Symmetry.ON), Potential(\"U\"), Function(\"Z\", Normalized = true), Term(\"Z/2 (d_m "
                + "phi_a)^2\")] partial class ZAlone;"
        );
        Assert.All([Run("solve ~Z.cs -N 2"), Run("solve ~Z.cs -N 2")], run =>
            Assert.Contains("warning FRG009", run.Succeeded().Error, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_file_with_several_models_needs_a_name()
    {
        Write(
            "Two.cs",
            $"namespace A {{ {Lpa} }} namespace B {{ "
                + $"{Lpa.Replace("Z2", "Z2, Name = \"other\"", StringComparison.Ordinal)} }}"
        );
        Run("solve ~Two.cs").Fails(2, "Two.cs:other");
        Assert.All(["other", "A.Lpa"], name => Assert.Equal(LpaNu, Run($"solve ~Two.cs:{name} --json")["nu"], 1e-8));
    }

    [Fact]
    public void A_sound_model_is_solved_beside_a_broken_one()
    {
        Write(
            "Two.cs",
            Lpa + Lpa.Replace("Lpa", "Broken", StringComparison.Ordinal).Replace("^2", "^", StringComparison.Ordinal)
        );
        Assert.Equal(LpaNu, Run("solve ~Two.cs:Lpa --json")["nu"], 1e-8);
        Run("solve ~Two.cs:Broken").Fails(2, "FRG001");
        Run("solve ~Two.cs").Fails(2, "FRG001");
    }

    [Fact]
    public void A_compiled_assembly_is_loaded_and_anything_else_refused()
    {
        File.Copy(typeof(FrgGen.Models.ONLocalPotential).Assembly.Location, At("Mine.dll"));
        Assert.Equal(LpaNu, Run("solve ~Mine.dll:on-lpa --json")["nu"], 1e-8);
        Write("Text.dll", "not an assembly");
        Run("solve ~Text.dll").Fails(2, "not a .NET assembly");
    }

    [Fact]
    public void The_cache_survives_a_race_and_corruption_and_may_be_unwritable()
    {
        Write("Lpa.cs", Lpa);
        Assert.All([StartTool("solve ~Lpa.cs --json"), StartTool("solve ~Lpa.cs --json")], process =>
            Assert.Equal(LpaNu, Finish(process)["nu"], 1e-8)
        );
        var entry = Assert.Single(Directory.GetFiles(Cache, "*", SearchOption.AllDirectories));
        var bytes = File.ReadAllBytes(entry);
        foreach (var damaged in new[] { bytes[..^100], [], [.. bytes[..2000], (byte)~bytes[2000], .. bytes[2001..]] })
        {
            File.WriteAllBytes(entry, damaged);
            Assert.Contains(Deriving, Run("solve ~Lpa.cs").Succeeded().Error, StringComparison.Ordinal);
            Assert.Equal(bytes, File.ReadAllBytes(entry));
        }

        Directory.Delete(Cache, recursive: true);
        Write("cache", "a file, so that no folder can be made here");
        Assert.Equal(LpaNu, Run("solve ~Lpa.cs --json")["nu"], 1e-8);
    }

    [Needs("env", "--default-signal")]
    public void Ctrl_C_stops_a_derivation()
    {
        File.Copy(
            Path.Combine(Checkout, "models", "FrgGen.Models.IsingSixthOrder", "IsingSixthOrderStrict.cs"),
            At("Six.cs")
        );

        // A test runner in the background ignores SIGINT, and its children would inherit that.
        var process = Start("env", ["--default-signal=INT", "dotnet", ToolAssembly, "solve", "Six.cs"]);
        Assert.StartsWith(Deriving, process.StandardError.ReadLine(), StringComparison.Ordinal);
        Finish(Start("sh", ["-c", $"kill -INT {process.Id}"])).Succeeded();
        Assert.Equal(130, Finish(process).Code);
        Assert.False(Directory.Exists(Cache));
    }

    [Fact]
    public void A_built_in_model_does_not_load_Roslyn()
    {
        var tool = CopyOfTool(without: "CodeAnalysis");

        // The tool lacks the compiled models if it was built on its own.
        var models = typeof(Models.ONLocalPotential).Assembly.Location;
        File.Copy(models, Path.Combine(At("tool"), Path.GetFileName(models)), overwrite: true);
        Assert.Equal(LpaNu, Finish(Start("dotnet", [tool, "solve", "on-lpa", "--json"]))["nu"], 1e-8);
    }

    [Theory]
    [InlineData("on-lpa")]
    [InlineData("wilson-polchinski")]
    public void A_tool_without_compiled_models_derives_the_one_that_is_asked_for(string model)
    {
        var tool = CopyOfTool(without: "FrgGen.Models");
        Assert.Equal(LpaNu, Finish(Start("dotnet", [tool, "solve", model, "--json"]))["nu"], 1e-8);
        Assert.Equal(
            [model],
            new ModelCatalog { CacheFolder = Path.Combine(Cache, "frggen") }
                .Cached()
                .Select(entry => entry.Source)
        );
        Assert.Equal(Run("models --json").Out, Finish(Start("dotnet", [tool, "models", "--json"])).Out);
    }

    [Fact]
    public void The_list_of_built_in_models_describes_the_compiled_ones()
    {
        static string Text(ModelSummary summary) => System.Text.Json.JsonSerializer.Serialize(summary);
        var compiled = Compiler.BuiltInModels.Compiled().Select(ModelSummary.Of).Select(Text).ToHashSet();
        Assert.Equal(12, compiled.Count);
        Assert.Subset(ModelCatalog.BuiltIn().Select(Text).ToHashSet(), compiled);
    }

    [Fact]
    public void A_models_name_stays_text()
    {
        const string Name = "=1+1,<script>^{[red]}&";
        Write("Odd.cs", Lpa.Replace("Z2", $"Z2, Name = \"{Name}\"", StringComparison.Ordinal));
        Assert.Contains(Name, Run("models ~Odd.cs").Succeeded().Out, StringComparison.Ordinal);
        Run("study compactification ~Odd.cs --out ~study").Succeeded();
        Assert.Contains(XDocument.Load(At("study/compactification.svg")).Descendants(), element =>
            element.Name.LocalName == "text" && element.Value.EndsWith(Name, StringComparison.Ordinal)
        );
        Assert.StartsWith(
            $"compactification,\"'{Name}\",",
            File.ReadAllLines(At("study/compactification.csv"))[1],
            StringComparison.Ordinal
        );
    }

    /// <summary>Copies the tool, but for the files with some name, and returns its path.</summary>
    private string CopyOfTool(string without)
    {
        var folder = Directory.CreateDirectory(At("tool"));
        foreach (var file in new FileInfo(ToolAssembly).Directory!.EnumerateFiles())
        {
            if (!file.Name.Contains(without, StringComparison.Ordinal) && file.Name != "frggen.deps.json")
            {
                file.CopyTo(Path.Combine(folder.FullName, file.Name));
            }
        }

        return Path.Combine(folder.FullName, "frggen.dll");
    }
}
