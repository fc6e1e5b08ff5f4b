using FrgGen.Models;

namespace FrgGen.Core.Tests;

/// <summary>The exponents are those of a separate implementation.</summary>
public class CoreAloneTests
{
    [Fact]
    public void The_rest_of_the_runtime_is_not_here() =>
        Assert.Equal(
            ["FrgGen.Contract.dll", "FrgGen.Core.Tests.dll", "FrgGen.Core.dll", "FrgGen.Models.dll"],
            Directory
                .GetFiles(AppContext.BaseDirectory, "FrgGen*.dll")
                .Select(Path.GetFileName)
                .Order(StringComparer.Ordinal)
        );

    [Fact]
    public void It_solves_the_second_order_with_no_guess()
    {
        var solution = FixedPointSolver.Solve(new ONSecondOrder(), new() { N = 2 });
        Assert.Equal(0.04758796, solution.Eta.Value, 1e-8);
        Assert.Equal(0.66659661, solution.Nu.Value, 1e-8);
        Assert.Equal(0.78515695, solution.Omega.Value, 1e-8);
        Assert.All(solution.Eigenvalues, value => Assert.InRange(value.Re.Error, 1e-16, 1e-6));
        Assert.Equal(5, solution.Eigenvalues.Count);
    }

    [Fact]
    public void It_reaches_25_digits()
    {
        var nu = FixedPointSolver
            .Solve(new ONLocalPotential(), new() { Precision = Precision.Extended, Tolerance = 1e-25 })
            .Nu;
        Assert.InRange(
            Math.Abs((double)(nu.Digits - DoubleDouble.Parse("0.6495617738806480176142997240158283"))),
            0,
            1e-25
        );
    }

    [Fact]
    public void What_needs_more_than_the_core_is_refused()
    {
        SolveOptions[] beyond =
        [
            new() { Rank = 1 },
            new() { Dynamics = true },
            new() { Numerics = new() },
            new() { Point = 1 },
            new() { Eigenvalues = null },
        ];
        Assert.All(beyond, options =>
            Assert.Contains(
                "Solver.Solve",
                Assert.Throws<ArgumentException>(() => FixedPointSolver.Solve(new ONLocalPotential(), options)).Message,
                StringComparison.Ordinal
            )
        );
        Assert.Same(Regulator.Wetterich, Regulator.Parse(" Wetterich"));
        Assert.Throws<NotSupportedException>(() => Regulator.Parse("exp(-y)"));
    }
}
