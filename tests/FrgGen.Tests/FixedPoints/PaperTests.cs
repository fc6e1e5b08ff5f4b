namespace FrgGen.Tests.FixedPoints;

/// <summary>
/// The numbers behind the figures of arXiv:2404.18707, from Andrzej Chlebicki's repository andrze/fRGNumericalPrecision
/// (commit 14bd08e). On coarse grids they test the discretization itself, since they are far from converged.
/// </summary>
public class PaperTests
{
    [Theory]
    [InlineData("on-lpa", 1, 3.5, 17, 3, 0, 1.5403430936, -0.6629407015)]
    [InlineData("on-lpa", 2, 2, 24, 5, 0, 1.4120089780, -0.6712211424)]
    [InlineData("on-lpa", 3, 3.5, 42, 7, 0, 1.3138478532, -0.6998373221)]
    [InlineData("on-de2", 1, 3.5, 17, 5, 0.0451238259, 1.5928578356, -0.8493391561)]
    [InlineData("on-de2", 2, 2, 10, 3, 0.0475527439, 1.5006174102, -0.7932635428)]
    [InlineData("on-de2", 2, 2, 30, 7, 0.0475879637, 1.5001576107, -0.7851574917)]
    [InlineData("on-de2", 2, 3.5, 17, 3, 0.0475549056, 1.5006137189, -0.7937848522)]
    [InlineData("on-de2", 2, 3.5, 34, 7, 0.0475879656, 1.5001576500, -0.7851565936)]
    [InlineData("on-de2", 3, 3.5, 27, 3, 0.0471843463, 1.4201203813, -0.7460943515)]
    public void The_discretization_is_the_papers(
        string model,
        double n,
        double rhoMax,
        int intervals,
        int stencil,
        double eta,
        double e1,
        double e2
    )
    {
        var solution = Model.Solve(
            model,
            new()
            {
                N = n,
                Numerics = new()
                {
                    RhoMax = rhoMax,
                    Intervals = intervals,
                    Stencil = stencil,
                },
            }
        );
        Assert.Equal(eta, solution.Eta.Value, 1e-7);
        Assert.Equal(e1, solution.Eigenvalues[0].Re.Value, 1e-7);
        Assert.Equal(e2, solution.Eigenvalues[1].Re.Value, 1e-7);

        // The error of a manual run covers its distance from the converged value. It adds up parts that can cancel in
        // that distance.
        var converged = Model.Solve(model, new() { N = n, Tolerance = 1e-11 });
        Assert.InRange(solution.Omega.Error / Math.Abs(solution.Omega.Value - converged.Omega.Value), 0.999, 100);
        Assert.Equal(
            rhoMax == 2,
            solution.Warnings.Any(warning => warning.Contains("short", StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData(
        "on-lpa",
        1,
        new[] { 1.539499460, -0.655745939, -3.180006513, -5.912230572, -8.796092628, -11.798086926, -14.896050914 },
        new[] { 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0 }
    )]
    [InlineData(
        "on-de2",
        2,
        new[] { 1.500157653, -0.785156952, -1.847943744, -1.847943744, -3.611384165, -3.611384165, -3.872616112 },
        new[] { 0.0, 0.0, 0.095620608, -0.095620608, 0.420370995, -0.420370995, 0.0 }
    )]
    public void The_spectrum_is_the_papers_by_every_route(string model, double n, double[] re, double[] im)
    {
        var options = new SolveOptions
        {
            N = n,
            Eigenvalues = 7,
            Numerics = new(),
        };
        SolveOptions[] routes =
        [
            options,
            options with
            {
                Eigenvalues = null,
            },
            options with
            {
                Numerics = new() { JacobianPoints = 7, Epsilon = 3e-5 },
            },
            options with
            {
                Precision = Precision.Extended,
            },
        ];
        Assert.All(routes, route => Assert.All(Model.Solve(model, route).Eigenvalues.Take(7), (value, i) =>
            {
                Assert.Equal(re[i], value.Re.Value, 1e-7);
                Assert.Equal(im[i], value.Im.Value, 1e-7);
            }));
    }
}
