using FrgGen.Benchmarks;

namespace FrgGen.Tests.Flows;

/// <summary>The state at k → 0, in the ordered phase and in a field.</summary>
public class PhysicalStateTests
{
    /// <summary>The released 53b490c has 2.255 ± 0.010.</summary>
    [Fact]
    public void The_magnetization_with_Goldstone_modes_has_four_digits()
    {
        ValueWithError At(double tolerance) =>
            Solver
                .Flow(
                    Model.Named("on-de2"),
                    new() { Coupling = 0.1, Kappa = 5 },
                    new() { N = 2, Tolerance = tolerance }
                )
                .Magnetization!.Value;
        var (rough, fine) = (At(1e-5), At(1e-8));
        Assert.Equal(2.255, fine.Value, 0.010);
        Assert.InRange(fine.Error, 0, 1e-4 * fine.Value);
        Assert.Equal(fine.Value, rough.Value, Math.Min(rough.Error, 1e-4 * fine.Value));
    }

    /// <summary>The last three have a barrier between two wells, which turns convex inside the state or outside it.</summary>
    [Theory]
    [InlineData("on-de2", 2, "0.1*(rho - 5)", 0.01)]
    [InlineData("on-lpa-prime", 3, "0.1*(rho - 2)", 0.01)]
    [InlineData("ising-de2", 1, "0.1*(rho - 3.5)", 10)]
    [InlineData("on-lpa", 1, "0.3 - 0.03*rho + 0.0005*rho^2", 0.1)]
    [InlineData("on-lpa", 1, "0.4 - 0.03*rho + 0.0005*rho^2", 0.5)]
    [InlineData("ising-de2", 1, "0.3 - 0.03*rho + 0.0005*rho^2", 0.1)]
    public void The_susceptibility_is_the_slope_of_the_magnetization(
        string model,
        double n,
        string potential,
        double field
    )
    {
        const double Step = 0.02;
        FlowResult In(double share) =>
            Solver.Flow(
                Model.Named(model),
                new()
                {
                    Start = new Dictionary<string, string> { ["V"] = potential },
                    Field = share * field,
                },
                new()
                {
                    N = n,
                    RhoEta = model.EndsWith("de2", StringComparison.Ordinal) ? 1 : 0,
                    Tolerance = 1e-6,
                }
            );
        var slope =
            (In(1 + Step).Magnetization!.Value.Value - In(1 - Step).Magnetization!.Value.Value) / (2 * Step * field);
        Assert.Equal(1, In(1).Susceptibility!.Value.Value / slope, 2 * Step * Step);
    }

    [Fact]
    public void A_weak_coupling_has_the_state_of_mean_field_theory()
    {
        // U = u (ρ − κ)²/2 with uκ = 0.1. The loops shift κ by 4 at most.
        const double Kappa = 1e6;
        var flow = new FlowOptions { Coupling = 0.1 / Kappa, Kappa = Kappa };
        var ordered = Solver.Flow(Model.Named("ising-de2"), flow, new() { Tolerance = 1e-6 });
        Assert.Equal(1, ordered.Magnetization!.Value.Value / Math.Sqrt(2 * Kappa), 1e-5);
        Assert.Equal(5, ordered.Susceptibility!.Value.Value, 1e-3);
        Assert.Equal(Math.Sqrt(5), ordered.CorrelationLength!.Value.Value, 1e-3);

        var withGoldstones = Solver.Flow(Model.Named("on-de2"), flow, new() { N = 3, Tolerance = 1e-6 });
        Assert.Null(withGoldstones.Susceptibility);
        Assert.Equal(1, withGoldstones.Stiffness!.Value.Value / (2 * Kappa), 1e-4);
    }

    [Fact]
    public void With_Z_at_the_minimum_a_flow_reaches_the_symmetric_phase()
    {
        double Mass(double rhoEta) =>
            Solver
                .Flow(
                    Model.Named("on-de2"),
                    new() { Coupling = 0.1, Kappa = 2 },
                    new()
                    {
                        N = 2,
                        RhoEta = rhoEta,
                        Tolerance = 1e-6,
                    }
                )
                .Mass!.Value.Value;
        Assert.Equal(Mass(0), Mass(1), 1e-5);
    }

    [Theory]
    [InlineData("ising-de2", 3, 0.3, 2.0496185, 1e-6)]
    [InlineData("on-lpa", 3, 0.4, 1.6939103, 1e-6)]
    [InlineData("ising-de2", 3.26, 0.64, 1.475, 0.075)]
    public void A_strong_coupling_has_its_transition(
        string model,
        double d,
        double coupling,
        double kappa,
        double within
    ) =>
        Assert.Equal(
            kappa,
            Solver
                .FindCriticalFlow(Model.Named(model), coupling, new() { Dimension = d, Tolerance = 1e-7 })
                .Kappa.Value,
            within
        );

    [Fact]
    public void The_regulator_counts_by_its_mass_and_not_by_alpha()
    {
        EquationOfStateResult With(string shape, double alpha) =>
            Solver.FindEquationOfState(
                Model.Named("on-lpa"),
                new() { Regulator = Regulator.Parse(shape), Alpha = alpha }
            );
        var (scaled, plain) = (With("2000*exp(-y)", 0.001), With("exp(-y)", 2));
        Assert.True(scaled.MeetsTolerance);
        Assert.Equal(plain.G4.Value, scaled.G4.Value, plain.G4.Error);
    }

    [Fact]
    public void No_number_of_some_random_flows_is_outside_its_error()
    {
        var results = FlowHonesty
            .Cases(seed: 11)
            .Take(12)
            .Select(drawn => Solver.Flow(drawn.Model, drawn.Flow, drawn.Options))
            .ToList();
        Assert.Contains(results, result =>
            result is { Phase: Phase.Ordered, Magnetization: not null, Flow.Field: null }
        );
        Assert.Contains(results, result => result is { Flow.Field: not null, Susceptibility: not null });
        Assert.All(results, result => Assert.DoesNotContain(FlowHonesty.Shares(result), entry => entry.Share > 1));
    }
}
