namespace FrgGen.Tests.Flows;

[Flow(Name = "one-integral", Dimensionful = true), Function("V")]
internal sealed partial class OneIntegral
{
    [Rate("V")]
    internal static double Potential(double t, double rho, double N, double V, double V1, double V2)
    {
        var r = 1e10 * Math.Exp(-t);
        return r
            / 2
            * (
                (((3 * V1) + (2 * rho * V2)) / Math.Pow(r + V + (2 * rho * V1), 2))
                + ((N - 1) * V1 / Math.Pow(r + V, 2))
            );
    }
}

/// <summary>The LPA with the kinetic term q^s. Its mass has the right dimension only if the parameter "declared" is s too.</summary>
[Flow(Name = "power-law-kinetics", MassDimension = "declared", FieldDimension = "d - declared"), Function("V")]
[Parameter("s", 1.2), Parameter("declared", 1.2)]
internal sealed partial class PowerLawKinetics
{
    [Rate("V")]
    internal static double Potential(double rho, double d, double s, double N, double V, double V1, double V2) =>
        (s * V)
        - ((d - s) * rho * V1)
        + (((3 * V1) + (2 * rho * V2)) / Math.Pow(1 + V + (2 * rho * V1), 2))
        + ((N - 1) * V1 / Math.Pow(1 + V, 2));
}

/// <summary>A shell of width T at k = kF lowers U′ by exactly 1.</summary>
[Flow(Name = "fermi-shell"), Function("V"), Parameter("T", 0.001), Parameter("kF", 0.1)]
internal sealed partial class FermiShell
{
    [Rate("V")]
    internal static double Potential(double t, double T, double kF, double rho, double V, double V1)
    {
        var k = Math.Exp(-t);
        var edge = Math.Tanh((k - kF) / (2 * T));
        return (2 * V) - (rho * V1) - ((1 - (edge * edge)) / (4 * T * k));
    }
}

/// <summary>A source near t = 9 adds exactly ρ to U′.</summary>
[Flow(Name = "late-source"), Function("V")]
internal sealed partial class LateSource
{
    [Rate("V")]
    internal static double Potential(double t, double rho, double V, double V1) =>
        (2 * V) - (rho * V1) + (rho * Math.Exp(t - ((t - 9) * (t - 9))) / Math.Sqrt(Math.PI));
}

/// <summary>The LPA in two space dimensions, at the temperature T + Tau. T enters through t, and Tau as a function.</summary>
[Flow(Name = "thermal-plane"), Function("V"), Function("Tau", Uniform = true), Parameter("T", 0)]
internal sealed partial class ThermalPlane
{
    [Rate("V")]
    internal static double Potential(
        double t,
        double T,
        double rho,
        double N,
        double V,
        double V1,
        double V2,
        double Tau
    )
    {
        var tau = Tau + (T * Math.Exp(t));
        return (2 * V)
            - (rho * V1)
            + (((3 * V1) + (2 * rho * V2)) * Loop(V + (2 * rho * V1), tau))
            + ((N - 1) * V1 * Loop(V, tau));
    }

    [Rate("Tau")]
    internal static double Temperature(double Tau) => Tau;

    private static double Loop(double mass, double tau)
    {
        var energy = Math.Sqrt(1 + mass);
        var coth = tau > 0 ? 1 / Math.Tanh(energy / (2 * tau)) : 1;
        return (coth / (2 * energy * energy * energy))
            + (tau > 0 ? ((coth * coth) - 1) / (4 * tau * energy * energy) : 0);
    }
}

public class HandWrittenFlowTests
{
    /// <summary>V(0) tends to N/⟨φ²⟩, which is a ratio of two integrals.</summary>
    [Theory]
    [InlineData("-1 + rho/3", 1, 0.1995098930)]
    [InlineData("-1 + rho/3", 4, 0.5064440744)]
    [InlineData("1 - 0.4*rho + rho^2/30", 1, 0.1740508127)]
    [InlineData("1 - 0.4*rho + rho^2/30", 4, 0.2503331837)]
    public void Zero_dimensions_give_the_integral(string potential, double n, double exact)
    {
        var flow = new FlowOptions
        {
            Start = Start(potential),
            Extent = 40,
            Until = 50,
            At = [50],
        };
        var result = Solver.Flow(new OneIntegral(), flow, new() { N = n, Tolerance = 1e-7 });
        Assert.Equal(exact, Assert.Single(result.Rows).V0.Value, Math.Min(1e-7, result.Rows[0].V0.Error + 1e-10));
        Assert.Equal((Phase.Undecided, 0), (result.Phase, result.Remarks.Count));
    }

