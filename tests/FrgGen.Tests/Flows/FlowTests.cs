namespace FrgGen.Tests.Flows;

/// <summary>Flows in RG time. The reference values are from a separate implementation in explicit components.</summary>
public class FlowTests
{
    private static readonly SolveOptions Wetterich = new()
    {
        N = 2,
        Regulator = Regulator.Wetterich,
        Alpha = 2,
    };
    private static readonly FlowOptions Reference = new()
    {
        Coupling = 0.1,
        Kappa = 6,
        Until = 2,
        At = [0.5, 1, 2],
    };

    [Theory]
    [InlineData(1e-8, false)]
    [InlineData(1e-4, false)]
    [InlineData(1e-8, true)]
    public void The_reference_trajectory_lies_within_the_errors(double tolerance, bool papersGrid)
    {
        const double Uncertainty = 2e-9;
        (double Eta, double V0)[] known =
        [
            (0.046261903, -0.591313446),
            (0.056690323, -0.683283385),
            (0.129490968, -1.244317704),
        ];
        var options = Wetterich with { Tolerance = tolerance, Numerics = papersGrid ? new Numerics() : null };
        var result = Solver.Flow(Model.Named("on-de2"), Reference, options);
        Assert.Equal([0.5, 1, 2], result.Rows.Select(row => row.Time));
        Assert.True(result.MeetsTolerance || papersGrid);
        Assert.All(result.Rows.Zip(known), pair =>
        {
            Assert.Equal(
                pair.Second.Eta,
                pair.First.Eta.Value,
                Math.Min(pair.First.Eta.Error + Uncertainty, Math.Max(tolerance, 1e-6))
            );
            Assert.Equal(
                pair.Second.V0,
                pair.First.V0.Value,
                Math.Min(pair.First.V0.Error + Uncertainty, Math.Max(tolerance, 1e-6))
            );
        });
    }

    [Theory]
    [InlineData("on-de2", 2, 0.1)]
    [InlineData("on-de2", 2, 0.01)]
    [InlineData("on-de2", -2, 0.1)]
    [InlineData("on-lpa-prime", 3, 0.05)]
    public void The_critical_flow_has_the_exponents_of_the_fixed_point(string model, double n, double coupling)
    {
        var options = new SolveOptions { N = n, Tolerance = 1e-7 };
        var (flow, point) = (
            Solver.FindCriticalFlow(Model.Named(model), coupling, options),
            Model.Solve(model, options)
        );
        Assert.Equal(point.Eta.Value, flow.Eta.Value, Math.Min(1e-5, flow.Eta.Error + point.Eta.Error));
        Assert.Equal(point.Nu.Value, flow.Nu.Value, Math.Min(1e-4, flow.Nu.Error + point.Nu.Error));
        Assert.InRange(flow.Flows, 2, 14);
    }

    [Fact]
    public void Above_four_dimensions_the_critical_flow_is_Gaussian() =>
        Assert.Equal(
            0.5,
            Solver.FindCriticalFlow(Model.Named("on-lpa"), 0.1, new() { Dimension = 4.5 }).Nu.Value,
            1e-5
        );

    [Theory]
    [InlineData("ising-de2", 1)]
    [InlineData("on-lpa-prime", 3)]
    public void The_mass_and_the_magnetization_scale(string name, double n)
    {
        var (model, options) = (Model.Named(name), new SolveOptions { N = n, Tolerance = 1e-6 });
        var point = Solver.Solve(model, options);
        var critical = Solver.FindCriticalFlow(model, 0.1, options with { Tolerance = 1e-8 }).Kappa.Value;
        FlowResult Flow(double distance) =>
            Solver.Flow(model, new() { Coupling = 0.1, Kappa = critical + distance }, options);
        static double Power(ValueWithError? far, ValueWithError? near) =>
            Math.Log10(far!.Value.Value / near!.Value.Value);

        Assert.Equal(1, Power(Flow(-1e-4).Mass, Flow(-1e-5).Mass) / point.Nu.Value, 0.01);
        var beta = point.Nu.Value * (1 + point.Eta.Value) / 2;
        Assert.Equal(1, Power(Flow(1e-4).Magnetization, Flow(1e-5).Magnetization) / beta, 0.01);
    }

    [Fact]
    public void At_large_N_the_critical_point_and_both_phases_are_those_of_the_spherical_model()
    {
        var model = Model.Named("on-lpa");
        double Departure(double n) =>
            (Solver.FindCriticalFlow(model, 0.3 / n, new() { N = n }).Kappa.Value / (4 * n / 3)) - 1;
        var (far, near) = (Departure(100), Departure(1000));
        Assert.InRange(Math.Abs(near), 0, 1e-3);
        Assert.InRange(Math.Abs(near), 0, Math.Abs(far) / 5);

        // There M² = 2 (κ − κc), and the mass follows from κc − κ = πNm − m²/u to first order in m.
        const double N = 10_000;
        const double Critical = 4 * N / 3;
        FlowResult Flow(double kappa) =>
            Solver.Flow(model, new() { Coupling = 0.3 / N, Kappa = kappa }, new() { N = N, Tolerance = 1e-6 });
        Assert.Equal(1, Flow(1.2 * Critical).Magnetization!.Value.Value / Math.Sqrt(0.4 * Critical), 1e-3);
        var mass = Flow(0.98 * Critical).Mass!.Value.Value;
        Assert.Equal(1, Math.PI * N * mass / (0.02 * Critical), 0.03);
    }

