using System.Text.Json;

namespace FrgGen.Cli.Tests;

/// <summary>
/// Declared symmetries. The reference values are from a separate implementation in explicit components.
/// </summary>
public class SeveralFieldsTests : Workspace
{
    private const string Square = """
        [Field("x"), Field("y"), Background("BACKGROUND"), Define("t", "(x^2 - y^2)^2")]
        [Function("A"), Function("B"), Function("C"), Term("A * t + B * t^2 + C * t^3"), Term("(d_m x)^2/2 + (d_m y)^2/2")]
        """;

    private static readonly SolveOptions Exponential = new() { Regulator = Regulator.Exponential };

    [Theory]
    [InlineData("chiral-lpa", 10, 1, 0, 1.140658502, -0.741574661, -0.907636208)]
    [InlineData("chiral-lpa", 7, 1, 0, 1.228330667, -0.587923035, -0.871851732)]
    [InlineData("chiral-de2", 10, 1, 0.040078223, 1.226468379, -0.586550338, -0.822523545)]
    [InlineData("chiral-de2", 7, 1, 0.051215769, 1.379958156, -0.346674297, -0.787186467)]
    [InlineData("cubic-de2", 1, 1, 0.047217157, 1.419905355, -0.006728688, -0.742500724)]
    [InlineData("cubic-de2", 1, 2, 0.047219055, 1.420155787, 0.006914245, -0.742845172)]
    public void Reference_values(string model, double n, int relevant, double eta, double e1, double e2, double e3) =>
        AssertValues(
            [eta, e1, e2, e3],
            Solver.Solve(DerivedOnce.Named(model), Exponential with { N = n, Relevant = relevant }),
            1e-7
        );

