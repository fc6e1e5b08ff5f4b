using System.Numerics;
using FrgGen.Analyses;

namespace FrgGen.Tests.Analyses;

public class BranchTests
{
    [Fact]
    public void A_scan_from_four_to_two_dimensions_has_no_spurious_mode()
    {
        var rows = Solver.Scan(Model.Named("ising-de2"), new("d", DoubleDouble.Parse("3.9"), 2, 39)).Rows;
        Assert.Equal(39, rows.Count);
        Assert.All(rows.Zip(rows.Skip(1)), pair =>
            Assert.All(pair.First.Eigenvalues.Zip(pair.Second.Eigenvalues), step =>
                Assert.InRange(step.First!.Value.Value.Real - step.Second!.Value.Value.Real, -0.3, 0.3)
            )
        );
        Assert.All(rows, row =>
            Assert.All(row.Eigenvalues, value => Assert.InRange(value!.Value.Value.Imaginary, -1.5, 1.5))
        );
        Model.AssertSameExponents(Model.Solve("ising-de2", new() { Dimension = 2 }), rows[^1].Solution!, 1e-8);
    }

    [Fact]
    public void A_scan_passes_from_N_minus_two_to_large_N()
    {
        var rows = Solver.Scan(Model.Named("on-lpa-prime"), new("N", -2, 100, 4)).Rows;
        Assert.Equal(0.5, rows[0].Nu.Value, 1e-8);
        Model.AssertSameExponents(Model.Solve("on-lpa-prime", new() { N = 100 }), rows[^1].Solution!, 1e-8);
    }

    [Fact]
    public void A_fold_is_reported_after_the_rows_before_it()
    {
        var scan = Solver.Scan(Model.Named("folding"), new("g", 0, 1, 6), new() { Eigenvalues = 2 });
        Assert.Matches(@"fold at g = 0\.(5|4999\d?):", scan.Failure!.Message);
        Assert.Equal(3, scan.Rows.Count);
    }

    [Fact]
    public void Labels_pass_through_a_crossing()
    {
        var tracker = new EigenvalueTracker(2);
        Complex[] sorted = [];
        for (var t = -1.05; t < 1; t += 0.3)
        {
            sorted = [-2 + (Math.Abs(t) / 2), -2 - (Math.Abs(t) / 2)];
            tracker.Advance(t, sorted);
        }

        Assert.Equal([1, 0], tracker.Match(sorted));
    }

    [Theory]
    [InlineData("on-lpa", 3, 1)]
    [InlineData("on-lpa", 2.6, 3)]
    [InlineData("wilson-polchinski", 3, 1)]
    public void Shooting_finds_every_fixed_point_and_agrees_with_the_grid(string model, double d, int count)
    {
        var options = new SolveOptions { Dimension = d };
        var found = Solver.Shoot(Model.Named(model), options).FixedPoints;
        Assert.Equal(Enumerable.Range(1, count), found.Select(point => point.Relevant));
        Assert.All(found, shot =>
        {
            var grid = Model.Solve(
                model,
                options with
                {
                    Relevant = shot.Relevant,
                    Start = shot.Seed,
                    Tolerance = 1e-10,
                }
            );
            Assert.Equal(grid.FixedPoint.At("V", 0), shot.Sigma.Value, 1e-8);
            Assert.Equal(grid.Rho0!.Value.Value, shot.Rho0!.Value.Value, 1e-6);
            Assert.All(shot.Eigenvalues, (value, i) =>
                Assert.Equal(grid.Eigenvalues[i].Re.Value, value.Value, Math.Min(1e-6, value.Error + 1e-9))
            );
        });
    }
}
