namespace FrgGen.Tests.Flows;

/// <summary>The flow from a fixed point into the symmetric phase, against separate implementations.</summary>
public class EquationOfStateTests
{
    [Theory]
    [InlineData("on-lpa", 1, 28.957655123, 2.015015161, 2.679847310, 2e-7, 8e-7, 1e-4)]
    [InlineData("on-lpa", 2, 25.502508520, 1.914623379, 1.829112796, 6e-7, 6e-7, 2e-4)]
    [InlineData("ising-de2", 1, 23.119869979, 2.042638037, 2.386893800, 6e-7, 2e-6, 2e-4)]
    [InlineData("on-de2", 2, 20.846231415, 1.953303491, 1.631248062, 4e-7, 1e-6, 3e-4)]
    public void The_equation_of_state(
        string model,
        double n,
        double g4,
        double r6,
        double r8,
        double ofG4,
        double ofR6,
        double ofR8
    )
    {
        // The reference's uncertainty is the bare difference of two resolutions, and counts twice, as ours does. The
        // next test has finer values, from which its first g4 lies 1.6 uncertainties.
        var result = Solver.FindEquationOfState(Model.Named(model), new() { N = n });
        Assert.Equal(g4, result.G4.Value, Math.Min(1e-3, result.G4.Error + (2 * ofG4)));
        Assert.Equal(r6, result.R6.Value, Math.Min(1e-4, result.R6.Error + (2 * ofR6)));
        Assert.Equal(r8, result.R8.Value, Math.Min(3e-3, result.R8.Error + (2 * ofR8)));

        var (z, f) = result.ScalingFunction[5];
        Assert.Equal(
            z + (Math.Pow(z, 3) / 6) + (r6 * Math.Pow(z, 5) / 120) + (r8 * Math.Pow(z, 7) / 5040),
            f.Value,
            3e-7
        );
        Assert.InRange(result.ScalingFunction[^1].Z, 4, 10);
    }

    /// <summary>
    /// The values are from a program that shares nothing with FrgGen: U′ on a grid in φ, 13-point stencils, explicit
    /// steps and 80-bit numbers. Its grids of 150 and 220 points agree to 1e-10 in g4, 3e-10 in r6 and 4e-6 in r8.
    /// </summary>
    [Theory]
    [InlineData(1, 28.9576548007, 2.015015479, 2.679792)]
    [InlineData(2, 25.5025084233, 1.914623574, 1.829027)]
    public void The_errors_alone_cover_the_couplings_of_the_LPA(double n, double g4, double r6, double r8)
    {
        var result = Solver.FindEquationOfState(Model.Named("on-lpa"), new() { N = n });
        Assert.Equal(g4, result.G4.Value, result.G4.Error);
        Assert.Equal(r6, result.R6.Value, result.R6.Error);
        Assert.Equal(r8, result.R8.Value, result.R8.Error);
    }

    /// <summary>At the smallest α of this range the ordered flow of fourth order breaks down.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void A_ratio_that_is_missing_at_one_alpha_is_stationary_at_another()
    {
        var search = new SensitivityOptions { EquationOfState = true, AlphaRange = (0.6, 2.8) };
        var found = Solver.FindStationaryPoints(
            Model.Named("ising-de4-strict"),
            new() { Regulator = Regulator.Wetterich },
            search
        );
        var ratio = found.Quantities.Single(quantity => quantity.Name == "R_chi");
        Assert.Equal(double.NaN, ratio.Samples[0].Value);
        Assert.Equal(1.6545, ratio.Principal!.Value, 1e-3);
        Assert.Contains(found.Remarks, remark =>
            remark.Message.Contains("does not give R_chi", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void The_equation_of_state_has_stationary_values()
    {
        var (model, options) = (Model.Named("on-lpa"), new SolveOptions { Regulator = Regulator.Exponential });
        var found = Solver.FindStationaryPoints(model, options, new() { EquationOfState = true, AlphaRange = (2, 10) });
        Assert.Equal(
            ["nu", "eta", "omega", "g4", "r6", "r8", "R_chi", "R4", "Qc", "U0", "U2", "U_xi", "z_p"],
            found.Quantities.Select(quantity => quantity.Name)
        );
        var g4 = found.Quantities[3].Principal!;
        Assert.NotEqual(StationaryKind.Flattest, g4.Kind);
        Assert.Equal(Solver.FindEquationOfState(model, options with { Alpha = g4.Alpha }).G4.Value, g4.Value, g4.Error);
    }

    /// <summary>With no mass to damp it, an error at the open end of the long grid could grow into a pole.</summary>
    [Theory]
    [InlineData("on-de2", 3.6)]
    [InlineData("on-de2", 3.8)]
    [InlineData("ising-de2-strict", 3.8)]
    public void A_rough_flow_gets_through_near_four_dimensions(string model, double d)
    {
        ValueWithError G4(double tolerance) =>
            Solver
                .FindEquationOfState(
                    Model.Named(model),
                    new()
                    {
                        N = model == "on-de2" ? 2 : 1,
                        Dimension = d,
                        Tolerance = tolerance,
                    }
                )
                .G4;
        var rough = G4(1e-5);
        Assert.Equal(G4(1e-8).Value, rough.Value, Math.Min(1e-3, rough.Error));
    }
}
