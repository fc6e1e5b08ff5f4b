using FrgGen.FixedPoints;
using FrgGen.FlowEquation;
using FrgGen.Mathematics;

namespace FrgGen.Tests.FlowEquation;

public class JacobianTests
{
    /// <summary>
    /// In extended precision a difference is good to twenty digits, so the smallest wrong term would show.
    /// </summary>
    [Theory]
    [InlineData("on-lpa", GridKind.Uniform)]
    [InlineData("on-lpa-prime", GridKind.Uniform)]
    [InlineData("uniform-z-and-y", GridKind.Chebyshev)]
    [InlineData("on-de2", GridKind.Uniform)]
    [InlineData("on-de2", GridKind.Chebyshev)]
    [InlineData("negative-y", GridKind.Uniform)]
    [InlineData("ising-de4", GridKind.Uniform)]
    [InlineData("on-de4-strict", GridKind.Chebyshev)]
    [InlineData("ising-de6-strict", GridKind.Chebyshev)]
    [InlineData("written-lpa-prime", GridKind.Uniform)]
    [InlineData("wilson-polchinski", GridKind.Chebyshev)]
    public void The_analytic_stability_matrix_equals_differences(string model, GridKind kind)
    {
        var known = Model.Solve(model, new() { Tolerance = 1e-4 });
        var (problem, automatic) = Model.Behind(known);
        var resolution = new Resolution(
            kind,
            2 * known.Rho0!.Value.Value,
            9,
            automatic.Loop with
            {
                Nodes = Math.Min(automatic.Loop.Nodes, 12),
            }
        );
        var run = GridSolver.Solve(
            problem,
            resolution,
            Precision.Extended,
            known.FixedPoint,
            new SpectrumRequest(3, 3)
        );
        var system = new FlowSystem<DoubleDouble>(
            problem,
            new Discretization<DoubleDouble>(problem, resolution),
            resolution.Loop
        );
        var x = system.Grid.Unknowns(run.Profile, problem.Model);
        Assert.Null(system.Residual(x, new DoubleDouble[x.Length], withPartials: true));

        var stability = new StabilityMatrix<DoubleDouble>(system);
        var analytic = stability.Analytic();
        var size = analytic.Max(Real.Abs);
        Assert.InRange(analytic.Zip(stability.Differences(x, 3, 1e-14), Real.Distance).Max(), 0, 1e-15 * size);

        // The banded route, which never forms the matrix, has its eigenvalues.
        var whole = WholeSpectrum<DoubleDouble>.Of(system.Grid.Backend, analytic, stability.Free.Length, default);
        Assert.All(run.Modes, mode => Assert.InRange(whole.Min(mode.Value.DistanceTo), 0, 1e-18));
    }

    [Fact]
    public void An_eigenfunction_is_one()
    {
        // At large N the relevant direction moves ρ₀, so its eigenfunction is V′.
        var solution = Model.Solve("on-lpa", new() { N = 10_000, Eigenfunctions = true });
        var (rho0, mode) = (solution.Rho0!.Value.Value, solution.Eigenfunctions[0].Re);
        double Ratio(double rho) =>
            mode.At("V", rho) * 2 / (solution.FixedPoint.At("V", rho + 1) - solution.FixedPoint.At("V", rho - 1));
        Assert.Equal(1, Ratio(0.2 * rho0) / Ratio(1.1 * rho0), 1e-3);
    }
}