    [Fact]
    public void The_error_holds_that_of_too_short_an_extent()
    {
        var flow = new FlowOptions
        {
            Start = Start("1 - 0.4*rho + rho^2/30"),
            Extent = 14,
            Until = 50,
            At = [50],
        };
        var origin = Solver.Flow(new OneIntegral(), flow, new() { N = 4, Tolerance = 1e-2 }).Rows[0].V0;
        Assert.InRange(Math.Abs(origin.Value - 0.2503331837), 1e-6, origin.Error);
    }

    /// <summary>At large N the critical κ is N/(d − s), and M² = 2 (κ − κc).</summary>
    [Fact]
    public void Long_range_forces_order_in_two_dimensions()
    {
        const double N = 10_000;
        var result = Solver.Flow(
            new PowerLawKinetics(),
            new() { Coupling = 0.1 / N, Kappa = 2 * N },
            new()
            {
                N = N,
                Dimension = 2,
                Tolerance = 1e-6,
            }
        );
        Assert.Equal(1, result.Magnetization!.Value.Value / Math.Sqrt(2 * ((2 * N) - (N / 0.8))), 10 / N);
    }

    [Fact]
    public void The_mass_of_a_free_field_has_the_root_of_its_dimension()
    {
        var result = Solver.Flow(
            new PowerLawKinetics(),
            new() { Start = Start("0.1 + 1e-9*rho") },
            new() { Dimension = 2 }
        );
        Assert.Equal(Math.Pow(0.1, 1 / 1.2), result.Mass!.Value.Value, 1e-7);
        Assert.Equal(10, result.Susceptibility!.Value.Value, 1e-5);
    }

    [Theory]
    [InlineData(1e-3, 0.3)]
    [InlineData(1e-4, 0.04)]
    public void A_narrow_shell_is_not_passed_over(double temperature, double momentum)
    {
        var options = new SolveOptions
        {
            Tolerance = 1e-6,
            Parameters = new Dictionary<string, DoubleDouble> { ["T"] = temperature, ["kF"] = momentum },
        };
        var result = Solver.Flow(new FermiShell(), new() { Start = Start("0.5 + 0.1*rho") }, options);
        Assert.Equal(Phase.Ordered, result.Phase);
        Assert.Equal(Math.Sqrt(10), result.Magnetization!.Value.Value, 1e-4);
    }

    /// <summary>In the end U′ = 1 + 2ρ, so that H = M + M³.</summary>
    [Fact]
    public void The_state_in_a_field_waits_for_a_late_source()
    {
        var result = Solver.Flow(
            new LateSource(),
            new() { Start = Start("1 + rho"), Field = 2 },
            new() { Tolerance = 1e-6 }
        );
        Assert.Equal(1, result.Magnetization!.Value.Value, 1e-5);
    }

    [Fact]
    public void Dimensions_that_do_not_fit_the_rates_are_named()
    {
        var options = new SolveOptions
        {
            Dimension = 2,
            Tolerance = 1e-5,
            Parameters = new Dictionary<string, DoubleDouble> { ["declared"] = 2 },
        };
        var result = Solver.Flow(new PowerLawKinetics(), new() { Coupling = 0.05, Kappa = 10 }, options);
        Assert.Equal((Phase.Undecided, null, null), (result.Phase, result.Magnetization, result.Failure));
        Assert.Single(result.Warnings, warning => warning.Contains("which have 1.2 and 0.8", StringComparison.Ordinal));
    }

    /// <summary>Mermin and Wagner forbid order at any temperature, even at one that the flow has not felt yet.</summary>
    [Theory]
    [InlineData(3, 0, "0", Phase.Ordered)]
    [InlineData(3, 0, "0.001", Phase.Undecided)]
    [InlineData(3, 1e-9, "0", Phase.Undecided)]
    [InlineData(1, 0.001, "0", Phase.Ordered)]
    public void A_small_temperature_destroys_the_order_of_a_continuous_symmetry(
        double n,
        double byTime,
        string byFunction,
        Phase phase
    )
    {
        var start = new Dictionary<string, string> { ["V"] = "0.05*(rho - 4)", ["Tau"] = byFunction };
        var options = new SolveOptions
        {
            N = n,
            Tolerance = 1e-5,
            Parameters = new Dictionary<string, DoubleDouble> { ["T"] = byTime },
        };
        var result = Solver.Flow(new ThermalPlane(), new() { Start = start, Until = 2 }, options);
        Assert.Equal(phase, result.Phase);
        Assert.Equal(phase == Phase.Undecided, result.Remarks.Any(remark => remark.Code == "still-running"));
    }

    private static Dictionary<string, string> Start(string potential) => new() { ["V"] = potential };
}
