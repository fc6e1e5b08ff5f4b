using System.Text.RegularExpressions;

namespace FrgGen.Cli.Tests;

public class RemarkTests : Workspace
{
    private const string PoorAlpha = "on-lpa-prime --regulator exponential --alpha 100";

    [Theory]
    [InlineData($"solve {PoorAlpha}", "alpha-far-from-stationary")]
    [InlineData($"eos {PoorAlpha} --tolerance 1e-4", "alpha-far-from-stationary")]
    [InlineData($"scan {PoorAlpha} --vary N=1:2:2", "alpha-far-from-stationary")]
    [InlineData($"points {PoorAlpha}", "alpha-far-from-stationary")]
    [InlineData($"flow {PoorAlpha} --coupling 0.1 --critical --tolerance 1e-4", "alpha-far-from-stationary")]
    [InlineData("scan on-lpa --vary N=1:2:2 --rho-max 1.6 --intervals 30", "short-grid")]
    [InlineData("pms on-lpa --regulator exponential --rho-max 1.6 --intervals 30", "short-grid")]
    [InlineData("estimate on-lpa ising-de2 --regulators exponential --rho-max 2 --intervals 30", "short-grid")]
    [InlineData("estimate on-lpa on-de2-strict -N 1000 -d 2.3 --regulators exponential", "bars-near-two-dimensions")]
    [InlineData("pms on-lpa-prime --dynamics", "z-with-constant-kinetic-term")]
    public void A_computation_carries_the_remarks_of_its_solves(string command, string code)
    {
        var json = Run($"{command} --json").Json;
        var remarks = json.GetProperty("remarks").EnumerateArray().ToList();
        Assert.Contains(code, remarks.Select(remark => remark.GetProperty("code").GetString()));
        Assert.Equal(
            json.GetProperty("warnings").EnumerateArray().Select(warning => warning.GetString()),
            remarks.Select(remark => remark.GetProperty("message").GetString())
        );
    }

    [Fact]
    public void A_resumed_scan_has_the_remarks_of_the_rows_that_it_keeps()
    {
        const string Scan = "scan on-lpa-prime --regulator exponential --vary alpha=100:2:3 --out ~scan.csv";
        Assert.Contains("At alpha = 100", Run(Scan).Succeeded().Error, StringComparison.Ordinal);
        Assert.Contains("At alpha = 100", Run(Scan).Succeeded().Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_resumed_scan_doubts_the_rank_of_a_row_that_it_keeps()
    {
        const string Scan = "scan on-lpa --vary N=2.5:6.5:3 --rank 4 --tolerance 1e-4 --out ~scan.csv";
        Assert.Contains("of rank 4 is smaller", Run(Scan).Succeeded().Error, StringComparison.Ordinal);
        Assert.Contains("of rank 4 is smaller", Run(Scan).Succeeded().Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""Function("Z", Normalized = true), Term("Z/2 * (d_m phi_a)^2")""")]
    [InlineData("""Function("Y"), Term("Y/4 * (d_m rho)^2"), Term("1/2 * (d_m phi_a)^2")""")]
    public void An_estimate_doubts_the_bars_of_an_incomplete_order(string terms)
    {
        Write(
            "Textbook.cs",
            $"""
            using FrgGen;
            [Ansatz(Symmetry.ON), Potential("U"), {terms}]
            public partial class Textbook;
            """
        );
        var remarks = Run("estimate on-lpa ~Textbook.cs -N 2 --regulators exponential --json")
            .Json.GetProperty("remarks");
        Assert.Contains(
            "partial-order",
            remarks.EnumerateArray().Select(remark => remark.GetProperty("code").GetString())
        );
    }

    [Fact]
    public void Doubts_come_last_on_the_screen_with_the_advice_of_the_tool()
    {
        var screen = new StringWriter();
        Assert.Equal(
            0,
            Tool.Run($"solve {PoorAlpha} --rho-max 1.6".Split(' '), new Terminals.Terminal(screen, screen, default))
        );
        var lines = screen.ToString().TrimEnd().Split('\n');
        Assert.Contains(lines, line => line.StartsWith("warning: The grid is short", StringComparison.Ordinal));
        Assert.Matches("^warning: doubt: .*'frggen pms' finds the best", lines[^1]);
    }

    [Fact]
    public void The_manual_lists_every_code_with_its_severity()
    {
        var raised =
            from file in Directory.GetFiles(Path.Combine(Checkout, "src"), "*.cs", SearchOption.AllDirectories)
            from match in Regex.Matches(File.ReadAllText(file), @"\b(Note|Doubt)\(\s*""([a-z-]+)""")
            select $"{match.Groups[1].Value}s {match.Groups[2].Value}";
        var listed =
            from section in File.ReadAllText(Path.Combine(Checkout, "docs", "reference", "remarks.md"))
                .Split("\n## ")
                .Skip(1)
            from match in Regex.Matches(section, @"^\| `([a-z-]+)`", RegexOptions.Multiline)
            select $"{section.Split('\n')[0]} {match.Groups[1].Value}";
        Assert.Equal(raised.Distinct().Order(), listed.Order());
    }
}
