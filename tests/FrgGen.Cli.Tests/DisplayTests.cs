using System.Xml.Linq;
using FrgGen.Cli.Terminals;

namespace FrgGen.Cli.Tests;

/// <summary>What terminals, pipes and plots show.</summary>
public class DisplayTests : Workspace
{
    [Fact]
    public void The_rehearsal_runs_through_to_its_table()
    {
        using var output = new StringWriter();
        JitWarmUp.Run(output);
        Assert.Contains("│ ρ₀ = 2.869813", output.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void The_compilers_samples_pass_through_both_stages()
    {
        Assert.Contains(Compiler.CompilerWarmUp.Derive(), text => text.Contains("dt_W", StringComparison.Ordinal));
        Assert.Empty(Compiler.CompilerWarmUp.Compile());
    }

    [Fact]
    public void Numbers_stay_whole_in_a_narrow_terminal()
    {
        var table = Finish(StartTool("solve on-de2 -N 2", ("COLUMNS", "80"))).Succeeded().Out;
        Assert.Contains("ν = 0.66659661", table, StringComparison.Ordinal);
        Assert.Contains("essential", table, StringComparison.Ordinal);
        Assert.All(table.Split('\n').Where(line => line.StartsWith('│')), line =>
            Assert.InRange(line.TrimEnd().Length, 1, 80)
        );
    }

    /// <summary>All rows would take hours, and the workspace would call that a hang.</summary>
    [Needs("head")]
    public void A_scan_stops_when_its_reader_has_gone()
    {
        var script = "dotnet \"$0\" scan on-de4 --vary N=1:2:100000 | head -1";
        Assert.StartsWith(
            "d,N,alpha",
            Finish(Start("sh", ["-c", script, ToolAssembly])).Succeeded().Out,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_scan_shows_only_its_parameter_and_exponents_on_a_screen()
    {
        using var screen = new StringWriter();
        var terminal = new Terminal(screen, TextWriter.Null, default) { OutIsScreen = true };
        Assert.Equal(0, Tool.Run(["scan", "on-de2", "--vary", "N=1:2:2"], terminal));
        var lines = screen.ToString().TrimEnd().Split(Environment.NewLine);
        var cells = lines.Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)).ToList();
        Assert.Equal(3, lines.Length);
        Assert.All(lines, line => Assert.InRange(line.Length, 1, 80));
        Assert.Equal(["N", "η", "error", "ν", "error", "ω", "error"], cells[0]);
        Assert.Equal(["2", "0.04758796", "0.66659661", "0.78515695"], cells[2].Where((_, i) => i == 0 || i % 2 == 1));
    }

    [Fact]
    public void The_json_of_a_scan_has_its_settings()
    {
        var run = Run("scan on-lpa --vary d=3:3.1:2 -N 2 --alpha 1.5 --tolerance 1e-6 --json");
        string? Text(string key) => run.Json.GetProperty(key).GetString();
        Assert.Equal(("d", "on-lpa", "litim"), (Text("varied"), Text("model"), Text("regulator")));
        Assert.Equal((2, 1.5, 1e-6), (run["N"], run["alpha"], run["tolerance"]));
    }

    [Fact]
    public void A_plot_states_its_settings_and_keeps_the_wells_in_view()
    {
        Run("solve ising-de2 -d 2 --alpha 1.25 --plot ~point.svg").Succeeded();
        var picture = XElement.Load(At("point.svg"));
        Assert.Contains("N = 1, d = 2, exponential regulator, α = 1.25", picture.Value, StringComparison.Ordinal);

        // The axis of V has a tick below zero only if the well is not dwarfed by the tail.
        var potential = picture.Elements().First(element => element.Name.LocalName == "g");
        Assert.Contains(potential.Descendants(), text => text.Name.LocalName == "text" && text.Value.StartsWith('-'));
    }

    [Fact]
    public void A_parameter_named_like_a_result_keeps_both()
    {
        Write(
            "Named.cs",
            """
            using FrgGen;
            [Flow(Extent = 2), Function("V"), Parameter("nu", 1)]
            partial class Named
            {
                [Rate("V")] static double Rate(double rho, double nu, double V, double V1) => nu * (V - rho + 1) - 4 * rho * (V1 - 1);
                [Guess("V")] static double Guess(double rho) => rho - 1;
            }
            """
        );
        var row = Run("scan ~Named.cs --vary nu=1:2:2 --json").Json.GetProperty("rows")[1];
        Assert.Equal(0.5, Assert.Single(row.EnumerateObject(), key => key.Name == "nu").Value.GetDouble(), 1e-8);
        Assert.Equal(2, row.GetProperty("set_nu").GetDouble());
    }

    [Fact]
    public void The_equations_say_which_functions_are_constants() =>
        Assert.Matches(@"Z is a constant(?s).*Z is read at the minimum", Run("equations on-lpa-prime").Succeeded().Out);

    [Fact]
    public void A_function_does_not_share_its_symbol_with_the_regulator()
    {
        Write(
            "Clash.cs",
            """
            using FrgGen;
            [Ansatz(Symmetry.Z2), Potential("U"), Function("r", Normalized = true), Term("r/2 * (d_m phi)^2")] partial class Clash;
            """
        );
        var text = Run("equations ~Clash.cs").Succeeded().Out;
        Assert.DoesNotMatch(@"y r \+ r\b|\br \+ y r\b", text);
        Assert.Contains("y r", text, StringComparison.Ordinal);
    }
}
