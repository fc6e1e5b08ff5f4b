namespace FrgGen.Tests.FlowEquation;

/// <summary>
/// Hand-written flows that are the Wilson-Polchinski equation in disguise, or whose fixed point is known.
/// </summary>
public class HandWrittenTests
{
    private const double PolchinskiNu = 0.64956177388;

    [Theory]
    [InlineData("power-of-parameter", Precision.Double)]
    [InlineData("power-of-parameter", Precision.Extended)]
    [InlineData("overflowing", Precision.Double)]
    [InlineData("overflowing", Precision.Extended)]
    public void Powers_and_overflow_behave_as_in_CSharp(string model, Precision precision) =>
        Assert.Equal(PolchinskiNu, Model.Solve(model, new() { Precision = precision }).Nu.Value, 1e-8);

    [Fact]
    public void A_constraint_adds_no_eigenvalue_and_an_output_is_read_at_the_minimum()
    {
        var (plain, constrained) = (Model.Solve("wilson-polchinski"), Model.Solve("constrained"));
        Assert.Equal(plain.Eigenvalues.Count, constrained.Eigenvalues.Count);
        Assert.All(plain.Eigenvalues.Zip(constrained.Eigenvalues), pair =>
            Assert.Equal(pair.First.Re.Value, pair.Second.Re.Value, 1e-5)
        );
        Assert.Equal(plain.Numerics.Rho0!.Value, constrained.Outputs["minimum"].Value, 1e-7);
    }

    [Fact]
    public void A_scan_carries_the_outputs()
    {
        var row = Solver.Scan(Model.Named("constrained"), new("N", 1, 2, 2)).Rows[1];
        Assert.Equal(row.Rho0!.Value, row.Outputs["minimum"].Value, 1e-7);
    }

    [Fact]
    public void Uniform_functions_are_read_at_the_origin_where_V_has_no_zero()
    {
        var solution = Model.Solve("no-minimum");
        Assert.Null(solution.Rho0);
        Assert.Equal(1.07235851, solution.Eigenvalues[0].Re.Value, 1e-8);
        Assert.Equal(solution.FixedPoint.At("V", 0), solution.FixedPoint.At("C", 1), 1e-10);
    }

    [Fact]
    public void One_dimension_is_allowed() =>
        Assert.Equal(1, Model.Solve("elementary", new() { Dimension = 1 }).Nu.Value, 1e-8);

    [Fact]
    public void A_rate_that_is_not_finite_is_named_with_its_place()
    {
        var failure = Assert.Throws<SolveException>(() => Model.Solve("singular"));
        Assert.Equal(Failure.NotFinite, failure.Failure);
        Assert.Matches(@"\bW\b.*rho = 0\b", failure.Message);
    }
}
