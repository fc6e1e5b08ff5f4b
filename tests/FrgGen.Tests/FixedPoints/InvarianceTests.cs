namespace FrgGen.Tests.FixedPoints;

/// <summary>The same physics, written in different ways, gives the same exponents.</summary>
public class InvarianceTests
{
    [Theory]
    [InlineData("on-de2", "z-and-y", 2)]
    [InlineData("on-de2", "negative-y", 3)]
    [InlineData("on-de2", "radial-normalized", 2)]
    [InlineData("on-de2", "ising-de2", 1)]
    [InlineData("ising-de2", "ising-in-rho", 1)]
    [InlineData("ising-de4", "on-de4", 1)]
    [InlineData("ising-de4", "ising-de4-by-parts", 1)]
    [InlineData("ising-de4", "ising-de4-in-rho", 1)]
    [InlineData("on-lpa", "wilson-polchinski", 1)]
    [InlineData("on-lpa", "wilson-polchinski", 3)]
    [InlineData("on-lpa-prime", "written-lpa-prime", 2)]
    public void Two_models_agree(string first, string second, double n) =>
        Model.AssertSameExponents(Model.Solve(first, new() { N = n }), Model.Solve(second, new() { N = n }), 1e-8);

    [Fact]
    public void A_parameter_reaches_the_kernel()
    {
        var (usual, scaled) = (
            Model.Solve("written-lpa-prime"),
            Model.Solve(
                "written-lpa-prime",
                new() { Parameters = new Dictionary<string, DoubleDouble> { ["g"] = 0.6 } }
            )
        );
        Assert.Equal(2 * usual.Rho0!.Value.Value, scaled.Rho0!.Value.Value, 1e-8);
    }

    [Fact]
    public void Normalizing_elsewhere_is_a_change_of_alpha()
    {
        // With Z = 1 at ρ₀, the regulator is Z(ρ₀) times as large as with Z = 1 at the origin.
        var moved = Model.Solve("ising-de2", new() { RhoEta = 1 });
        Assert.Equal(1, moved.FixedPoint.At("Z", moved.Rho0!.Value.Value), 1e-10);
        Assert.Equal(
            Model.Solve("ising-de2", new() { Alpha = 1 / moved.FixedPoint.At("Z", 0) }).Eta.Value,
            moved.Eta.Value,
            1e-8
        );
        Model.AssertSameExponents(
            moved,
            Model.Solve(
                "ising-de2",
                new()
                {
                    RhoEta = 1,
                    Numerics = new() { JacobianPoints = 5, Epsilon = 1e-5 },
                }
            ),
            1e-7
        );
    }

    [Theory]
    [InlineData("exponential")]
    [InlineData("wetterich")]
    [InlineData("theta3")]
    public void A_regulator_of_ones_own_equals_the_built_in_one(string name)
    {
        var own = name switch
        {
            "exponential" => Regulator.Custom("own", y => TaylorSeries.Exp(-y)),
            "wetterich" => Regulator.Custom("own", y => y / (TaylorSeries.Exp(y) - 1)),
            _ => Regulator.Custom("own", y => TaylorSeries.Exp(3 * TaylorSeries.Log(1 - y)), edgePower: 3),
        };
        Model.AssertSameExponents(
            Model.Solve("ising-de4", new() { Regulator = Regulator.Find(name), Alpha = 0.5 }),
            Model.Solve("ising-de4", new() { Regulator = own, Alpha = 0.5 }),
            1e-8
        );
    }

    [Theory]
    [InlineData("on-lpa-prime", QuadratureKind.Gauss, 9)]
    [InlineData("on-lpa", QuadratureKind.Simpson, 201)]
    [InlineData("on-de2", QuadratureKind.Simpson, 101)]
    public void Quadratures_agree(string model, QuadratureKind kind, int nodes) =>
        Model.AssertSameExponents(
            Model.Solve(model),
            Model.Solve(
                model,
                new()
                {
                    Numerics = new() { Quadrature = kind, Nodes = nodes },
                }
            ),
            1e-8
        );

    [Theory]
    [InlineData(24)]
    [InlineData(70)]
    [InlineData(150)]
    public void A_Chebyshev_grid_of_any_size_gives_the_converged_values(int intervals) =>
        Model.AssertSameExponents(
            Model.Solve("on-de2", new() { N = 2 }),
            Model.Solve(
                "on-de2",
                new()
                {
                    N = 2,
                    Numerics = new() { Grid = GridKind.Chebyshev, Intervals = intervals },
                }
            ),
            1e-8
        );
}
