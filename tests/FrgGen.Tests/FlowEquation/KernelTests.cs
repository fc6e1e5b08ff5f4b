using FrgGen.FlowEquation;
using FrgGen.Mathematics;

namespace FrgGen.Tests.FlowEquation;

public class KernelTests
{
    /// <summary>Rows of the operators in section 3 and the appendix of arXiv:2404.18707.</summary>
    [Theory]
    [InlineData(3, 1, 0, "-3/2 2 -1/2")]
    [InlineData(3, 1, 2, "1/2 -2 3/2")]
    [InlineData(3, 2, 0, "1 -2 1")]
    [InlineData(5, 1, 1, "-1/4 -5/6 3/2 -1/2 1/12")]
    [InlineData(5, 2, 0, "35/12 -26/3 19/2 -14/3 11/12")]
    [InlineData(5, 2, 2, "-1/12 4/3 -5/2 4/3 -1/12")]
    [InlineData(7, 1, 0, "-49/20 6 -15/2 20/3 -15/4 6/5 -1/6")]
    [InlineData(7, 1, 3, "-1/60 3/20 -3/4 0 3/4 -3/20 1/60")]
    [InlineData(7, 1, 5, "-1/30 1/4 -5/6 5/3 -5/2 77/60 1/6")]
    [InlineData(7, 2, 2, "-13/180 19/15 -7/3 10/9 1/12 -1/15 1/90")]
    [InlineData(7, 2, 6, "137/180 -27/5 33/2 -254/9 117/4 -87/5 203/45")]
    [InlineData(9, 1, 1, "-1/8 -223/140 7/2 -7/2 35/12 -7/4 7/10 -1/6 1/56")]
    [InlineData(9, 1, 8, "1/8 -8/7 14/3 -56/5 35/2 -56/3 14 -8 761/280")]
    [InlineData(9, 2, 0, "29531/5040 -962/35 621/10 -4006/45 691/8 -282/5 2143/90 -206/35 363/560")]
    [InlineData(9, 2, 4, "-1/560 8/315 -1/5 8/5 -205/72 8/5 -1/5 8/315 -1/560")]
    public void The_generated_stencils_are_the_papers(int width, int order, int row, string weights)
    {
        var stencils = Backend<DoubleDouble>
            .For(0)
            .Create(
                new Stencils<DoubleDouble>(
                    Model.Named("on-lpa").Definition,
                    new Mesh<DoubleDouble>(GridKind.Uniform, width - 1, width - 1),
                    width,
                    2
                )
            );
        var expected = weights
            .Split(' ')
            .Select(text => text.Split('/').Select(DoubleDouble.Parse).Aggregate((a, b) => a / b));
        Assert.InRange(expected.Zip(stencils.Weights(row, order).ToArray(), Real.Distance).Max(), 0, 1e-29);
    }

    [Theory]
    [InlineData(7)]
    [InlineData(11)]
    [InlineData(13)]
    public void A_stencil_is_exact_on_polynomials_at_every_point(int width)
    {
        const int Points = 22,
            Stride = Points + Lanes.Widest,
            Orders = 6;
        var mesh = new Mesh<DoubleDouble>(GridKind.Uniform, 2, Points - 1);
        var rows = new DoubleDouble[(Orders + 1) * Stride];
        Array.ConvertAll(mesh.Points, rho => Real.Pow(rho, width - 1)).CopyTo(rows, 0);
        Backend<DoubleDouble>
            .For(0)
            .Create(new Stencils<DoubleDouble>(Model.Named("ising-de6-strict").Definition, mesh, width, Orders))
            .Differentiate(rows, Stride, Orders);
        for (int order = 1, factor = width - 1; order <= Orders; factor *= width - 1 - order++)
        {
            Assert.All(mesh.Points, (rho, i) =>
                Assert.InRange(
                    Real.Distance(factor * Real.Pow(rho, width - 1 - order), rows[(order * Stride) + i]),
                    0,
                    1e-15
                )
            );
        }
    }

    [Theory]
    [InlineData("on-de2", Precision.Double, 1e-11)]
    [InlineData("on-de2", Precision.Extended, 1e-26)]
    [InlineData("ising-de4", Precision.Double, 1e-9)]
    [InlineData("elementary", Precision.Double, 1e-11)]
    public void Every_vector_width_agrees(string model, Precision precision, double tolerance)
    {
        var known = Model.Solve(model);
        var options = new SolveOptions
        {
            Precision = precision,
            Start = known.FixedPoint,
            Numerics = new()
            {
                Rho0 = known.Rho0!.Value.Value,
                RhoMax = known.Numerics.RhoMax,
                Intervals = 36,
            },
        };
        var narrow = Model.Solve(model, options with { VectorBits = 128 });
        Model.AssertSameExponents(narrow, Model.Solve(model, options with { VectorBits = 256 }), tolerance);
        Model.AssertSameExponents(narrow, Model.Solve(model, options with { VectorBits = 512 }), tolerance);
    }

    [Fact]
    public void The_thread_count_changes_no_bit() =>
        Assert.Equal(
            Model.Solve("on-de4-strict", new() { N = 2, Threads = 1 }).Eigenvalues,
            Model.Solve("on-de4-strict", new() { N = 2, Threads = 3 }).Eigenvalues
        );

    [Theory]
    [InlineData("on-de2")]
    [InlineData("ising-de4")]
    public void An_evaluation_allocates_nothing(string model)
    {
        var known = Model.Solve(model, new() { Threads = 1, Numerics = new() });
        var (problem, resolution) = Model.Behind(known);
        var system = new FlowSystem<Real64>(problem, new Discretization<Real64>(problem, resolution), resolution.Loop);
        var x = system.Grid.Unknowns(known.FixedPoint, problem.Model);
        var residual = new Real64[x.Length];
        system.Residual(x, residual, withPartials: true);
        var before = GC.GetAllocatedBytesForCurrentThread();
        system.Residual(x, residual, withPartials: true);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }
}
