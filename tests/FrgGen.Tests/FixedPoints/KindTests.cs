namespace FrgGen.Tests.FixedPoints;

/// <summary>Which eigenvalues are physical, and warnings on results that are not.</summary>
public class KindTests
{
    [Fact]
    public void A_redundant_mode_is_not_omega()
    {
        var solution = Model.Solve("ising-de2", new() { Dimension = 2, Relevant = 3 });
        Assert.Equal(-0.1742, solution.Eigenvalues[3].Re.Value, 1e-4);
        Assert.Equal(EigenvalueKind.Redundant, solution.Eigenvalues[3].Kind);
        Assert.Equal(1.0355985, solution.Omega.Value, 1e-6);
    }

    [Fact]
    public void A_transverse_mode_is_not_omega()
    {
        var vector = Model.Solve("on-de2", new() { Dimension = 2.2 });
        Assert.Equal(EigenvalueKind.Transverse, vector.Eigenvalues[1].Kind);
        Assert.Equal(1.5681686, vector.Omega.Value, 1e-6);
        Model.AssertSameExponents(Model.Solve("ising-de2", new() { Dimension = 2.2 }), vector, 1e-7);
    }

    [Fact]
    public void A_hand_written_flow_has_no_kinds() =>
        Assert.All(Model.Solve("wilson-polchinski").Eigenvalues, eigenvalue => Assert.Null(eigenvalue.Kind));

    [Fact]
    public void A_negative_eta_gets_a_warning_with_a_better_alpha()
    {
        var solution = Model.Solve("ising-de4-strict", new() { Regulator = Regulator.Find("theta6") });
        Assert.Equal(-0.022, solution.Eta.Value, 1e-3);
        Assert.Contains(solution.Warnings, warning => warning.Contains("negative", StringComparison.Ordinal));
        Assert.Contains(solution.Warnings, warning => warning.Contains("alpha = 0.1", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("on-lpa", 1)]
    [InlineData("on-de2", 0)]
    [InlineData("on-de2", 3)]
    [InlineData("ising-de4", 1)]
    [InlineData("on-de4-strict", 2)]
    public void An_ordinary_run_is_quiet_and_its_leading_modes_are_essential(string model, double n)
    {
        var solution = Model.Solve(model, new() { N = n });
        Assert.Empty(solution.Warnings);
        Assert.Equal(EigenvalueKind.Essential, solution.Eigenvalues[0].Kind);
        Assert.Equal(-solution.Eigenvalues[1].Re.Value, solution.Omega.Value);
    }
}
