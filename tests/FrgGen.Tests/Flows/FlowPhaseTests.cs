namespace FrgGen.Tests.Flows;

/// <summary>A verdict on the phase holds, wherever the flow is cut short.</summary>
public class FlowPhaseTests
{
    [Theory]
    [InlineData("on-de2", 2, 2, 0.01, 50, 0.5, "Mermin-Wagner")]
    [InlineData("on-lpa-prime", 1.5, 2, 0.01, 50, 1, "Mermin-Wagner")]
    [InlineData("on-lpa-prime", 3, 1.8, 0.01, 50, 1, "Mermin-Wagner")]
    [InlineData("on-lpa", 1, 2, 0.01, 50, 1, "eta = 0")]
    public void No_order_is_reported_where_there_can_be_none(
        string model,
        double n,
        double d,
        double coupling,
        double kappa,
        double until,
        string reason
    )
    {
        var result = Flow(model, new() { N = n, Dimension = d }, coupling, kappa, until);
        Assert.Equal(Phase.Undecided, result.Phase);
        Assert.Null(result.Magnetization);
        Assert.Contains(result.Warnings, warning => warning.Contains(reason, StringComparison.Ordinal));
    }

    /// <summary>This start is so near the pole that η swings above 1, and the minimum grows with it.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void A_transient_eta_does_not_order_the_XY_model_in_two_dimensions()
    {
        var result = Flow("on-de2", new() { N = 2, Dimension = 2 }, 0.001, 900, until: null);
        Assert.Equal(Phase.Undecided, result.Phase);
        Assert.Null(result.Magnetization);
        Assert.Contains(result.Warnings, warning => warning.Contains("Mermin-Wagner", StringComparison.Ordinal));
    }

    [Fact]
    public void In_two_dimensions_Ising_orders_and_a_continuous_symmetry_gets_a_mass()
    {
        var ising = Flow("ising-de2", new() { Dimension = 2 }, 0.05, 12, until: 1.5);
        Assert.Equal(Phase.Ordered, ising.Phase);
        Assert.InRange(ising.Magnetization!.Value.Value, 4.5, Math.Sqrt(2 * 12));

        var heisenberg = Flow("on-lpa-prime", new() { N = 3, Dimension = 2 }, 0.05, 12, until: null);
        Assert.Equal(Phase.Symmetric, heisenberg.Phase);
        Assert.Empty(heisenberg.Warnings);
    }

    /// <summary>Here the minimum grows at first: with an η that is a transient, and because N is below 1.</summary>
    [Theory]
    [InlineData("on-de2", 20, 2.05, 0.009, 100, 1)]
    [InlineData("on-de2-strict", -1.42, 2.05, 0.093, 0.279, 0.191)]
    public void A_minimum_that_collapses_in_the_end_is_at_no_time_called_ordered(
        string model,
        double n,
        double d,
        double coupling,
        double kappa,
        double alpha
    )
    {
        var regulator = alpha == 1 ? Regulator.Exponential : Regulator.Theta(7);
        var options = new SolveOptions
        {
            N = n,
            Dimension = d,
            Regulator = regulator,
            Alpha = alpha,
        };
        Assert.Equal(Phase.Symmetric, Flow(model, options, coupling, kappa, until: null).Phase);
        Assert.All([0.2, 0.3, 0.5], until =>
            Assert.NotEqual(Phase.Ordered, Flow(model, options, coupling, kappa, until).Phase)
        );
    }

    private static FlowResult Flow(string model, SolveOptions options, double coupling, double kappa, double? until) =>
        Solver.Flow(
            Model.Named(model),
            new()
            {
                Coupling = coupling,
                Kappa = kappa,
                Until = until,
            },
            options with
            {
                Tolerance = 1e-3,
            }
        );
}
