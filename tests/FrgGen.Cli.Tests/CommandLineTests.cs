using System.Xml.Linq;

namespace FrgGen.Cli.Tests;

public class CommandLineTests : Workspace
{
    [Fact]
    public void The_headline_reads_the_same_in_any_locale()
    {
        var text = Finish(
                StartTool("solve on-de2 -N 2 --alpha 1.0", ("LC_ALL", "de_DE.UTF-8"), ("LANG", "de_DE.UTF-8"))
            )
            .Succeeded();
        Assert.All(["η = 0.04758796 ", "ν = 0.66659661 ", "ω = 0.78515695 "], line =>
            Assert.Contains(line, text.Out, StringComparison.Ordinal)
        );
        Assert.Empty(text.Error);
    }

    [Fact]
    public void The_JSON_has_the_numbers_and_the_settings()
    {
        var run = Run("solve on-de2 -N 2 --intervals 35 --eigenvalues 4 --json");
        Assert.Equal(0.66659661, run["nu"], run["errors.nu"] + 5e-9);
        Assert.Equal(
            [2, 3, 1, 3.5, 35, 7, 35, 5],
            "N d alpha rho_max intervals stencil nodes q_max".Split(' ').Select(key => run[key])
        );
        Assert.Equal(
            [0, 0, 1, -1],
            run.Json.GetProperty("eigenvalues")
                .EnumerateArray()
                .Select(value => Math.Sign(value.GetProperty("im").GetDouble()))
        );
    }

