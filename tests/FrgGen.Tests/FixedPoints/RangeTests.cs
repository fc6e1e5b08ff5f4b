namespace FrgGen.Tests.FixedPoints;

/// <summary>The search with no guess, the exact limits, and explicit failure.</summary>
public class RangeTests
{
    [Theory]
    [InlineData("on-lpa")]
    [InlineData("on-lpa-prime")]
    [InlineData("on-de2")]
    [InlineData("on-de2-strict")]
    public void The_critical_point_is_found_for_every_usual_N_and_alpha(string model)
    {
        foreach (var alpha in new[] { 0.3, 1.7, 5 })
        {
            double[] nus =
            [
                .. new[] { 1, 2.5, 5, 10 }.Select(n => Model.Solve(model, new() { N = n, Alpha = alpha }).Nu.Value),
            ];
            Assert.Equal(nus.Order(), nus);
            Assert.InRange(nus[0], 0.6, 0.67);
            Assert.InRange(nus[^1], 0.85, 0.93);
        }
    }

    [Theory]
    [InlineData("on-lpa", 2.5)]
    [InlineData("on-lpa-prime", 3)]
    [InlineData("on-de2", 3)]
    [InlineData("on-de2", 3.5)]
    public void N_minus_two_is_Gaussian(string model, double d)
    {
        var solution = Model.Solve(model, new() { N = -2, Dimension = d });
        Assert.Equal(0.5, solution.Nu.Value, 1e-8);
        Assert.Equal(0, solution.Eta.Value, 1e-8);
    }

    [Fact]
    public void Large_N_is_the_spherical_model()
    {
        var (large, larger) = (Model.Solve("on-de2", new() { N = 500 }), Model.Solve("on-de2", new() { N = 2000 }));
        Assert.Equal(4, (1 - large.Nu.Value) / (1 - larger.Nu.Value), 0.05);
        Assert.Equal(500 * large.Eta.Value, 2000 * larger.Eta.Value, 1e-3);
        Assert.InRange(2000 * larger.Eta.Value, 0.25, 0.32);
    }

    [Theory]
    [InlineData("on-lpa", 0)]
    [InlineData("on-de2", 3)]
    [InlineData("ising-de4", 1)]
    public void Near_four_dimensions_the_epsilon_expansion_holds(string model, double n)
    {
        const double Epsilon = 0.01;
        Assert.Equal(
            0.5 + ((n + 2) * Epsilon / (4 * (n + 8))),
            Model.Solve(model, new() { N = n, Dimension = 4 - Epsilon }).Nu.Value,
            0.1 * Epsilon * Epsilon
        );
    }

    [Theory]
    [InlineData("on-de2", 1, 4, 1)]
    [InlineData("on-de2", 3, 2, 1)]
    [InlineData("on-lpa", 1, 2, 1)]
    [InlineData("on-lpa", 1, 3, 2)]
    public void Where_there_is_no_fixed_point_it_says_so(string model, double n, double d, int relevant) =>
        Assert.Equal(
            Failure.NoFixedPoint,
            Assert
                .Throws<SolveException>(() =>
                    Model.Solve(
                        model,
                        new()
                        {
                            N = n,
                            Dimension = d,
                            Relevant = relevant,
                        }
                    )
                )
                .Failure
        );

    [Theory]
    [InlineData(0, 0, Failure.WrongFixedPoint)]
    [InlineData(-3, 0.1, Failure.PropagatorPole)]
    [InlineData(double.NaN, 0, Failure.NotFinite)]
    public void A_bad_start_of_a_bare_solve_fails_with_its_cause(double offset, double slope, Failure expected)
    {
        var options = new SolveOptions
        {
            Start = Profile.Sample(
                10,
                0,
                new Dictionary<string, Func<double, double>> { ["V"] = rho => offset + (slope * rho) }
            ),
        };
        Assert.Equal(
            expected,
            Assert
                .Throws<SolveException>(() => Model.Solve("on-lpa", options with { Numerics = new() { Rho0 = 2.42 } }))
                .Failure
        );
        Assert.Equal(0.64956177, Model.Solve("on-lpa", options).Nu.Value, 1e-8);
    }

    [Fact]
    public void The_tricritical_point_does_not_pass_for_the_critical_one()
    {
        var tricritical = Model.Solve("on-lpa", new() { Dimension = 2.6, Relevant = 2 });
        var options = new SolveOptions { Dimension = 2.6, Start = tricritical.FixedPoint };
        Assert.Contains(
            "2 relevant",
            Assert
                .Throws<SolveException>(() => Model.Solve("on-lpa", options with { Numerics = tricritical.Numerics }))
                .Message,
            StringComparison.Ordinal
        );
        Assert.InRange(Model.Solve("on-lpa", options).Nu.Value, 0.79, 0.81);
    }

    [Fact]
    public void A_tolerance_below_rounding_fails_with_the_best_result()
    {
        var failure = Assert.Throws<SolveException>(() => Model.Solve("on-lpa", new() { Tolerance = 1e-20 }));
        Assert.Contains("extended", failure.Message, StringComparison.Ordinal);
        Assert.Equal(0.6495617738806480, failure.Best!.Nu.Value, failure.Best.Nu.Error);
    }

    [Theory]
    [InlineData(Precision.Double, 1e-10)]
    [InlineData(Precision.Extended, 1e-24)]
    public void A_hand_written_flow_is_solved_from_its_guess(Precision precision, double tolerance)
    {
        var solution = Model.Solve(
            "elementary",
            new()
            {
                Precision = precision,
                Tolerance = tolerance,
                Eigenvalues = 3,
            }
        );
        Assert.All(solution.Eigenvalues, (value, k) =>
            Assert.InRange(
                FrgGen.Mathematics.Real.Distance(1 - (2 * k), value.Re.Digits),
                0,
                k < 2 ? tolerance : value.Re.Error
            )
        );
        Assert.InRange(FrgGen.Mathematics.Real.Distance(1, solution.Rho0!.Value.Digits), 0, tolerance);
    }
}
