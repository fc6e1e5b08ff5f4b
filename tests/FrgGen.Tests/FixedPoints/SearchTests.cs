namespace FrgGen.Tests.FixedPoints;

/// <summary>
/// Fixed points that the direct route from the upper critical dimension misses, and branches that do end.
/// </summary>
public class SearchTests
{
    /// <summary>Each value is also that of another model, or of a scan from elsewhere.</summary>
    [Theory]
    [InlineData("on-lpa", 2, -1.55, 1, 1, 0.52644833)]
    [InlineData("wilson-polchinski", 2, -1.55, 1, 1, 0.52644833)]
    [InlineData("on-de2", 2, -1, 2, 1, 0.63174609)]
    [InlineData("wilson-polchinski", 2.3, 15, 1, 1, 3.27615991)]
    [InlineData("on-lpa", 2.3, 15, 1, 1, 3.27615991)]
    [InlineData("on-lpa", 3, 70, 1, 3, 0.49737769)]
    public void What_exists_is_found(string model, double d, double n, double alpha, int relevant, double nu) =>
        Assert.Equal(
            nu,
            Model
                .Solve(
                    model,
                    new()
                    {
                        Dimension = d,
                        N = n,
                        Alpha = alpha,
                        Relevant = relevant,
                    }
                )
                .Nu.Value,
            2e-8
        );

    /// <summary>
    /// In two dimensions the LPA is so steep that a grid a few percent longer is far harder to resolve. Whether it has
    /// to grow is a matter of rounding, so each vector width takes its own path.
    /// </summary>
    [Theory]
    [InlineData(-1.35)]
    [InlineData(-1.55)]
    [InlineData(-1.67)]
    [InlineData(-1.77)]
    public void A_steep_solution_meets_the_tolerance_at_every_vector_width(double n)
    {
        var options = new SolveOptions { Dimension = 2, N = n };
        var dual = Model.Solve("wilson-polchinski", options);
        foreach (var bits in (int[])[128, 256, 512])
        {
            Assert.Equal(dual.Nu.Value, Model.Solve("on-lpa", options with { VectorBits = bits }).Nu.Value, 2e-8);
        }
    }

    [Theory]
    [InlineData("on-lpa", 100)]
    [InlineData("on-de2-strict", 101)]
    public void A_branch_in_alpha_is_followed_at_large_N(string model, double n)
    {
        var result = Solver.FindStationaryPoints(
            Model.Named(model),
            new() { N = n, Regulator = Regulator.Exponential }
        );
        var there = Model.Solve(
            model,
            new()
            {
                N = n,
                Regulator = Regulator.Exponential,
                Alpha = result.Nu.Principal!.Alpha,
            }
        );
        Assert.Equal(there.Nu.Value, result.Nu.Principal.Value, 1e-7);
    }

    /// <summary>
    /// V grows a spike at the origin. The grid's solution then turns back, but no eigenvalue of the fixed point nears
    /// zero.
    /// </summary>
    [Fact]
    public void A_branch_that_outgrows_the_grid_is_said_to_end_and_not_to_fold()
    {
        var options = new SolveOptions
        {
            Dimension = 2.215,
            Relevant = 2,
            N = 11.31,
            Regulator = Regulator.Exponential,
            Alpha = 0.56,
        };
        var failure = Assert.Throws<SolveException>(() => Model.Solve("on-lpa", options));
        Assert.Contains("The branch ends near d = 2.4", failure.Message, StringComparison.Ordinal);
        Assert.Equal(Failure.NoConvergence, failure.Failure);
    }

    [Fact]
    public void A_scan_goes_round_a_fold_and_locates_it()
    {
        var scan = Solver.Scan(Model.Named("folding"), new("g", 0.3, 0.6, 4) { ThroughFolds = true });
        Assert.Equal(0.5, Assert.Single(scan.Folds).Value, 1e-6);

        // The leading eigenvalue is 1 + 2 g x = ±√(1 − 4g²).
        var at = scan.Rows.Where(row => Math.Abs((double)row.Value - 0.4) < 1e-9).ToList();
        Assert.Equal([1, 0], at.Select(row => row.Relevant));
        Assert.Equal(0.6, at[0].Eigenvalues[0]!.Value.Value.Real, 1e-8);
        Assert.Equal(-0.6, at[1].Eigenvalues[0]!.Value.Value.Real, 1e-8);
    }

    /// <summary>
    /// The tricritical point meets another near N = 3.6/(3 − d).
    /// </summary>
    [Fact]
    public void The_tricritical_point_folds_at_large_N()
    {
        var scan = Solver.Scan(
            Model.Named("on-lpa"),
            new("N", 30, 40, 3) { ThroughFolds = true },
            new() { Dimension = 2.9, Relevant = 2 }
        );
        Assert.InRange(Assert.Single(scan.Folds).Value, 34, 38);
        Assert.Equal([2, 3], scan.Rows.Select(row => row.Relevant).Distinct());
    }

    [Fact]
    public void All_eigenvalues_are_no_fewer_than_a_count_gives()
    {
        var counted = Model.Solve("on-lpa", new() { Eigenvalues = 12 }).Eigenvalues;
        var all = Model.Solve("on-lpa", new() { Eigenvalues = null }).Eigenvalues;
        Assert.InRange(all.Count, 12, 200);
        Assert.All(counted.Zip(all), pair =>
            Assert.Equal(pair.First.Re.Value, pair.Second.Re.Value, pair.First.Re.Error + pair.Second.Re.Error)
        );
    }
}