    [Theory]
    [InlineData("chiral-lpa", 4.47812)]
    [InlineData("chiral-de2", 5.86308)]
    public void The_chiral_point_folds_and_then_none_is_stable(string name, double fold)
    {
        var model = DerivedOnce.Named(name);
        var scan = Solver.Scan(model, new("N", 7, 4, 4) { ThroughFolds = true }, Exponential);
        Assert.Equal(fold, Assert.Single(scan.Folds).Value, 1e-4);
        Assert.Equal((1, 2), (scan.Rows[0].Relevant, scan.Rows[^1].Relevant));
        Assert.Contains(
            "first-order",
            Assert.Throws<SolveException>(() => Solver.Solve(model, Exponential with { N = 3 })).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_chiral_models_isotropic_point_is_that_of_twice_the_components()
    {
        var options = new SolveOptions { N = 7, Tolerance = 2e-10 };
        var points = Solver.FindFixedPoints(DerivedOnce.Named("chiral-de2"), options).Points;
        Assert.Equal([(1, false), (2, false), (2, true)], points.Select(point => (point.Relevant, point.IsIsotropic)));

        var vector = Solver.Solve(DerivedOnce.Named("on-de2"), options with { N = 14 });
        var picked = Solver.Solve(DerivedOnce.Named("chiral-de2"), options with { Point = 3 });
        Assert.Equal(vector.Eta.Value, picked.Eta.Value, 1e-9);
        Assert.Equal(vector.Nu.Value, picked.Nu.Value, 1e-9);
        Assert.Equal(2, picked.Options.Relevant);
    }

    [Theory]
    [InlineData("""[Field("u", Vector = true), Background("u_1"), Define("K", "(d_m u_a)^2")]""", 3)]
    [InlineData(
        """[Field("x"), Field("y"), Field("z"), Background("x + 2 y - z"), Define("K", "(d_m x)^2 + (d_m y)^2 + (d_m z)^2")]""",
        1
    )]
    [InlineData(
        """[Field("u", Vector = true), Field("x"), Background("u_1 + x"), Define("K", "(d_m u_a)^2 + (d_m x)^2")]""",
        2
    )]
    public void Three_components_equal_the_built_in_model_however_they_are_declared(string fields, double n)
    {
        var model = Declare(
            fields + """[Function("Z", Normalized = true), Function("Y"), Term("Z/2 * K"), Term("Y/4 * (d_m rho)^2")]"""
        );
        var options = new SolveOptions { N = 3, Tolerance = 1e-10 };
        AssertValues(
            ValuesOf(Solver.Solve(DerivedOnce.Named("on-de2"), options)),
            Solver.Solve(model, options with { N = n }),
            1e-9
        );
    }

    [Fact]
    public void A_symmetric_copy_of_the_background_changes_nothing()
    {
        var options = Exponential with { Relevant = 2 };
        var diagonal = Solver.Solve(Declare(Square.Replace("BACKGROUND", "x + y", StringComparison.Ordinal)), options);
        AssertValues([0, 1.525502380, 0.050835935, -0.645719335], diagonal, 1e-7);
        AssertValues(
            ValuesOf(diagonal),
            Solver.Solve(Declare(Square.Replace("BACKGROUND", "3 y - 3 x", StringComparison.Ordinal)), options),
            1e-9
        );
    }

    [Fact]
    public void Extended_precision_and_a_difference_Jacobian_agree_with_the_analytic_one()
    {
        var (model, options) = (DerivedOnce.Named("chiral-lpa"), new SolveOptions { N = 10 });
        var plain = Solver.Solve(model, options);
        var start = options with { Start = plain.FixedPoint };
        AssertValues(
            ValuesOf(plain),
            Solver.Solve(model, start with { Precision = Precision.Extended, Tolerance = 1e-15 }),
            1e-8
        );
        AssertValues(
            ValuesOf(plain),
            Solver.Solve(model, start with { Numerics = plain.Numerics with { JacobianPoints = 5 } }),
            1e-5
        );
    }

    [Fact]
    public void The_list_says_whether_it_is_complete_and_which_points_are_stable()
    {
        var list = Solver.FindFixedPoints(DerivedOnce.Named("chiral-lpa"), Exponential with { N = 3 });
        var json = JsonDocument.Parse(list.ToJson()).RootElement;
        Assert.Equal(1, json.GetProperty("masses").GetInt32());
        Assert.True(json.GetProperty("complete").GetBoolean());
        Assert.False(
            Assert.Single(json.GetProperty("fixed_points").EnumerateArray()).GetProperty("stable").GetBoolean()
        );
        var fold = Assert.Single(json.GetProperty("absent").EnumerateArray());
        Assert.Equal(("fold", "N"), (fold.GetProperty("fate").GetString(), fold.GetProperty("parameter").GetString()));
        Assert.Equal(4.47812, fold.GetProperty("at").GetDouble(), fold.GetProperty("error").GetDouble() + 5e-6);
        Assert.Contains("first-order", Assert.Single(list.Warnings), StringComparison.Ordinal);
    }

    /// <summary>The stable point crosses the isotropic one on its way down from four dimensions.</summary>
    [Fact]
    public void The_stable_point_is_listed_at_every_N_and_is_the_one_that_a_scan_follows()
    {
        double[] components = [1.6, 1.7, 1.8, 1.9];
        var nu = Array.ConvertAll(components, n =>
            Assert
                .Single(Solver.FindFixedPoints(DerivedOnce.Named("chiral-lpa"), new() { N = n }).Points, point =>
                    point.IsStable
                )
                .Solution.Nu.Value
        );
        Assert.Equal(0.75337612, nu[0], 1e-8);
        var scan = Solver.Scan(DerivedOnce.Named("chiral-lpa"), new("N", 1.6, 1.9, 4));
        Assert.All(nu.Zip(scan.Rows), pair => Assert.Equal(pair.First, pair.Second.Nu.Value, 2e-8));
    }

    [Fact]
    public void Nu_of_the_isotropic_point_is_that_of_its_ON_model_although_an_anisotropy_is_more_relevant()
    {
        var options = new SolveOptions
        {
            N = 3,
            Dimension = 2.5,
            Relevant = 2,
        };
        var point = Solver.Solve(DerivedOnce.Named("chiral-lpa"), options);
        Assert.Equal(1.8294895, point.Nu.Value, 1e-7);
        Assert.Equal(0.99749709, Assert.Single(point.Crossovers).Nu.Value, 1e-7);

        var scan = Solver.Scan(DerivedOnce.Named("chiral-lpa"), new("d", 3, 2.5, 2), options);
        Assert.Equal(1.8294895, scan.Rows[^1].Nu.Value, 1e-7);
    }

    [Fact]
    public void A_scan_says_where_its_point_loses_its_stability_and_resumes_past_there()
    {
        const string Scan = "scan chiral-lpa --vary N=0.8:1.4:4 --out ~scan.csv";
        Assert.Contains("loses its stability", Run(Scan).Succeeded().Error, StringComparison.Ordinal);
        var whole = File.ReadAllText(At("scan.csv"));
        Run(Scan).Succeeded();
        Assert.Equal(whole, File.ReadAllText(At("scan.csv")));
    }

    /// <summary>The file is from 90010d9, which took ν from the anisotropy there.</summary>
    [Fact]
    public void A_released_scan_with_the_wrong_nu_is_resumed_with_a_warning()
    {
        File.Copy(Fixture("scan-crossover-nu.csv"), At("scan.csv"));
        var resumed = Run("scan chiral-lpa -N 3 --relevant 2 --vary d=2.7:2.5:3 --out ~scan.csv --json");
        Assert.Contains("nu may belong to an anisotropy", resumed.Error, StringComparison.Ordinal);
        Assert.Equal(1.8294895, resumed.Json.GetProperty("rows")[2].GetProperty("nu").GetDouble(), 1e-7);
    }

    /// <summary>The cubic point is stable in the LPA, and the isotropic one at second order.</summary>
    [Theory]
    [InlineData(1, true, 0.76394, 0.70473)]
    [InlineData(2, false, 0.73, 0.70465)]
    public void An_estimate_follows_one_point_through_the_orders(int relevant, bool isIsotropic, double lpa, double de2)
    {
        var result = Solver.EstimateTruncation(
            [new DeclaredModels.Cubic(), DerivedOnce.Named("cubic-de2")],
            new() { Relevant = relevant },
            new() { Regulators = [Regulator.Exponential] }
        );
        Assert.Equal(
            isIsotropic,
            JsonDocument.Parse(result.ToJson()).RootElement.GetProperty("isotropic").GetBoolean()
        );
        Assert.All(result.Stationary, order => Assert.Equal(isIsotropic, order.IsIsotropic));
        Assert.Equal(lpa, result.Stationary[0].Nu.Principal!.Value, isIsotropic ? 1e-5 : 0.01);
        Assert.Equal(de2, result.Stationary[1].Nu.Principal!.Value, 1e-5);
        Assert.Contains(result.Warnings, warning => warning.Contains("do not decide", StringComparison.Ordinal));
    }

    [Fact]
    public void The_equations_name_each_channel() =>
        Assert.Contains(
            "multiplicity 2, and holds the direction 'u_1 - v_2'",
            EquationPrinter.Print(DerivedOnce.Named("chiral-lpa")),
            StringComparison.Ordinal
        );

    private static double[] ValuesOf(Solution solution) =>
        [solution.Eta.Value, .. solution.Eigenvalues.Take(3).Select(value => value.Re.Value)];

    private static void AssertValues(double[] expected, Solution actual, double tolerance) =>
        Assert.All(expected.Zip(ValuesOf(actual)), pair => Assert.Equal(pair.First, pair.Second, tolerance));

    private IFlowModel Declare(string attributes) =>
        new ModelCatalog { CacheFolder = null }.Load(
            Write("Model.cs", $"""[Ansatz(Symmetry.Declared), Potential("U")] {attributes} partial class Model;""")
        );
}
