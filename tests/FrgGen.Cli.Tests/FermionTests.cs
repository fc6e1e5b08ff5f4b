namespace FrgGen.Cli.Tests;

/// <summary>
/// Gross-Neveu-Yukawa models. The reference values are from a separate implementation in explicit components.
/// </summary>
public class FermionTests : Workspace
{
    private const string Head = """
        [Ansatz(Symmetry.Z2), Fermion("psi"), Potential("U")]
        [Function("Z", Normalized = true), Term("Z/2 * (d_m phi)^2")]
        [Function("H"), Term("H * phi * psibar * psi")]
        [Function("Zf", Normalized = true), Term("Zf/2 * (psibar * gamma_m * d_m psi - d_m psibar * gamma_m * psi)")]
        """;

    [Theory]
    [InlineData("gny-ising-1", 4, 1, 3, "exponential", 1, 0.638244540, 0.060946015, 1.030256583, -0.760222096)]
    [InlineData("gny-ising-1", 8, 1, 3, "exponential", 1, 0.810793072, 0.026476794, 0.993337047, -0.863899005)]
    [InlineData("gny-ising-1", 100, 1, 3, "exponential", 1, 0.984743593, 0.001719175, 0.996394244, -0.988554806)]
    [InlineData("gny-ising-1", 8, 1, 2.5, "exponential", 1, 1.377896124, 0.011039397, 0.517007348, -1.407245692)]
    [InlineData("gny-ising-1", 12, 1, 3, "theta3", 1, 0.857483611, 0.019053786, 0.983152087, -0.900018693)]
    [InlineData("gny-ising-2", 1, 1, 3, "exponential", 2, 0.168467514, 0.158218571, 1.429076665, -0.974780269)]
    [InlineData("gny-ising-2", 8, 1, 3, "exponential", 1, 0.780392621, 0.027144622, 0.996850487, -0.810285097)]
    [InlineData("gny-on-1", 8, 3, 3, "exponential", 1, 1.034229505, 0.063742850, 0.823972857, -0.989845548)]
    [InlineData("gny-on-1", 12, 2.5, 2.8, "wetterich", 2, 1.189865027, 0.027825436, 0.731665514, -1.184345072)]
    public void Reference_values(
        string model,
        double npsi,
        double n,
        double d,
        string regulator,
        double alpha,
        params double[] expected
    ) =>
        AssertValues(
            expected,
            Solver.Solve(
                DerivedOnce.Named(model),
                With(npsi) with
                {
                    N = n,
                    Dimension = d,
                    Regulator = Regulator.Find(regulator),
                    Alpha = alpha,
                }
            ),
            1e-7
        );

    [Fact, Trait("Category", "Slow")]
    public void The_vector_model_of_second_order_has_its_reference_values_and_is_Ising_at_one_component()
    {
        var model = DerivedOnce.Named("gny-on-2");
        AssertValues([0.894996311, 0.049849004, 0.896702394, -0.901813219], Solver.Solve(model, new() { N = 2 }), 1e-7);
        AssertValues([1.018164493, 0.066038899, 0.828471086, -1.015397192], Solver.Solve(model, new() { N = 3 }), 1e-7);
        AssertValues(ValuesOf(Solver.Solve(DerivedOnce.Named("gny-ising-2"))), Solver.Solve(model), 1e-8);
    }

    [Fact]
    public void One_component_is_Ising() =>
        AssertValues(
            ValuesOf(Solver.Solve(DerivedOnce.Named("gny-ising-1"), With(4))),
            Solver.Solve(DerivedOnce.Named("gny-on-1"), With(4)),
            1e-8
        );

    [Theory]
    [InlineData(8, 1)]
    [InlineData(5, 2)]
    [InlineData(12, 3.5)]
    public void The_anomalous_dimensions_are_right_to_first_order_in_epsilon(double npsi, double n)
    {
        const double Epsilon = 1e-3;
        var point = Solver.Solve(DerivedOnce.Named("gny-on-1"), With(npsi) with { N = n, Dimension = 4 - Epsilon });
        var below = npsi + 8 - (2 * n);
        Assert.Equal(npsi / below, point.Eta.Value / Epsilon, 2 * Epsilon);
        Assert.Equal(n / below, point.Outputs["eta_psi"].Value / Epsilon, 2 * Epsilon);
    }

    [Theory]
    [InlineData(2.5)]
    [InlineData(3.3)]
    public void Many_fermions_have_their_exact_limit(double d)
    {
        var point = Solver.Solve(DerivedOnce.Named("gny-ising-2"), With(10_000) with { Dimension = d });
        Assert.Equal(4 - d, point.Eta.Value, 3e-4);
        Assert.Equal(d - 2, 1 / point.Nu.Value, 3e-4);
        Assert.Null(point.Rho0);
    }

