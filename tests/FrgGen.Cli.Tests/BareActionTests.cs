using System.Text.Json;

namespace FrgGen.Cli.Tests;

public class BareActionTests : Workspace
{
    private const string Anisotropic = "--start \"V=0.02*(rho - kappa)\" --start W1=0.01 --critical --json";

    private const string TwoMasses = """
        [Ansatz(Symmetry.Declared), Potential("U"), Field("x"), Field("y"), Background("x")]
        [Function("W1"), Term("W1*y^2"), Function("W2"), Term("W2*y^4"), Term("1/2*((d_m x)^2 + (d_m y)^2)")]
        partial class TwoMasses;
        """;

    [Theory]
    [InlineData("V=0.1*(ρ − kappa) + 0.01*rho^2")]
    [InlineData("V=kappa + 0.05*rho + 0.001*rho^2")]
    public void A_start_with_phi6_has_the_fixed_points_nu(string start)
    {
        var critical = Run($"flow on-lpa --start \"{start}\" --critical --json");
        Assert.Equal("continuous", Transition(critical));
        Assert.Equal(Run("solve on-lpa --json")["nu"], critical["nu"], 1e-5);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_frustrated_magnet_has_exponents_only_above_the_fold()
    {
        var above = Run($"flow chiral-lpa -N 10 {Anisotropic}");
        Assert.Equal("continuous", Transition(above));
        Assert.Equal(Run("solve chiral-lpa -N 10 --json")["nu"], above["nu"], 1e-5);
        AssertNoExponents("first-order", Run($"flow chiral-lpa -N 3 {Anisotropic}"));

        // This flow lingers at the O(6) point, whose exponents settle there.
        AssertNoExponents(
            "first-order",
            Run($"flow chiral-lpa -N 3 {Anisotropic.Replace("=0.01", "=1e-6", StringComparison.Ordinal)}")
        );
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Two_masses_stay_equal_or_get_no_verdict()
    {
        Write("TwoMasses.cs", TwoMasses);
        Assert.Equal(
            Run("flow on-lpa -N 2 --coupling 0.1 --critical --json")["kappa"],
            Run("flow ~TwoMasses.cs --coupling 0.1 --critical --json")["kappa"],
            5e-8
        );
        AssertNoExponents("undecided", Run($"flow ~TwoMasses.cs {Anisotropic}"));
    }

    /// <summary>At one loop, a weak coupling raises both squared masses by about 0.01.</summary>
    [Fact]
    public void Of_two_masses_the_lighter_decides_the_phase()
    {
        Write("TwoMasses.cs", TwoMasses);
        const string Start = "flow ~TwoMasses.cs --start \"V=0.5 + 0.002*rho\" --tolerance 1e-5";
        Assert.Equal(Math.Sqrt(0.1), Run($"{Start} --start W1=-0.2 --json")["mass"], 0.03);
        var unstable = Run($"{Start} --start W1=-0.3 --until 0.5").Succeeded();
        Assert.Contains("The phase is undecided", unstable.Out, StringComparison.Ordinal);
        Assert.Contains("negative mass", unstable.Error, StringComparison.Ordinal);
    }

    /// <summary>Two corrections with exponents near 0.03 and 0.06 make ν pass through an extremum near t = 95.</summary>
    [Fact, Trait("Category", "Slow")]
    public void A_slow_approach_has_an_honest_nu_and_its_late_rows_can_be_saved_and_continued()
    {
        Write(
            "Square.cs",
            """
            [Ansatz(Symmetry.Declared), Potential("U"), Field("x"), Field("y"), Background("x")]
            [Function("W"), Term("W*x^2*y^2"), Term("1/2*((d_m x)^2 + (d_m y)^2)")] partial class Square;
            """
        );
        var run = Run(
            "flow ~Square.cs --start \"V=0.04*(rho - kappa)\" --start W=0.005 --critical --save ~late.json --json"
        );
        Assert.Equal(Run("solve on-lpa -N 2 --json")["nu"], run["nu"], run["errors.nu"]);
        Assert.InRange(Run("flow ~Square.cs --from ~late.json --tolerance 1e-4 --json")["end"], 100, 500);
    }

    /// <summary>In mean-field theory U = κρ − 0.015ρ² + 0.0005ρ³/3 has two minima of equal depth at κ = 0.3375.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void A_negative_quartic_coupling_gives_a_first_order_transition()
    {
        var run = Run("flow on-lpa --start \"V=kappa - 0.03*rho + 0.0005*rho^2\" --critical --json");
        AssertNoExponents("first-order", run);
        Assert.Equal(0.3375, run["kappa"], 0.01);
    }

    [Fact, Trait("Category", "Slow")]
    public void A_kappa_that_does_not_move_the_outer_minimum_is_bisected() =>
        AssertNoExponents(
            "undecided",
            Run("flow on-lpa --start \"V=0.001*(rho-kappa)*(1-rho/200)*(1-rho/300)\" --critical --json")
        );

    /// <summary>The well at ρ = 300 lies above the one near the origin, and the flow there is that of a weak quartic coupling.</summary>
    [Fact, Trait("Category", "Slow")]
    public void A_metastable_well_beyond_the_bare_minimum_does_not_give_the_phase()
    {
        const string Flow = "flow on-lpa --kappa 3 --tolerance 1e-5 --json --start";
        var run = Run($"{Flow} \"V=0.002*(rho-kappa)*(1-rho/200)*(1-rho/300)\"");
        Assert.Equal("symmetric", run.Json.GetProperty("phase").GetString());
        Assert.Equal(
            Run($"{Flow} \"V=0.002*(rho-kappa)*(1-rho/120+rho^2/60000+(rho/300)^6)\"")["mass"],
            run["mass"],
            1e-5
        );
    }

    [Fact]
    public void A_metastable_minimum_is_not_the_ordered_phase() =>
        Assert.Equal(
            "symmetric",
            Run("flow on-lpa --start \"V=0.4 - 0.03*rho + 0.0005*rho^2\" --until 1 --tolerance 1e-4 --json")
                .Json.GetProperty("phase")
                .GetString()
        );

    [Fact]
    public void A_weak_coupling_has_the_one_loop_kappa_in_usual_units() =>
        Assert.InRange(
            Run("flow on-lpa --coupling 0.001 --units usual --critical --json")["kappa"] * 2 * Math.PI * Math.PI,
            0.99,
            1.01
        );

    [Fact]
    public void Usual_units_scale_rho_by_the_measure()
    {
        var v = 1 / (8 * Math.PI * Math.PI);
        Assert.Equal(v * Run("solve on-lpa --json")["rho0"], Run("solve on-lpa --units usual --json")["rho0"], 1e-14);
        var rescaled = Run("flow on-lpa --coupling 0.1 --kappa 4 --json");
        var usual = Run(
            FormattableString.Invariant($"flow on-lpa --units usual --start \"V=0.1*(rho/{v} - 4)\" --json")
        );
        Assert.Equal(Math.Sqrt(v) * rescaled["magnetization"], usual["magnetization"], usual["errors.magnetization"]);
    }

    [Theory]
    [InlineData("on-lpa --start U=rho", "V is the potential's derivative")]
    [InlineData("on-lpa --start V=rho --start V=1", "twice")]
    [InlineData("on-lpa --start V=rho --coupling 1", "not by both")]
    [InlineData("on-lpa --start V=rho-kappa", "needs a value")]
    [InlineData("on-lpa --start V=rho --critical", "must hold the symbol kappa")]
    [InlineData("on-lpa --start V=1-rho", "not bounded below")]
    [InlineData("on-lpa --start V=rho-2", "pole")]
    [InlineData("on-lpa --start V=sqrt(rho)", "smooth at rho = 0")]
    [InlineData("on-lpa --start V=rho+y", "rho+y\n      ^")]
    [InlineData("on-de2 --start Zs=1", "needs a formula for V")]
    [InlineData("on-de2 --start V=rho --start Zs=2", "must match")]
    [InlineData("ising-de2 --start V=rho --start Z=2", "must be 1")]
    [InlineData("wilson-polchinski --start V=rho --units usual", "hand-written")]
    public void A_bad_start_is_refused(string arguments, string message) => Run("flow " + arguments).Fails(2, message);

    private static string? Transition(Outcome run) => run.Json.GetProperty("transition").GetString();

    private static void AssertNoExponents(string transition, Outcome run)
    {
        Assert.Equal(transition, Transition(run));
        Assert.Equal(JsonValueKind.Null, run.Json.GetProperty("nu").ValueKind);
        Assert.Equal(JsonValueKind.Null, run.Json.GetProperty("eta").ValueKind);
    }
}
