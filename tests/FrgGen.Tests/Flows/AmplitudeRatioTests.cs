using MathNet.Numerics.RootFinding;

namespace FrgGen.Tests.Flows;

/// <summary>The equation of state over both phases, against a separate implementation, exact limits and a second route.</summary>
public class AmplitudeRatioTests
{
    private static readonly Lazy<EquationOfStateResult> LargeN = new(() =>
        Solver.FindEquationOfState(Model.Named("on-lpa"), new() { N = 1000, Tolerance = 1e-6 })
    );

    /// <summary>The values are from a separate implementation with Chebyshev points. Their uncertainty is relative.</summary>
    [Theory]
    [InlineData("ising-de2", 1, 1, 2e-3, new[] { 1.6315, 7.6930, 0.33271, 4.672, 1.930, double.NaN })]
    [InlineData("on-lpa", 2, 0, 5e-4, new[] { 1.33597, 8.02552, 0.304957, double.NaN, double.NaN, 0.304957 })]
    [InlineData("on-de2", 4, 1, 1e-3, new[] { 1.0722, 7.2451, 0.41964, double.NaN, double.NaN, 0.47186 })]
    public void The_ratios_are_those_of_the_reference(
        string model,
        double n,
        double rhoEta,
        double uncertainty,
        double[] known
    )
    {
        var options = new SolveOptions
        {
            N = n,
            Regulator = Regulator.Exponential,
            RhoEta = rhoEta,
            Tolerance = 1e-6,
        };
        var result = Solver.FindEquationOfState(Model.Named(model), options);
        string[] names = ["R_chi", "R4", "Qc", "U2", "U_xi", "R_Y"];
        Assert.All(names.Zip(known), pair =>
            Assert.Equal(
                pair.Second,
                result.Ratios[pair.First]?.Value ?? double.NaN,
                double.IsNaN(pair.Second) ? 0 : uncertainty * pair.Second
            )
        );

        // g₄ comes from a flow of its own.
        var (r4, qc) = (result.Ratios["R4"]!.Value, result.Ratios["Qc"]!.Value);
        Assert.Equal(
            result.G4.Value,
            r4.Value / qc.Value,
            Math.Min(3e-3, result.G4.Value * ((r4.Error / r4.Value) + (qc.Error / qc.Value)))
        );
    }

    [Fact]
    public void At_large_N_the_scaling_function_is_that_of_the_spherical_model()
    {
        var points = LargeN.Value.Scaling.Where(point => Math.Abs(point.Z) <= 5).ToList();
        Assert.Equal(101, points.Count);
        Assert.All(points, point =>
        {
            // f (f² + z)² = 1, with β = 1/2 and δ = 5.
            var f = Brent.FindRoot(
                own => (own * Math.Pow((own * own) + point.Z, 2)) - 1,
                Math.Sqrt(Math.Max(0, -point.Z)),
                4,
                1e-12
            );
            var slope = -2 * f / ((5 * f * f) + point.Z);
            Assert.Equal(1, point.Magnetization.Value / f, 0.01);
            Assert.Equal(1, point.Susceptibility.Value / ((f - (2 * point.Z * slope)) / 5), 0.01);
        });
        Assert.Equal(1, LargeN.Value.Ratios["R_chi"]!.Value.Value, 3e-3);
    }

    [Theory]
    [InlineData("on-lpa", 1000)]
    [InlineData("ising-de2", 1)]
    public void At_large_z_the_scaling_function_follows_from_g4_and_r6(string model, double n)
    {
        var options = new SolveOptions
        {
            N = n,
            RhoEta = model == "on-lpa" ? 0 : 1,
            Tolerance = 1e-6,
        };
        var result = Solver.FindEquationOfState(Model.Named(model), options);

        // In a flow the normalization point moves with the minimum. That changes ν by 3e-5 from the ν of a solve.
        var critical = Solver.FindCriticalFlow(Model.Named(model), 0.1 / n, options);
        var (nu, eta) = (critical.Nu.Value, critical.Eta.Value);
        var (beta, gamma) = (nu * (1 + eta) / 2, nu * (2 - eta));
        var (z, f, _) = result.Scaling[^1];

        // With x the variable of F, the field is F(x) and the magnetization x, in units that R4 = g₄ Qc and R_chi relate to ours.
        var unit = Math.Sqrt(result.G4.Value * result.Ratios["Qc"]!.Value.Value);
        var x = unit * f.Value / Math.Pow(z, beta);
        var field = unit * result.Ratios["R_chi"]!.Value.Value / Math.Pow(z, beta + gamma);
        Assert.InRange(x, 0.003, 0.2);
        Assert.Equal(1, (x + (Math.Pow(x, 3) / 6) + (result.R6.Value * Math.Pow(x, 5) / 120)) / field, 2e-5);
    }

