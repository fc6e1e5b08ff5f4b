using CsCheck;
using FrgGen.Testing;

namespace FrgGen.Tests.Flows;

/// <summary>Flows at seeded settings, against the fixed-point solver and against exact limits.</summary>
public class FlowPropertyTests
{
    private static readonly Gen<string> LocalModels = Gen.OneOfConst("on-lpa", "on-lpa-prime");

    private static readonly Gen<SolveOptions> Settings = Gen.Select(
        Gen.OneOfConst(Regulator.Exponential, Regulator.Wetterich, Regulator.Theta(2), Regulator.Theta(4)),
        Between(0.7, 1.5),
        Between(2.6, 3.5),
        (regulator, alpha, d) =>
            new SolveOptions
            {
                Regulator = regulator,
                Alpha = alpha * regulator.AlphaUnit,
                Dimension = d,
                Tolerance = 1e-5,
            }
    );

    [Fact]
    public void The_critical_flow_has_the_exponents_that_solve_finds() =>
        Gen.Select(LocalModels, Settings, Between(0, 8), Between(0.01, 0.05))
            .Check(6, drawn =>
            {
                var (model, options) = (drawn.Item1, drawn.Item2 with { N = drawn.Item3 });
                var flow = Solver.FindCriticalFlow(Model.Named(model), drawn.Item4 / (drawn.Item3 + 2), options);
                var point = Model.Solve(model, options with { Tolerance = 1e-9 });
                Assert.Equal(point.Eta.Value, flow.Eta.Value, Math.Min(1e-4, flow.Eta.Error + point.Eta.Error));
                Assert.Equal(point.Nu.Value, flow.Nu.Value, Math.Min(1e-3, flow.Nu.Error + point.Nu.Error));
            });

    /// <summary>At N = −2 the loops cancel at the origin, so that m² = −uκ at every scale.</summary>
    [Fact]
    public void At_N_of_minus_two_the_mass_is_the_bare_one() =>
        Gen.Select(LocalModels, Settings, Between(0.01, 0.1), Between(-3, -0.3))
            .Check(8, drawn => AssertBareMass(drawn.Item1, drawn.Item2, drawn.Item3, drawn.Item4));

    [Theory]
    [InlineData("on-lpa")]
    [InlineData("on-de2")]
    public void A_mass_that_never_changes_has_settled(string model) => AssertBareMass(model, new(), 0.1, -1);

    /// <summary>
    /// With Litim's regulator κc = 4N/(d (d − 2)). Above it M² = 2 (κ − κc), and below it the mass solves the gap
    /// equation m²/u + κ = (4N/d) ∫ k^(d+1)/(k² + m²)² dk, over k from 0 to 1. The corrections are of order 1/N.
    /// </summary>
    [Fact]
    public void At_large_N_both_phases_are_those_of_the_spherical_model() =>
        Gen.Select(Between(2.6, 3.8), Between(0.1, 0.4), Between(0.2, 0.7))
            .Check(4, drawn =>
            {
                const double N = 10_000;
                var (d, depth, distance) = drawn;
                var critical = 4 * N / (d * (d - 2));
                var coupling = depth / critical;
                FlowResult Flow(double kappa) =>
                    Solver.Flow(
                        Model.Named("on-lpa"),
                        new() { Coupling = coupling, Kappa = kappa },
                        new()
                        {
                            N = N,
                            Dimension = d,
                            Tolerance = 1e-5,
                        }
                    );

                var magnetization = Flow((1 + distance) * critical).Magnetization!.Value.Value;
                Assert.Equal(1, magnetization / Math.Sqrt(2 * distance * critical), 10 / N);

                var square = Math.Pow(Flow((1 - distance) * critical).Mass!.Value.Value, 2);
                var loop = MathNet.Numerics.Integrate.OnClosedInterval(
                    k => Math.Pow(k, d + 1) / Math.Pow((k * k) + square, 2),
                    0,
                    1
                );
                Assert.Equal(1 - distance, ((4 * N / d * loop) - (square / coupling)) / critical, 10 / N);
            });

    /// <summary>Evenly spread. CsCheck's own doubles favour round numbers.</summary>
    private static Gen<double> Between(double from, double to) =>
        Gen.Int[0, 1000].Select(step => from + ((to - from) * step / 1000));

    private static void AssertBareMass(string model, SolveOptions options, double coupling, double kappa)
    {
        var result = Solver.Flow(
            Model.Named(model),
            new() { Coupling = coupling, Kappa = kappa },
            options with
            {
                N = -2,
            }
        );
        var mass = result.Mass!.Value;
        Assert.Equal(Math.Sqrt(-coupling * kappa), mass.Value, Math.Min(mass.Error, options.Tolerance));
    }
}