    [Fact]
    public void With_no_fermions_in_the_loops_the_bosons_are_Ising() =>
        Assert.Equal(
            Solver.Solve(DerivedOnce.Named("ising-de2")).Nu.Value,
            Solver.Solve(DerivedOnce.Named("gny-ising-1"), With(0)).Nu.Value,
            1e-8
        );

    /// <summary>This basis puts the derivatives on other fields, so its flows are read from other probes and momenta.</summary>
    [Fact]
    public void Another_basis_gives_the_same_exponents()
    {
        var model = Declare(
            Head
                + """
                [Function("A"), Term("A * phi * (psibar * d_m d_m psi + d_m d_m psibar * psi)")]
                [Function("B"), Term("B * d_m d_m phi * psibar * psi")]
                [Function("C"), Term("C * d_m rho * d_m phi * psibar * psi")]
                [Function("D"), Term("D * d_n phi * (psibar * gamma_m * gamma_n * d_m psi + d_m psibar * gamma_n * gamma_m * psi)")]
                """
        );
        AssertValues(
            ValuesOf(Solver.Solve(DerivedOnce.Named("gny-ising-2"), With(4))),
            Solver.Solve(model, With(4)),
            1e-8
        );
    }

    [Fact]
    public void The_written_out_model_extended_precision_and_a_difference_Jacobian_agree()
    {
        var model = Declare(Head);
        var plain = ValuesOf(Solver.Solve(DerivedOnce.Named("gny-ising-1")));
        AssertValues(plain, Solver.Solve(model, new() { Precision = Precision.Extended, Tolerance = 1e-14 }), 1e-9);
        AssertValues(
            plain,
            Solver.Solve(
                model,
                new()
                {
                    Numerics = new() { Intervals = 40, JacobianPoints = 5 },
                }
            ),
            1e-6
        );
    }

    [Fact]
    public void Every_analysis_carries_the_fermions_eta()
    {
        var solved = Run("solve gny-ising-1 --set Npsi=4 --save ~point.json --json")["outputs.eta_psi.value"];
        Assert.Equal(solved, FixedPointFile.Load(At("point.json")).Outputs["eta_psi"].Value);
        var rows = Run("scan gny-ising-1 --vary Npsi=8:4:3 --json").Json.GetProperty("rows");
        Assert.Equal(
            solved,
            rows[2].GetProperty("outputs").GetProperty("eta_psi").GetProperty("value").GetDouble(),
            1e-8
        );
        Assert.Equal(solved, Run("pms gny-ising-1 --set Npsi=4 --json")["outputs.eta_psi.value"], 0.01);
    }

    [Fact]
    public void An_estimate_claims_no_more_than_the_step_between_its_orders()
    {
        var result = Solver.EstimateTruncation(
            [DerivedOnce.Named("gny-ising-1"), DerivedOnce.Named("gny-ising-2")],
            With(2),
            new() { Regulators = [Regulator.Exponential] }
        );
        var step = result.Stationary[0].Eta.Principal!.Value - result.Stationary[1].Eta.Principal!.Value;

        // With so few fermions the step is larger than the error that the orders share.
        Assert.Equal(Math.Abs(step), result.Eta!.Error, 1e-12);
    }

    [Theory, Trait("Category", "Slow")]
    [InlineData(1)]
    [InlineData(8)]
    public void The_critical_flow_has_the_exponents_of_the_fixed_point_and_parts_the_phases(double npsi)
    {
        var (model, options) = (DerivedOnce.Named("gny-ising-1"), With(npsi) with { Tolerance = 1e-5 });
        var start = new FlowOptions
        {
            Start = new Dictionary<string, string> { ["V"] = "0.1*(rho - kappa)", ["H"] = "0.2" },
        };
        var (critical, point) = (Solver.FindTransition(model, start, options), Solver.Solve(model, options));
        Assert.Equal(point.Nu.Value, critical.Nu.Value, 1e-4);
        Assert.Equal(point.Eta.Value, critical.Eta.Value, 1e-4);

        var (below, above) = (
            Solver.Flow(model, start with { Kappa = critical.Kappa.Value - 0.2 }, options),
            Solver.Flow(model, start with { Kappa = critical.Kappa.Value + 0.2 }, options)
        );
        Assert.Equal((Phase.Symmetric, Phase.Ordered), (below.Phase, above.Phase));
        Assert.Null(below.Mass);
    }

