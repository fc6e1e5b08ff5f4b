namespace FrgGen.Tests.Flows;

/// <summary>Errors that a flow could share with the one beside it, so that their difference would hide them.</summary>
public class FlowErrorTests
{
    [Fact]
    public void The_rows_hold_the_error_of_steps_that_both_flows_take()
    {
        var options = new SolveOptions { Regulator = Regulator.Theta(3), Alpha = 0.6 };
        var flow = new FlowOptions
        {
            Coupling = 0.0075,
            Kappa = 2.46,
            Until = 1,
        };
        AssertHonest(1e-5, tolerance =>
            Solver.Flow(Model.Named("ising-de2-strict"), flow, options with { Tolerance = tolerance }).Rows
        );
    }

    [Fact]
    public void The_rows_follow_the_kink_in_eta_where_the_minimum_arrives_at_the_origin()
    {
        var flow = new FlowOptions
        {
            Coupling = 0.0225,
            Kappa = 2.38,
            Until = 1.5,
        };
        AssertHonest(1e-3, tolerance =>
            Solver.Flow(Model.Named("on-lpa-prime"), flow, new() { Alpha = 1.5, Tolerance = tolerance }).Rows
        );
    }

    [Fact]
    public void The_last_critical_rows_hold_the_moves_that_were_still_to_come()
    {
        var options = new SolveOptions { N = 20, Dimension = 3.3 };
        AssertHonest(1e-5, tolerance =>
            Solver.FindCriticalFlow(Model.Named("on-lpa"), 0.0013, options with { Tolerance = tolerance }).Rows
        );
    }

    /// <summary>Here the flow settles so fast that the twin's distance is all that is left of the error.</summary>
    [Fact]
    public void The_error_of_nu_holds_the_shift_by_the_twin()
    {
        var options = new SolveOptions { N = 2, Dimension = 2.4 };
        var flow = Solver.FindCriticalFlow(Model.Named("on-lpa"), 0.01, options);
        var point = Model.Solve("on-lpa", options with { Tolerance = 1e-10 });
        Assert.Equal(point.Nu.Value, flow.Nu.Value, Math.Min(1e-6, flow.Nu.Error));
    }

    /// <summary>Above α = 1, Litim's inverse propagator is least at y = 1, where it is 1 + V and has no node.</summary>
    [Fact]
    public void No_row_lies_past_a_pole_between_the_nodes()
    {
        var options = new SolveOptions
        {
            N = 4,
            Dimension = 3.6,
            Alpha = 1.8,
            Tolerance = 1e-5,
        };
        var result = Solver.Flow(
            Model.Named("on-lpa"),
            new()
            {
                Coupling = 0.03,
                Kappa = 5.2,
                Until = 4,
            },
            options
        );
        Assert.InRange(result.Rows.Min(row => row.V0.Value), -1, -0.8);
        Assert.Equal(result.Rows[^1].Time, result.End);
        Assert.Contains(result.Warnings, warning => warning.Contains("no later rows", StringComparison.Ordinal));
        Assert.InRange(result.Magnetization!.Value.Error, 0, 3e-3);
    }

    /// <summary>
    /// The first has a regulator with an edge, and needs nodes that grow with the digits as it nears the pole. In the
    /// second, Newton's method seems to converge at once, since the flow is almost linear. In the third, two grids that
    /// adapt on their own come out alike.
    /// </summary>
    [Theory]
    [InlineData("ising-de2-strict", 1, 3.605, 4, 0.448, 0.0221, 1.56, 2, 1e-4)]
    [InlineData("on-de2", 6.34, 3.97, 4, 0.281, 0.00793, 1.27, 3.8, 1e-5)]
    [InlineData("on-de2", 1, 2.237, 8, 0.125, 0.000194, 3.03, 3.5, 1e-5)]
    public void The_finer_flow_does_not_share_the_error_of_the_rows(
        string model,
        double n,
        double d,
        int power,
        double alpha,
        double coupling,
        double kappa,
        double until,
        double tolerance
    )
    {
        var options = new SolveOptions
        {
            N = n,
            Dimension = d,
            Regulator = Regulator.Theta(power),
            Alpha = alpha,
        };
        var flow = new FlowOptions
        {
            Coupling = coupling,
            Kappa = kappa,
            Until = until,
        };
        AssertHonest(tolerance, own => Solver.Flow(Model.Named(model), flow, options with { Tolerance = own }).Rows);
    }

    /// <summary>
    /// Every number at some tolerance is within its error of that at a much smaller one. And no error is huge: each is
    /// within the tolerance and 1e-5, or at most 75 times the largest true error of the flow: it is three times that of
    /// a flow with 1.5 digits fewer.
    /// </summary>
    private static void AssertHonest(double tolerance, Func<double, IReadOnlyList<FlowRow>> rowsAt)
    {
        static ValueWithError[] Numbers(FlowRow row) => [row.Eta, row.V0, row.Rho0 ?? default];
        static double Size(ValueWithError number) => Math.Max(1, Math.Abs(number.Value));
        var rows = rowsAt(tolerance).Zip(rowsAt(1e-9), (rough, fine) => Numbers(rough).Zip(Numbers(fine))).ToList();
        Assert.InRange(rows.Count, 10, int.MaxValue);
        var pairs = rows.SelectMany(row => row).ToList();
        var largest = pairs.Max(pair => Math.Abs(pair.First.Value - pair.Second.Value) / Size(pair.First));
        Assert.All(pairs, pair =>
        {
            Assert.Equal(pair.Second.Value, pair.First.Value, pair.First.Error + pair.Second.Error);
            Assert.InRange(pair.First.Error / Size(pair.First), 0, Math.Max(Math.Min(tolerance, 1e-5), 75 * largest));
        });
    }
}
