using System.Text.Json;
using MathNet.Numerics.LinearAlgebra;

namespace FrgGen.Cli.Tests;

public class DataTests : Workspace
{
    [Theory]
    [InlineData("--coupling 0.1 --kappa 2", "mass")]
    [InlineData("--coupling 4 --kappa 0.08 --units usual", "magnetization")]
    public void A_saved_flow_continues_to_the_same_limit(string start, string limit)
    {
        var whole = Run($"flow on-lpa-prime -N 2 {start} --json");
        Run($"flow on-lpa-prime -N 2 {start} --until 0.5 --save ~flow.json").Succeeded();
        var continued = Run("flow on-lpa-prime --from ~flow.json --save ~flow.json --json");
        Assert.Equal(0.5, continued.Json.GetProperty("rows")[0].GetProperty("t").GetDouble());
        Assert.Equal(whole[limit], continued[limit], 1e-8 + whole["errors." + limit]);
        Assert.Contains(
            "saved with N = 2",
            Run("rates on-lpa-prime -N 3 --from ~flow.json").Succeeded().Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_continued_flow_has_the_errors_of_its_first_part()
    {
        const string Start = "flow on-lpa-prime -N 2 --coupling 0.1 --kappa 3";
        Run($"{Start} --until 1.3 --intervals 12 --stencil 3 --tolerance 1e-6 --save ~coarse.json").Succeeded();
        var (continued, whole) = (Run("flow on-lpa-prime --from ~coarse.json --json"), Run($"{Start} --json"));
        Assert.InRange(Math.Abs(continued["mass"] - whole["mass"]), 1e-6, continued["errors.mass"]);
        Assert.Equal(1e-6, continued["tolerance"]);
    }

    [Fact]
    public void A_flow_that_is_saved_over_its_start_keeps_the_earlier_rows_and_the_bare_action()
    {
        Run("flow on-lpa --coupling 0.1 --kappa 2 --until 0.5 --save ~flow.json").Succeeded();
        Run("flow on-lpa --from ~flow.json --until 1 --save ~flow.json").Succeeded();
        var saved = System.Text.Json.JsonDocument.Parse(File.ReadAllText(At("flow.json"))).RootElement;
        Assert.Equal(
            Enumerable.Range(0, 11).Select(i => i / 10.0),
            saved.GetProperty("rows").EnumerateArray().Select(row => row.GetProperty("t").GetDouble())
        );
        Assert.Equal((0.1, 2.0), (saved.GetProperty("coupling").GetDouble(), saved.GetProperty("kappa").GetDouble()));
    }

    [Fact]
    public void The_field_converts_as_the_magnetization_does()
    {
        var root = Math.Sqrt(1 / (8 * Math.PI * Math.PI));
        var rescaled = Run("flow on-lpa --coupling 0.1 --kappa 2 --field 0.01 --json");
        var usual = Run(
            FormattableString.Invariant(
                $"flow on-lpa --units usual --start \"V=0.1*(rho/{root * root} - 2)\" --field {0.01 * root} --json"
            )
        );
        Assert.Equal(root * rescaled["magnetization"], usual["magnetization"], 1e-9);
        Assert.Equal(rescaled["susceptibility"], usual["susceptibility"], 1e-6);
    }

    [Theory]
    [InlineData("\"version\": 2", "\"version\": 3", "newer")]
    [InlineData("\"rows\"", "\"lines\"", "\"rows\" is missing")]
    [InlineData("\"rho\": [0, ", "\"rho\": [", "one value for each point")]
    public void A_damaged_flow_is_refused(string before, string after, string message)
    {
        Run("flow on-lpa --coupling 0.1 --kappa 2 --until 0.1 --save ~flow.json").Succeeded();
        Write("flow.json", File.ReadAllText(At("flow.json")).Replace(before, after, StringComparison.Ordinal));
        Run("flow on-lpa --from ~flow.json").Fails(2, message);
    }

    /// <summary>With Litim's regulator in d = 3, ∂ₜV = 2V − ρV′ + (4/3) (3V′ + 2ρV″)/(1 + V + 2ρV′)².</summary>
    [Fact]
    public void The_rates_are_those_of_the_LPA()
    {
        var json = Run("rates on-lpa --start \"V=0.1*(rho - 2) + 0.01*rho^2\" --json").Json;
        Assert.All(Numbers(json.GetProperty("rho")).Zip(Numbers(json.GetProperty("rates").GetProperty("V"))), point =>
        {
            var rho = point.First;
            var (v, slope) = ((0.1 * (rho - 2)) + (0.01 * rho * rho), 0.1 + (0.02 * rho));
            var loop = 4.0 / 3 * ((3 * slope) + (0.04 * rho)) / Math.Pow(1 + v + (2 * rho * slope), 2);
            Assert.Equal((2 * v) - (rho * slope) + loop, point.Second, 1e-9);
        });
    }

    [Fact]
    public void At_a_fixed_point_the_rates_vanish_and_the_matrix_gives_nu()
    {
        var point = Run("solve on-de2 -N 2 --save ~point.json --json");
        var rates = Run("rates on-de2 --from ~point.json --matrix --intervals 60 --stencil 9 --json");
        Assert.Equal(point["eta"], rates["eta"], 1e-5);
        Assert.All(
            rates.Json.GetProperty("rates").EnumerateObject().SelectMany(rate => Numbers(rate.Value).Take(40)),
            rate => Assert.Equal(0, rate, 1e-4)
        );
        var matrix = Matrix<double>.Build.DenseOfRowArrays(
            rates.Json.GetProperty("matrix").EnumerateArray().Select(Numbers)
        );
        Assert.Equal(1 / point["nu"], matrix.Evd().EigenValues.Max(value => value.Real), 1e-4);
    }

    [Fact]
    public void Samples_are_even_and_interpolate_the_saved_point()
    {
        var samples = Run("solve on-lpa --samples 5 --save ~point.json --json").Json.GetProperty("samples");
        var saved = FixedPointFile.LoadStart(At("point.json"));
        Assert.Equal(saved.Extent / 4, Numbers(samples.GetProperty("rho"))[1], 1e-14);
        Assert.Equal(
            saved.At("V", saved.Extent / 4),
            Numbers(samples.GetProperty("functions").GetProperty("V"))[1],
            1e-12
        );
        Run("solve on-lpa --samples 1").Fails(2, "between 2 and");
    }

    [Fact]
    public void The_curve_of_pms_holds_solves()
    {
        var sample = Run("pms on-lpa --json").Json.GetProperty("curve")[3];
        Assert.Equal(
            Run($"solve on-lpa --alpha {sample.GetProperty("alpha")} --json")["nu"],
            sample.GetProperty("nu").GetDouble(),
            1e-5
        );
    }

    [Fact]
    public void Litims_loops_have_a_closed_form_where_the_propagators_are_flat()
    {
        Assert.Contains(
            "rho V'' (-8 ((d + 2 - eta)/(d (d + 2))) Gs0^2)",
            Run("equations on-lpa --regulator litim").Succeeded().Out,
            StringComparison.Ordinal
        );
        Run("equations on-de2 --regulator litim").Fails(2, "no closed form");
        Run("equations on-lpa --regulator wetterich").Fails(2, "Only litim");
    }

    private static double[] Numbers(JsonElement list) => [.. list.EnumerateArray().Select(entry => entry.GetDouble())];
}
