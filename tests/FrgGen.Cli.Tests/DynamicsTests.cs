namespace FrgGen.Cli.Tests;

/// <summary>Model A. The reference values are from a separate implementation in explicit components.</summary>
public class DynamicsTests : Workspace
{
    private static readonly SolveOptions Dynamic = new() { Dynamics = true, Regulator = Regulator.Exponential };

    [Theory]
    [InlineData("on-lpa", 1, 3, 2.122269387)]
    [InlineData("ising-de2", 1, 3, 2.031044856)]
    [InlineData("ising-de2", 1, 2.5, 2.097741616)]
    [InlineData("on-de2", 2, 3, 2.031716681)]
    [InlineData("on-de2", 3, 3, 2.030146306)]
    [InlineData("on-de2", 10, 3, 2.013615661)]
    public void Reference_values(string model, double n, double d, double z) =>
        Assert.Equal(z, Z(model, Dynamic with { N = n, Dimension = d }), 1e-7);

    [Theory]
    [InlineData(3, 1)]
    [InlineData(2.6, 2)]
    public void One_component_is_Ising_at_critical_and_tricritical_points(double d, int relevant)
    {
        var options = Dynamic with { Dimension = d, Relevant = relevant };
        Assert.Equal(Z("ising-de2", options), Z("on-de2", options), 1e-8);
    }

    [Fact]
    public void The_stationary_point_of_a_constant_Z_has_the_warning_of_its_solve() =>
        Assert.Contains("even its sign", Run("pms on-lpa-prime --dynamics").Error, StringComparison.Ordinal);

    [Theory]
    [InlineData("", "--dynamics", "lacks the column 'output_z'")]
    [InlineData("--dynamics", "", "it has the exponent z")]
    public void A_scan_is_not_resumed_with_or_without_z(string first, string then, string cause)
    {
        const string Scan = "scan on-lpa --vary d=3:2.9:2 --out ~scan.csv";
        Run($"{Scan} {first}").Succeeded();
        Run($"{Scan} {then}").Fails(2, cause);
    }

    [Fact]
    public void Another_basis_and_extended_precision_give_the_same_z()
    {
        var model = new ModelCatalog { CacheFolder = null }.Load(
            Write(
                "Model.cs",
                """
                [Ansatz(Symmetry.ON), Potential("U"), Dynamics, Function("X", Normalized = true), Function("Xs")]
                [Term("X/2 * (d_m phi_a)^2 + Xs/4 * (d_m rho)^2")] partial class Model;
                """
            )
        );
        var options = Dynamic with { N = 2 };
        Assert.Equal(Z("on-de2", options), Solver.Solve(model, options).Outputs["z"].Value, 1e-8);
        Assert.Equal(
            Z("on-de2", options),
            Z("on-de2", options with { Precision = Precision.Extended, Tolerance = 1e-14 }),
            1e-8
        );
        Assert.Empty(Solver.Solve(model, options with { Dynamics = false }).Outputs);
    }

    [Fact]
    public void Z_departs_from_two_like_epsilon_squared_and_like_one_over_N()
    {
        double InDimension(double epsilon) =>
            (Z("on-de2", Dynamic with { N = 2, Dimension = 4 - epsilon, Tolerance = 1e-10 }) - 2) / (epsilon * epsilon);
        double AtLarge(double n) => (Z("on-de2", Dynamic with { N = n }) - 2) * n;
        Assert.InRange(InDimension(0.01), 0.005, 0.05);
        Assert.Equal(1, InDimension(0.02) / InDimension(0.01), 0.03);
        Assert.InRange(AtLarge(1000), 0.05, 0.5);
        Assert.Equal(1, AtLarge(500) / AtLarge(1000), 0.01);
    }

    [Fact]
    public void Every_analysis_carries_z()
    {
        var solved = Run("solve ising-de2 --dynamics --save ~point.json --json");
        var z = solved["outputs.z.value"];
        Assert.InRange(solved["outputs.z.error"], 1e-14, 1e-8);
        Assert.Equal(z, FixedPointFile.Load(At("point.json")).Outputs["z"].Value);
        Assert.Equal(z, Run("solve ising-de2 --dynamics --intervals 60 --json")["outputs.z.value"], 1e-5);

        Run("scan ising-de2 --dynamics --vary d=3.2:3:2 --out ~scan.csv").Succeeded();
        Assert.Contains("output_z", File.ReadAllText(At("scan.csv")), StringComparison.Ordinal);
        var rows = Run("scan ising-de2 --dynamics --vary d=3.2:3:2 --out ~scan.csv --json").Json.GetProperty("rows");
        Assert.Equal(z, rows[1].GetProperty("outputs").GetProperty("z").GetProperty("value").GetDouble(), 1e-8);
        Assert.Equal(z, Run("pms ising-de2 --dynamics --json")["outputs.z.value"], 2e-3);
        Assert.Contains(
            "dt X = -eta_X X",
            Run("equations ising-de2 --dynamics").Succeeded().Out,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_constant_Z_gets_a_warning() =>
        Assert.Contains(
            "even its sign",
            Assert.Single(Solver.Solve(DerivedOnce.WithDynamics("on-lpa-prime"), Dynamic).Warnings),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("on-de6-strict", "up to second order")]
    [InlineData("cubic-de2", "declared symmetry")]
    [InlineData("gny-on-2", "Lorentz")]
    [InlineData("wilson-polchinski", "hand-written")]
    public void Other_models_are_refused_with_the_reason(string model, string reason) =>
        Run($"solve {model} --dynamics").Fails(2, reason);

    private static double Z(string model, SolveOptions options) =>
        Solver.Solve(DerivedOnce.WithDynamics(model), options).Outputs["z"].Value;
}
