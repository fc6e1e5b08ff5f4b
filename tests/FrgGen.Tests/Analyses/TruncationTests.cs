using FrgGen.Analyses;

namespace FrgGen.Tests.Analyses;

/// <summary>The truncation errors against the published values that docs/background/truncation.md lists.</summary>
public class TruncationTests
{
    [Fact]
    public void The_bars_cover_the_published_values_and_do_not_grow_with_the_order()
    {
        (double Value, double Error)[] ising = [(0.62997097, 1.2e-7), (0.036297612, 4.8e-8), (0.82968, 2.3e-4)];
        string[] vector = ["on-lpa", "on-de2-strict", "on-de4-strict"];
        (string[] Models, double N, (double Value, double Error)[] Published)[] cases =
        [
            (vector, 0, [(0.5875970, 4e-7)]),
            (["on-lpa", "ising-de2-strict", "ising-de4-strict"], 1, ising),
            (vector, 2, [(0.67169, 7e-5), (0.03810, 8e-5), (0.789, 4e-3)]),
            (vector, 3, [(0.71164, 1e-4), (0.03784, 5e-5), (0.759, 2e-3)]),
            (vector, 100, [(0.98901, 3e-5)]),
            (["ising-de2-strict", "ising-de4-strict", "ising-de6-strict"], 1, ising),
        ];
        var distances = new List<double>();
        foreach (var (models, n, published) in cases)
        {
            var below = Estimate(new() { N = n }, models[..2]).Estimates;
            var top = Estimate(new() { N = n }, models[1..]).Estimates;
            for (var i = 0; i < published.Length; i++)
            {
                var estimate = top[i].Estimate!;
                distances.Add(
                    Math.Abs(estimate.Value - published[i].Value) / double.Hypot(estimate.Error, published[i].Error)
                );
                Assert.InRange(estimate.Error, 0, below[i].Estimate!.Error);
            }
        }

        Assert.InRange(distances.Max(), 0, 2);
        Assert.InRange(distances.Count(distance => distance <= 1), 2.0 / 3 * distances.Count, distances.Count);
    }

    [Fact]
    public void Two_orders_that_agree_by_accident_do_not_shrink_the_bar()
    {
        static OrderValues At(int order, double value) => new(order, [new(1, value, 0, StationaryKind.Minimum)]);
        var estimate = TruncationError.Of("nu", [At(0, 1.48), At(2, 1), At(4, 1)], null)!;
        Assert.Equal(0.48 / 12 / 4, estimate.Error, 1e-12);
        Assert.True(estimate.IsSafeguarded);
    }

    [Fact]
    public void A_family_of_two_regulators_still_covers_large_N()
    {
        IFlowModel[] models = [Model.Named("on-de2-strict"), Model.Named("on-de4-strict")];
        var nu = Solver
            .EstimateTruncation(
                models,
                new() { N = 100 },
                new() { Regulators = [Regulator.Wetterich, Regulator.Find("theta3")!] }
            )
            .Nu!;
        Assert.Equal(0.98901, nu.Value, 2 * double.Hypot(nu.Error, 3e-5));
    }

    [Fact]
    public void An_exponent_that_a_symmetry_fixes_stays_exact()
    {
        var result = Estimate(new() { N = -2 }, "on-de2-strict", "on-de4-strict");
        Assert.Equal(0.5, result.Nu!.Value, 1e-8);
        Assert.Equal(0, result.Eta!.Value, 1e-8);
    }

    [Fact]
    public void With_no_extremum_the_flattest_point_is_taken_and_named()
    {
        var result = Solver.FindStationaryPoints(Model.Named("on-de2-strict"), new() { N = 0 });
        Assert.Equal(StationaryKind.Flattest, result.Nu.Principal!.Kind);
        Assert.Equal(0.58776, result.Nu.Principal.Value, 1e-5);
        Assert.Contains(result.Warnings, warning => warning.Contains("flattest", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(null, 0.940906, 1.934)]
    [InlineData(0.5, 0.938532, 0.498)]
    public void The_principal_extremum_is_the_natural_one_unless_another_is_chosen(
        double? near,
        double nu,
        double alpha
    )
    {
        var point = Solver
            .FindStationaryPoints(
                Model.Named("on-de4-strict"),
                new() { N = 20, Regulator = Regulator.Wetterich },
                new() { Near = near }
            )
            .Nu.Principal!;
        Assert.Equal(nu, point.Value, 1e-6);
        Assert.Equal(alpha, point.Alpha, 0.005);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void In_two_dimensions_the_regulators_agree_and_the_bars_come_with_a_warning()
    {
        var result = Estimate(new() { Dimension = 2 }, "ising-de2-strict", "ising-de4-strict");
        var wetterich = result.Stationary.Last(search => search.Options.Regulator == Regulator.Wetterich).Nu.Principal!;
        Assert.Equal(0.937933, wetterich.Value, 2e-6);
        Assert.Equal(1.455, wetterich.Alpha, 0.005);
        Assert.Equal(0.937, result.Nu!.Value, 0.005);
        Assert.Contains(result.Warnings, warning => warning.Contains("calibrated in d = 3", StringComparison.Ordinal));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_fold_at_a_bad_alpha_does_not_stop_an_estimate()
    {
        IFlowModel[] models = [Model.Named("ising-de2"), Model.Named("ising-de4")];
        var result = Solver.EstimateTruncation(
            models,
            new() { Dimension = 2 },
            new() { Regulators = [Regulator.Exponential] }
        );
        Assert.Equal(0.96, result.Nu!.Value, 0.01);
        Assert.Contains(result.Warnings, warning =>
            warning.StartsWith("ising-de4, exponential", StringComparison.Ordinal)
        );
    }

    private static TruncationResult Estimate(SolveOptions options, params string[] models) =>
        Solver.EstimateTruncation([.. models.Select(Model.Named)], options);
}