    [Fact]
    public void Extended_precision_prints_all_its_digits()
    {
        Assert.StartsWith(
            "0.649561773880648017614299724",
            Run("solve on-lpa --precision extended --tolerance 1e-25 --json").Json.GetProperty("nu").GetRawText(),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "ω = 0.6557459391933387407836880 ",
            Run("solve on-lpa --precision extended --tolerance 1e-25").Out,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("solve on-de2 -N 1,5", "as in 1.5")]
    [InlineData("solve on-de2 --alpha 0", "alpha")]
    [InlineData("solve on-de2 --alpha NaN", "finite")]
    [InlineData("solve on-de2 -N -3", "N must")]
    [InlineData("solve on-de2 -d 0", "d must")]
    [InlineData("solve on-de2 --stencil 4", "stencil")]
    [InlineData("solve on-de2 --intervals 5", "smaller than its stencil")]
    [InlineData("solve on-de2 --intervals 2000000000", "intervals")]
    [InlineData("solve on-de2 --intervals 5000 --eigenvalues all", "dense")]
    [InlineData("solve on-de2 --quadrature simpson --nodes 10", "odd")]
    [InlineData("solve on-de2 --jacobian 4", "Jacobian")]
    [InlineData("solve on-de2 --regulator litim", "too rough")]
    [InlineData("solve ising-de4 --regulator theta2", "theta3")]
    [InlineData("solve ising-de6-strict --stencil 5", "at least 7")]
    [InlineData("solve ising-de2 -N 2", "N must be 1")]
    [InlineData("solve on-lpa -N -2 --intervals 50", "no minimum")]
    [InlineData("solve on-lpa --set g=1", "no parameter")]
    [InlineData("solve on-de3", "Did you mean 'on-de2'")]
    [InlineData("solve ~missing.cs", "does not exist")]
    [InlineData("solve on-lpa --save ~no/such.json", "folder does not exist")]
    [InlineData("solve on-lpa --plot ~a.png", ".svg")]
    [InlineData("solve on-lpa --nonsense", "--nonsense")]
    [InlineData("solve", "--help")]
    [InlineData("scan on-lpa --vary d=3:2", "NAME=FROM:TO:COUNT")]
    [InlineData("scan on-lpa --vary q=1:2:3", "cannot be varied")]
    [InlineData("scan on-lpa --vary alpha=1:-1:3", "alpha")]
    [InlineData("scan on-lpa --vary N=1:2:3 --shard 0/2", "counts from 1")]
    [InlineData("shoot on-de2", "on-lpa")]
    [InlineData("pms wilson-polchinski", "does not depend on alpha")]
    [InlineData("estimate ising-de4 ising-de2", "rising order")]
    [InlineData("study everything on-lpa --out ~out", "compactification")]
    public void Bad_input_gets_exit_2_and_no_result(string arguments, string message)
    {
        var run = Run(arguments);
        run.Fails(2, message);
        Assert.Empty(run.Out);
    }

    [Theory]
    [InlineData("solve on-de2 -d 4", "mean-field")]
    [InlineData("solve on-de2 -d 2 -N 3", "Mermin-Wagner")]
    [InlineData("solve on-lpa --relevant 2", "tricritical")]
    [InlineData("solve on-lpa --tolerance 1e-20", "extended precision")]
    [InlineData("solve on-lpa --jacobian 7 --epsilon 0.1", "smaller epsilon")]
    public void A_failed_computation_gets_exit_1_and_its_cause(string arguments, string message) =>
        Run(arguments).Fails(1, message);

    [Fact]
    public void A_short_grid_gets_a_warning_and_the_papers_none()
    {
        Assert.Contains(
            "warning: The grid is short",
            Run("solve on-lpa --rho-max 2").Succeeded().Error,
            StringComparison.Ordinal
        );
        Assert.Empty(Run("solve on-lpa --rho-max 3.5").Succeeded().Error);
    }

    [Fact]
    public void The_models_are_listed() =>
        Assert.Superset(
            "on-lpa on-lpa-prime on-de2 on-de2-strict on-de4 on-de4-strict ising-de2 ising-de2-strict ising-de4 ising-de4-strict ising-de6-strict"
                .Split(' ')
                .ToHashSet(),
            Run("models --json")
                .Json.GetProperty("models")
                .EnumerateArray()
                .Select(model => model.GetProperty("name").GetString()!)
                .ToHashSet()
        );

    [Fact]
    public void The_estimate_is_the_published_one()
    {
        var text = Run("estimate ising-de2-strict ising-de4-strict").Succeeded().Out;
        Assert.Matches(@"ν = 0\.62988\(25\) +│ alternating", text);
        Assert.Matches(@"η = 0\.03622\(115\) +│ alternating", text);
    }

    [Fact]
    public void Pms_gives_null_where_there_is_no_stationary_point()
    {
        var run = Run("pms ising-de2-strict --alpha-range 0.6:2.6 --json --plot ~pms.svg");
        Assert.Equal(0.627518, run["nu.value"], 5e-6);
        Assert.Equal(System.Text.Json.JsonValueKind.Null, run.Json.GetProperty("omega").ValueKind);
        Assert.Contains("0.627518 at α = 1.43", XDocument.Load(At("pms.svg")).Root!.Value, StringComparison.Ordinal);
    }

    [Fact]
    public void Shooting_seeds_the_grid()
    {
        var shot = Run("shoot wilson-polchinski --json --plot ~spikes.svg --save ~seed.json")
            .Json.GetProperty("fixed_points")[0];
        Assert.Equal(
            Run("solve wilson-polchinski --from ~seed.json --json")["nu"],
            shot.GetProperty("nu").GetDouble(),
            1e-7
        );
        Assert.Contains("1 relevant", XDocument.Load(At("spikes.svg")).Root!.Value, StringComparison.Ordinal);
    }

    [Fact, Trait("Category", "Slow")]
    public void The_paper_is_one_page_that_needs_no_other_file()
    {
        Run("paper --out ~paper").Succeeded();
        var page = File.ReadAllText(At("paper/index.html"));
        Assert.Equal(30, Directory.GetFiles(At("paper"), "*.csv").Length);
        Assert.Equal(Directory.GetFiles(At("paper"), "*.svg").Length, page.Split("<b>Measured:</b>").Length - 1);
        Assert.DoesNotMatch("src=|href=\"[^#]|NaN|no fit", page);
    }
}
