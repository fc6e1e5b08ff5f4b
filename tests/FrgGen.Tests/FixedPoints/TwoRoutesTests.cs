using CsCheck;
using FrgGen.DeclaredModels;
using FrgGen.Testing;

namespace FrgGen.Tests.FixedPoints;

/// <summary>Properties of the list of fixed points that need no reference value, at seeded random settings.</summary>
public class TwoRoutesTests
{
    private static readonly Gen<SolveOptions> Settings = Gen.Select(
        Gen.OneOfConst(Regulator.Litim, Regulator.Exponential, Regulator.Wetterich, Regulator.Theta(3)),
        Gen.Int[50, 500],
        Gen.Int[280, 380],
        (regulator, alpha, d) =>
            new SolveOptions
            {
                Regulator = regulator,
                Alpha = alpha / 100.0,
                Dimension = d / 100.0,
            }
    );

    private static readonly Gen<(IFlowModel Model, SolveOptions Options)> Problems = Gen.OneOf(
        Settings.Select(options => ((IFlowModel)new Cubic(), options)),
        Settings.Select(options => ((IFlowModel)new Hypercubic(), options)),
        Gen.Select(Settings, Gen.Int[30, 80], (options, n) =>
            ((IFlowModel)new CoupledVectors(), options with { N = n / 10.0 })
        )
    );

    [Fact]
    public void A_scan_from_four_dimensions_ends_at_the_listed_points() => Problems.Check(8, problem =>
        {
            var (model, options) = problem;
            var listed = Leading(model, options);
            var scanned = Enumerable
                .Range(1, listed.Count)
                .Select(point =>
                    Solver.Scan(model, new("d", 3.9, options.Dimension, 4), options with { Point = point })
                )
                .Select(scan => scan.Rows[^1].Solution!.Eigenvalues[0].Re.Value);
            Assert.Equal(3, listed.Count);
            Assert.All(listed.Zip(scanned.Order()), pair => Assert.Equal(pair.First, pair.Second, 1e-7));
        });

    [Fact]
    public void Neighbouring_settings_have_neighbouring_points() => Problems.Check(10, problem =>
        {
            var (model, options) = problem;
            var here = Leading(model, options);
            SolveOptions[] neighbours =
            [
                options with
                {
                    Alpha = 1.03 * options.Alpha,
                },
                options with
                {
                    Dimension = options.Dimension + 0.01,
                },
                options with
                {
                    N = model is CoupledVectors ? options.N + 0.05 : 1,
                },
            ];
            foreach (var there in neighbours.Select(neighbour => Leading(model, neighbour)))
            {
                Assert.Equal(here.Count, there.Count);
                Assert.All(here.Zip(there), pair => Assert.Equal(pair.First, pair.Second, 0.02));
            }
        });

    /// <summary>The second mass of O(N) × Z2 has rank 2 in O(N + 1), and its quartic anisotropies ranks 2 and 4.</summary>
    [Fact]
    public void The_isotropic_point_has_the_exponents_of_its_ON_model_and_of_its_ranks() =>
        Gen.Select(Settings, Gen.Int[15, 60])
            .Check(5, setting =>
            {
                var options = setting.Item1 with { N = setting.Item2 / 10.0 };
                var points = Solver.FindFixedPoints(new Bicritical(), options).Points;
                var isotropic = Assert.Single(points, point => point.IsIsotropic).Solution;
                foreach (var rank in (int[])[2, 4])
                {
                    var vector = Solver.Solve(new RankedPotential(), options with { N = options.N + 1, Rank = rank });
                    Assert.Equal(vector.Nu.Value, isotropic.Nu.Value, 3e-8);
                    Assert.Contains(isotropic.Eigenvalues, value =>
                        Math.Abs(value.Re.Value - vector.Sector!.Y.Value) < 1e-7
                    );
                }
            });

    /// <summary>
    /// With n components, 1/ν = 2 − cε and e₂ = yε. The isotropic point has c = (n + 2)/(n + 8) and y = (n − 4)/(n + 8),
    /// the cubic one c = 2(n − 1)/3n and y = (4 − n)/3n, and Ising's c = y = 1/3.
    /// </summary>
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Cubic_models_have_their_exponents_of_first_order_in_epsilon(int n)
    {
        const double Epsilon = 0.004;
        IFlowModel[] models = [new Tetragonal(), new Cubic(), new Hypercubic()];
        (double C, double Y)[] expected =
        [
            ((n + 2.0) / (n + 8), (n - 4.0) / (n + 8)),
            (2.0 * (n - 1) / (3 * n), (4.0 - n) / (3 * n)),
            (1.0 / 3, 1.0 / 3),
        ];
        var list = Solver.FindFixedPoints(models[n - 2], new() { Dimension = 4 - Epsilon });
        var found = list
            .Points.Select(point => point.Solution)
            .Select(point => (C: (2 - (1 / point.Nu.Value)) / Epsilon, Y: point.Eigenvalues[1].Re.Value / Epsilon));
        Assert.Equal((true, 3), (list.IsComplete, list.Points.Count));
        Assert.All(expected.Order().Zip(found.Order()), pair =>
        {
            Assert.Equal(pair.First.C, pair.Second.C, Epsilon);
            Assert.Equal(pair.First.Y, pair.Second.Y, Epsilon);
        });
    }

    /// <summary>The chiral and the isotropic point are spherical models, and the antichiral one has a free mass.</summary>
    [Fact]
    public void The_chiral_model_has_its_limit_at_large_N() => Settings.Check(4, options =>
        {
            var d = Math.Max(3.1, options.Dimension.High);
            var points = Solver.FindFixedPoints(new Chiral(), options with { N = 3000, Dimension = d }).Points;
            Assert.Equal([true, false, false], points.Select(point => point.IsStable));
            Assert.Equal(1 / (d - 2), points[0].Solution.Nu.Value, 2e-3);
            Assert.Equal(4 - d, points[0].Solution.Omega.Value, 5e-3);
            Assert.Equal(1 / (d - 2), points.Single(point => point.IsIsotropic).Solution.Nu.Value, 2e-3);
            Assert.Equal(0.5, points.Skip(1).Single(point => !point.IsIsotropic).Solution.Nu.Value, 2e-3);
        });

    [Fact]
    public void Minus_two_components_in_all_have_the_Gaussian_nu() => Settings.Check(4, options =>
        {
            var points = Solver.FindFixedPoints(new Chiral(), options with { N = -1 }).Points;
            Assert.Equal(0.5, points.Single(point => point.IsIsotropic).Solution.Nu.Value, 1e-8);
        });

    /// <summary>The leading eigenvalues of a complete list, in ascending order.</summary>
    private static List<double> Leading(IFlowModel model, SolveOptions options)
    {
        var list = Solver.FindFixedPoints(model, options);
        Assert.True(list.IsComplete);
        return [.. list.Points.Select(point => point.Solution.Eigenvalues[0].Re.Value).Order()];
    }
}

[Ansatz(Symmetry.ON, Name = "ranked-potential"), Potential("U"), Term("1/2 * (d_m phi_a)^2"), Ranks]
internal sealed partial class RankedPotential;