    [Fact]
    public void Far_from_three_dimensions_both_phases_are_those_of_the_spherical_model()
    {
        const double N = 1000;
        FlowResult Flow(double d, double coupling, double kappa) =>
            Solver.Flow(
                Model.Named("on-lpa"),
                new() { Coupling = coupling, Kappa = kappa },
                new()
                {
                    N = N,
                    Dimension = d,
                    Tolerance = 1e-6,
                }
            );

        // In d = 6 the minimum runs outward like e^(4t), and κc = 4N/(d (d − 2)).
        Assert.Equal(1, Flow(6, 5e-4, 600).Magnetization!.Value.Value / Math.Sqrt(2 * (600 - (N / 6))), 1e-3);

        // In d = 1.5 the flow enters through the end of the grid. The mass solves the gap equation
        // m² = u (4N/d) ∫ k^(d+1)/(k² + m²)² dk, over k from 0 to 1.
        var square = Math.Pow(Flow(1.5, 1e-4, 0).Mass!.Value.Value, 2);
        var loop = MathNet.Numerics.Integrate.OnClosedInterval(
            k => Math.Pow(k, 2.5) / Math.Pow((k * k) + square, 2),
            0,
            1
        );
        Assert.Equal(1, 1e-4 * 4 * N / 1.5 * loop / square, 3e-3);
    }

    [Fact]
    public void A_magnetization_that_is_cut_short_is_within_its_error_of_a_later_one()
    {
        // The extrapolated value pauses near t = 2.7, more than a percent from its limit.
        var options = Wetterich with { Tolerance = 1e-5 };
        ValueWithError At(double? until) =>
            Solver
                .Flow(Model.Named("on-de2"), Reference with { Until = until, At = null }, options)
                .Magnetization!.Value;
        var (early, late) = (At(2.7), At(null));
        Assert.InRange(Math.Abs(early.Value - late.Value), 0.01, early.Error);
        Assert.InRange(late.Error, 0, 0.01 * late.Value);
    }

    [Fact]
    public void No_row_lies_past_the_pole()
    {
        var flow = new FlowOptions
        {
            Coupling = 0.1,
            Kappa = 4.5,
            At = [1, 2, 5],
        };
        var result = Solver.Flow(
            Model.Named("on-de2"),
            flow,
            new()
            {
                N = 2,
                RhoEta = 1,
                Tolerance = 1e-5,
            }
        );
        Assert.Equal([1, 2], result.Rows.Select(row => row.Time));
        Assert.Equal(Phase.Ordered, result.Phase);
        Assert.Contains(result.Warnings, warning => warning.Contains("no later rows", StringComparison.Ordinal));
    }

    [Fact]
    public void A_saved_fixed_point_stays_put_and_needs_its_own_normalization()
    {
        var point = Model.Solve("on-de2", new() { N = 2, RhoEta = 1 });
        var options = point.Options with { Start = point.FixedPoint, Tolerance = 1e-6 };
        var result = Solver.Flow(Model.Named("on-de2"), new() { Until = 1 }, options);
        Assert.Equal(Phase.Undecided, result.Phase);
        Assert.All(result.Rows, row => Assert.Equal(point.Eta.Value, row.Eta.Value, 1e-6));
        Assert.Throws<ArgumentException>(() => Solver.Flow(Model.Named("on-de2"), new(), options with { RhoEta = 0 }));
    }

    [Fact]
    public void Equal_models_have_equal_flows()
    {
        var (flow, options) = (new FlowOptions { Coupling = 0.1, Kappa = 1.5 }, new SolveOptions { Tolerance = 1e-6 });
        double Mass(string model) => Solver.Flow(Model.Named(model), flow, options).Mass!.Value.Value;
        Assert.Equal(Mass("ising-de2"), Mass("z-and-y"), 1e-6);

        // A constraint, which the stepper solves at every stage, changes nothing either.
        flow = flow with { Kappa = 1, Until = 1, At = [1] };
        double Origin(string model) => Solver.Flow(Model.Named(model), flow, options).Rows[0].V0.Value;
        Assert.Equal(Origin("wilson-polchinski"), Origin("constrained"), 1e-6);
    }

    [Fact]
    public void Fourth_order_has_the_mass_of_one_loop_at_weak_coupling()
    {
        // m² = m₀² + (3u/2) 4 ∫ q² [1/(q² + m₀²) − 1/(q² + m₀² + r)] dq, up to terms of order u².
        const double BareMass = 0.1;
        var loop =
            6
            * MathNet.Numerics.Integrate.OnClosedInterval(
                q => (q * q / ((q * q) + BareMass)) - (q * q / ((q * q) + BareMass + Math.Exp(-q * q))),
                0,
                7
            );
        static double Shift(double coupling)
        {
            var flow = Solver.Flow(
                Model.Named("ising-de4-strict"),
                new() { Coupling = coupling, Kappa = -BareMass / coupling },
                new() { Tolerance = 1e-8 }
            );
            return (Math.Pow(flow.Mass!.Value.Value, 2) - BareMass) / coupling;
        }

        Assert.Equal(loop, (2 * Shift(1e-4)) - Shift(2e-4), 1e-4);
    }

    [Fact]
    public void A_cancelled_flow_keeps_its_rows()
    {
        using var cancellation = new CancellationTokenSource();
        var progress = new ProgressRelay(report =>
        {
            if (report.Fraction > 0.3)
            {
                cancellation.Cancel();
            }
        });
        var interrupted = Assert.Throws<FlowInterruptedException>(() =>
            Solver.Flow(Model.Named("on-de2"), Reference, Wetterich, progress, cancellation.Token)
        );
        Assert.Equal(0.046261903, Assert.Single(interrupted.Partial.Rows).Eta.Value, 1e-7);
    }
}