    /// <summary>The units of t and H come from flows alone: from the magnetization below the transition, and in a field at it.</summary>
    [Theory]
    [InlineData("on-lpa", 1000, 3e-4)]
    [InlineData("ising-de2", 1, 0.1)]
    public void Flows_in_a_field_collapse_onto_the_scaling_function(string name, double n, double coupling)
    {
        var (model, options) = (
            Model.Named(name),
            new SolveOptions
            {
                N = n,
                RhoEta = name == "on-lpa" ? 0 : 1,
                Tolerance = 1e-5,
            }
        );
        var critical = Solver.FindCriticalFlow(model, coupling, options with { Tolerance = 1e-9 }).Kappa.Value;
        var point = Solver.Solve(model, options);
        var (beta, delta) = (point.Nu.Value * (1 + point.Eta.Value) / 2, (5 - point.Eta.Value) / (1 + point.Eta.Value));
        var distance = 1e-4 * critical;
        FlowResult Flow(double t, double? field) =>
            Solver.Flow(
                model,
                new()
                {
                    Coupling = coupling,
                    Kappa = critical - (t * distance),
                    Field = field,
                },
                options
            );
        var (unitOfM, trial) = (Flow(-1, null).Magnetization!.Value.Value, 1e-8);
        var unitOfH = trial * Math.Pow(unitOfM / Flow(0, trial).Magnetization!.Value.Value, delta);

        var scaling = Solver
            .FindEquationOfState(model, options)
            .Scaling.Where(entry => entry.Z is -3 or -1 or 1 or 3)
            .ToList();
        Assert.Equal(4, scaling.Count);
        Assert.All(scaling, entry =>
        {
            var state = Flow(entry.Z, unitOfH);
            Assert.Equal(1, state.Magnetization!.Value.Value / unitOfM / entry.Magnetization.Value, 0.01);
            Assert.Equal(1, state.Susceptibility!.Value.Value * unitOfH / unitOfM / entry.Susceptibility.Value, 0.01);
        });
    }

    /// <summary>To first order in ε, A₊/A₋ = 2^α (1 + ε) N/4, with α = (4 − N) ε/(2N + 16).</summary>
    [Theory]
    [InlineData("ising-de2", 1)]
    [InlineData("on-de2", 3)]
    public void Near_four_dimensions_the_specific_heat_has_the_ratio_of_one_loop(string model, double n)
    {
        const double Epsilon = 0.05;
        var result = Solver.FindEquationOfState(
            Model.Named(model),
            new()
            {
                N = n,
                Dimension = 4 - Epsilon,
                Tolerance = 1e-6,
            }
        );
        var known = Math.Pow(2, (4 - n) * Epsilon / ((2 * n) + 16)) * (1 + Epsilon) * n / 4;
        Assert.Equal(1, result.Ratios["U0"]!.Value.Value / known, 3 * Epsilon * Epsilon);
    }

    [Theory]
    [InlineData("on-lpa", 0, "R_chi", "N < 1")]
    [InlineData("on-de2-strict", 2, "R_Y", "strict vertex products")]
    public void A_ratio_that_the_model_lacks_is_null_with_its_reason(
        string model,
        double n,
        string ratio,
        string reason
    )
    {
        var result = Solver.FindEquationOfState(Model.Named(model), new() { N = n, Tolerance = 1e-5 });
        Assert.Null(result.Ratios[ratio]);
        Assert.Contains(
            reason,
            Assert.Single(result.Remarks, remark => remark.Code == "no-ratio").Message,
            StringComparison.Ordinal
        );
    }
}