    /// <summary>With so many fermions their determinant is exact, and it puts the lowest minimum at ρ = 438, 816 and 786.</summary>
    [Theory, Trait("Category", "Slow")]
    [InlineData("1.5*exp(-rho/20) + 0.0005*rho", "0.015")]
    [InlineData("0.3 - 0.0011*rho + 0.000001*rho^2", "0.007")]
    [InlineData("0.3 - 0.00108*rho + 0.000001*rho^2", "0.007")]
    public void A_minimum_that_the_fermions_dig_far_out_is_not_overlooked(string potential, string yukawa)
    {
        var start = new Dictionary<string, string> { ["V"] = potential, ["H"] = yukawa };
        var options = With(800) with { Tolerance = 1e-5 };
        var flow = Solver.Flow(DerivedOnce.Named("gny-ising-1"), new() { Start = start, Until = 2.5 }, options);
        Assert.NotEqual(Phase.Symmetric, flow.Phase);
        Assert.InRange(flow.Rows[^1].Rho0!.Value.Value * Math.Exp(-flow.Rows[^1].Time), 100, 2000);
    }

    /// <summary>The determinant puts the lowest minimum at φ = 77 and 25, which the grid must reach.</summary>
    [Theory, Trait("Category", "Slow")]
    [InlineData("1.2 + 1e-4*rho", "0.003 + 5e-6*rho", 10_000, 77)]
    [InlineData("0.01 + 1e-6*rho", "0.01 + 1e-6*rho^2", 8, 25)]
    public void A_Yukawa_coupling_that_grows_with_the_field_is_not_overlooked(
        string potential,
        string yukawa,
        double npsi,
        double field
    )
    {
        var start = new Dictionary<string, string> { ["V"] = potential, ["H"] = yukawa };
        var options = With(npsi) with { Tolerance = 1e-5 };
        var flow = Solver.Flow(DerivedOnce.Named("gny-ising-1"), new() { Start = start, Until = 2.5 }, options);
        Assert.NotEqual(Phase.Symmetric, flow.Phase);
        Assert.True(flow.Rows[0].Functions.Extent > field * field / 2);
    }

    /// <summary>Near the origin the fermions stay massless, and drive V into the pole soon.</summary>
    [Fact, Trait("Category", "Slow")]
    public void The_ordered_phase_is_the_limit_of_a_weak_field()
    {
        var (model, options) = (DerivedOnce.Named("gny-ising-1"), With(8) with { Tolerance = 1e-5 });
        var start = new FlowOptions
        {
            Start = new Dictionary<string, string> { ["V"] = "0.1*(rho - 3)", ["H"] = "0.2" },
        };
        var (ordered, inField) = (
            Solver.Flow(model, start, options),
            Solver.Flow(model, start with { Field = 0.01 }, options)
        );
        Assert.Equal(Phase.Ordered, ordered.Phase);
        var slope = (inField.Magnetization!.Value.Value - ordered.Magnetization!.Value.Value) / 0.01;
        Assert.Equal(1, slope / ordered.Susceptibility!.Value.Value, 0.01);
    }

    [Fact, Trait("Category", "Slow")]
    public void A_tiny_Yukawa_coupling_does_not_pass_for_the_Ising_point()
    {
        var start = new Dictionary<string, string> { ["V"] = "0.1*(rho - kappa)", ["H"] = "1e-7" };
        var critical = Solver.FindTransition(
            DerivedOnce.Named("gny-ising-1"),
            new() { Start = start },
            new() { Tolerance = 1e-5 }
        );
        Assert.False(critical.Eta.Value < 0.5);
    }

    [Fact]
    public void A_flow_with_no_Yukawa_coupling_is_that_of_the_bosons_and_says_so()
    {
        var (start, options) = (new FlowOptions { Coupling = 0.1, Kappa = 1 }, new SolveOptions { Tolerance = 1e-5 });
        var flow = Solver.Flow(DerivedOnce.Named("gny-ising-1"), start, options);
        Assert.Equal(
            Solver.Flow(DerivedOnce.Named("ising-de2"), start, options).Mass!.Value.Value,
            flow.Mass!.Value.Value,
            1e-5
        );
        Assert.Contains("no Yukawa coupling", Assert.Single(flow.Warnings), StringComparison.Ordinal);
    }

