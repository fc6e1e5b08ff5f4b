using FrgGen.Analyses;

namespace FrgGen.Tests.Analyses;

public class OptimizationTests
{
    /// <summary>
    /// From a separate implementation that was written for this project; good to 3e-6 in the value and 0.01 in α.
    /// </summary>
    [Theory]
    [InlineData("on-de2", 2, "exponential", 0.666949, 1.39, 0.047226, 1.37)]
    [InlineData("ising-de2-strict", 1, "exponential", 0.627518, 1.43, 0.045508, 1.38)]
    [InlineData("ising-de2-strict", 1, "wetterich", 0.627792, 2.28, 0.045003, 2.20)]
    [InlineData("ising-de2-strict", 1, "theta2", 0.628148, 0.46, 0.044280, 0.44)]
    [InlineData("ising-de4-strict", 1, "exponential", 0.630567, 0.89, 0.033573, 0.86)]
    [InlineData("ising-de4-strict", 1, "wetterich", 0.630260, 1.62, 0.034544, 1.52)]
    [InlineData("ising-de4-strict", 1, "theta3", 0.630132, 0.27, 0.035069, 0.25)]
    [InlineData("ising-de6-strict", 1, "exponential", 0.630243, 0.67, 0.036491, 0.64)]
    [InlineData("ising-de6-strict", 1, "wetterich", 0.630355, 1.33, 0.035811, 1.24)]
    [InlineData("on-de4", 2, "exponential", 0.673575, 0.90, 0.034861, 0.87)]
    public void Stationary_values(
        string model,
        double n,
        string regulator,
        double nu,
        double nuAlpha,
        double eta,
        double etaAlpha
    )
    {
        var result = Solver.FindStationaryPoints(
            Model.Named(model),
            new() { N = n, Regulator = Regulator.Find(regulator) }
        );
        Assert.Equal(nu, result.Nu.Principal!.Value, 5e-6);
        Assert.Equal(nuAlpha, result.Nu.Principal.Alpha, 0.015);
        Assert.Equal(eta, result.Eta.Principal!.Value, 5e-6);
        Assert.Equal(etaAlpha, result.Eta.Principal.Alpha, 0.015);
    }

    [Fact]
    public void A_constant_or_monotonic_exponent_has_no_stationary_point()
    {
        var lpa = Solver.FindStationaryPoints(Model.Named("on-lpa"), new() { Regulator = Regulator.Exponential });
        Assert.Equal(0.651034, Assert.Single(lpa.Nu.Extrema).Value, 5e-6);
        Assert.Empty(lpa.Eta.Extrema);
        Assert.Empty(
            Solver
                .FindStationaryPoints(Model.Named("ising-de2-strict"), search: new() { AlphaRange = (0.6, 2.6) })
                .Omega.Extrema
        );
    }

    [Fact]
    public void Several_stationary_points_are_all_listed()
    {
        var omega = Solver
            .FindStationaryPoints(Model.Named("on-de2"), new() { N = 2 }, new() { AlphaRange = (0.5, 30) })
            .Omega;
        Assert.Equal([StationaryKind.Maximum, StationaryKind.Minimum], omega.Extrema.Select(point => point.Kind));
    }

    [Theory]
    [InlineData(true, 10 + ((2 - 10) / 8.0), 1)]
    [InlineData(false, 11, ((11 - 1.5) / 4) + 1)]
    public void The_rule_follows_the_side_from_which_each_order_comes(bool higherIsMinimum, double value, double error)
    {
        var kind = higherIsMinimum ? StationaryKind.Minimum : StationaryKind.Maximum;
        StationaryPoint[] lower = [new(1, 1, 0, StationaryKind.Maximum), new(1, 2, 0, StationaryKind.Maximum)];
        StationaryPoint[] higher = [new(1, 10, 0, kind), new(1, 12, 1e-7, kind)];
        Assert.Equal(
            new(value, error, 1e-7, higherIsMinimum ? TruncationRule.Alternating : TruncationRule.Range),
            TruncationError.Combine("nu", lower, higher, null)
        );
        Assert.Equal(TruncationRule.Range, TruncationError.Combine("nu", lower, higher, TruncationRule.Range)!.Rule);
    }
}
