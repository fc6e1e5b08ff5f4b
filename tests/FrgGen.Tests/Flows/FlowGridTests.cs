namespace FrgGen.Tests.Flows;

/// <summary>Fine grids and strong couplings, where noise at the end of the grid could grow into a false pole.</summary>
public class FlowGridTests
{
    [Theory]
    [InlineData("on-lpa", 900, 7, 1e-8)]
    [InlineData("on-lpa", 500, 9, 1e-8)]
    [InlineData("on-lpa-prime", 2000, 13, 1e-4)]
    [InlineData("ising-de2", 400, 11, 1e-6)]
    public void A_fine_grid_gives_the_flow_of_the_automatic_one(
        string model,
        int intervals,
        int stencil,
        double tolerance
    )
    {
        var flow = new FlowOptions
        {
            Coupling = 0.1,
            Kappa = 2,
            Until = 1,
            At = [1],
        };
        ValueWithError Origin(SolveOptions options) =>
            Assert.Single(Solver.Flow(Model.Named(model), flow, options).Rows).V0;
        var automatic = Origin(new() { Tolerance = 1e-7 });
        var fine = Origin(
            new()
            {
                Tolerance = tolerance,
                Numerics = new() { Intervals = intervals, Stencil = stencil },
            }
        );
        Assert.Equal(automatic.Value, fine.Value, Math.Min(1e-4, automatic.Error + fine.Error));
    }

    /// <summary>At large N, m² = u (4N/3) ∫ k⁴/(k² + m²)² dk. The correction is of order 1/N.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void A_strong_coupling_gives_the_mass_of_the_gap_equation()
    {
        const double N = 1000;
        var square = Math.Pow(Mass(N, coupling: 1), 2);
        var loop = MathNet.Numerics.Integrate.OnClosedInterval(k => Math.Pow(k * k / ((k * k) + square), 2), 0, 1);
        Assert.Equal(1, 4 * N / 3 * loop / square, 5 / N);
    }

    /// <summary>The value is that of a separate integration in dimensionful variables, by finite volumes in φ.</summary>
    [Fact]
    public void A_strong_coupling_of_one_component_has_no_pole() =>
        Assert.Equal(2.70597403, Mass(1, coupling: 1000), 2e-8);

    private static double Mass(double n, double coupling) =>
        Solver.Flow(Model.Named("on-lpa"), new() { Coupling = coupling, Kappa = 0 }, new() { N = n }).Mass!.Value.Value;
}