    /// <summary>
    /// The first start lets the bosons raise V before the fermions lower it, and the second makes η as large as 3. Both
    /// begin too far from the fixed point for the steering alone.
    /// </summary>
    [Theory, Trait("Category", "Slow")]
    [InlineData(0.1)]
    [InlineData(0.4)]
    public void Weak_and_strong_Yukawa_couplings_reach_the_fixed_point(double yukawa)
    {
        var (model, options) = (DerivedOnce.Named("gny-ising-1"), new SolveOptions { Tolerance = 1e-5 });
        var start = new Dictionary<string, string>
        {
            ["V"] = "0.1*(rho - kappa)",
            ["H"] = FormattableString.Invariant($"{yukawa}"),
        };
        var critical = Solver.FindTransition(model, new() { Start = start }, options);
        Assert.Equal(Solver.Solve(model).Nu.Value, critical.Nu.Value, 1e-4);
    }

    [Fact]
    public void With_few_fermions_the_point_is_that_of_many_or_gets_a_warning()
    {
        var model = DerivedOnce.Named("gny-on-1");
        var start = Solver.Solve(model, With(3) with { N = 3 }).FixedPoint;
        AssertValues(
            ValuesOf(Solver.Solve(model, With(2) with { N = 3, Start = start })),
            Solver.Solve(model, With(2) with { N = 3 }),
            1e-7
        );
        Assert.Contains(
            "two critical points",
            string.Concat(Solver.Solve(model, With(1) with { N = 3 }).Warnings),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Constant_couplings_warn_at_a_minimum_and_have_no_closed_form()
    {
        var model = Declare(
            Head.Replace("Normalized = true", "Normalized = true, Uniform = true", StringComparison.Ordinal)
        );
        Assert.Empty(Solver.Solve(model).Warnings);
        Assert.Contains("nu jumps", string.Concat(Solver.Solve(model, With(1)).Warnings), StringComparison.Ordinal);
        Assert.Throws<ArgumentException>(() => EquationPrinter.PrintForLitim(model));
    }

    /// <summary>With no anomalous dimensions, only the bosons' exchange stops the Yukawa coupling.</summary>
    [Fact]
    public void A_model_with_no_kinetic_function_is_derived()
    {
        var model = Declare(
            """
            [Ansatz(Symmetry.Z2), Fermion("psi"), Potential("U"), Function("H")]
            [Term("(d_m phi)^2/2 + psibar * gamma_m * d_m psi + H * phi * psibar * psi")]
            """
        );
        var point = Solver.Solve(model, With(1) with { Dimension = 3.99 });
        Assert.Equal((0, 0), (point.Eta.Value, point.Outputs["eta_psi"].Value));
        Assert.Contains(point.Eigenvalues, value => Math.Abs(value.Re.Value + 0.01) < 1e-3);
    }

    [Fact]
    public void The_rates_at_a_fixed_point_have_its_anomalous_dimensions()
    {
        var point = Solver.Solve(DerivedOnce.Named("gny-ising-1"));
        var rates = Solver.Rates(DerivedOnce.Named("gny-ising-1"), new(), new() { Start = point.FixedPoint });
        Assert.Equal(point.Outputs["eta_psi"].Value, rates.FermionEta!.Value.Value, 1e-6);
    }

    [Theory]
    [InlineData("solve gny-on-2 -d 2", "above 2")]
    [InlineData("solve gny-on-2 --relevant 2", "only the critical point")]
    [InlineData("solve gny-on-2 --rank 2", "bosons only")]
    [InlineData("solve gny-on-2 --rho-eta 1", "at the origin")]
    [InlineData("solve gny-on-2 --regulator litim", "too rough")]
    [InlineData("solve gny-on-2 --set Npsi=-1", "Npsi must lie")]
    [InlineData("points gny-on-2", "not listed")]
    [InlineData("eos gny-on-2", "massless")]
    [InlineData("estimate on-lpa gny-on-2", "one theory")]
    public void What_does_not_apply_is_refused_before_the_derivation(string command, string reason)
    {
        Run(command).Fails(2, reason);
        Assert.False(
            Directory.Exists(Cache) && Directory.EnumerateFiles(Cache, "*.dll", SearchOption.AllDirectories).Any()
        );
    }

    private static SolveOptions With(double npsi) =>
        new() { Parameters = new Dictionary<string, DoubleDouble> { ["Npsi"] = npsi } };

    private static double[] ValuesOf(Solution point) =>
        [point.Eta.Value, point.Outputs["eta_psi"].Value, 1 / point.Nu.Value, -point.Omega.Value];

    private static void AssertValues(double[] expected, Solution actual, double tolerance) =>
        Assert.All(expected.Zip(ValuesOf(actual)), pair => Assert.Equal(pair.First, pair.Second, tolerance));

    private IFlowModel Declare(string attributes) =>
        new ModelCatalog { CacheFolder = null }.Load(Write("Model.cs", attributes + " partial class Model;"));
}
