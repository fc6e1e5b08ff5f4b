using FrgGen.Problem;

namespace FrgGen.Tests.FixedPoints;

/// <summary>Models that have flows and no fixed point, and the dimensions that a flow declares.</summary>
public class OnlyFlowsTests
{
    [Theory]
    [InlineData(true, "with-time depends on t")]
    [InlineData(false, "dimensionful is dimensionful")]
    public void Whatever_needs_a_fixed_point_refuses_them(bool withTime, string reason)
    {
        IFlowModel model = withTime ? new WithTime() : new Dimensionful();
        Action[] computations =
        [
            () => FixedPointSolver.Solve(model),
            () => Solver.Solve(model),
            () => Solver.Scan(model, new("N", 1, 2, 3)),
            () => Solver.FindStationaryPoints(model),
            () => Solver.EstimateTruncation([model, new LongRange()]),
            () => Solver.EstimateTruncation([new LongRange(), model]),
            () => Solver.FindFixedPoints(model),
            () => Solver.Shoot(model),
            () => Solver.RunStudy(StudyKind.Discretization, model),
            () => Solver.FindEquationOfState(model),
        ];
        Assert.All(computations, computation =>
            Assert.StartsWith(
                $"{reason}, so it has flows and no fixed point. Integrate it with 'frggen flow'",
                Assert.Throws<ArgumentException>(computation).Message,
                StringComparison.Ordinal
            )
        );
    }

    [Fact]
    public void Flows_and_rates_take_a_model_with_t()
    {
        var start = new FlowOptions { Coupling = 0.1, Kappa = 2 };
        Assert.Equal("with-time", Solver.Rates(new WithTime(), start).Model.Name);
        Assert.NotEmpty(Solver.Flow(new WithTime(), start with { Until = 0.01 }, new() { Tolerance = 1e-4 }).Rows);
    }

    [Fact]
    public void The_runtime_reads_the_declared_dimensions()
    {
        var values = new Dictionary<string, double>
        {
            ["d"] = 3,
            ["N"] = 4,
            ["eta"] = 0.25,
            ["theta"] = 1.5,
            ["n"] = 2,
            ["Σ"] = 8,
        };
        double Value(string text) =>
            (double)
                FormulaParser
                    .Parse(text, "The dimension", [.. values.Keys])
                    .Replace(node => node.Symbol is { } name ? Formula.Of(values[name]) : null)
                    .At(0);

        var traits = ((IFlowModel)new LongRange()).Definition.Traits;
        Assert.Equal(1.5, Value(traits.MassDimension));
        Assert.Equal(3 - (1.5 * 1.5) + (0.25 * (4 - 2) / 8) + 0.05, Value(traits.FieldDimension), 1e-15);
    }
}

[Flow(Name = "with-time"), Function("V")]
internal sealed partial class WithTime
{
    [Rate("V")]
    internal static double Rate(double t, double rho, double d, double N, double V, double V1, double V2) =>
        (2 * V) - ((d - 2) * rho * V1) + (Math.Exp(-t) * (((N + 2) * V1) + (2 * rho * V2)) / Math.Pow(1 + V, 2));
}

[Flow(Name = "dimensionful", Dimensionful = true), Function("V")]
internal sealed partial class Dimensionful
{
    [Rate("V")]
    internal static double Rate(double rho, double V1, double V2) => (3 * V1) + (2 * rho * V2);
}

/// <summary>Its parameters have names that mean something else in a regulator's formula, or differ from N only in case.</summary>
[Flow(Name = "declared-dimensions", MassDimension = "theta", FieldDimension = "d + -theta^2 + η * (N - n) / Σ + .5e-1")]
[Function("V"), Parameter("theta", 1.5), Parameter("n", 2), Parameter("Σ", 8)]
internal sealed partial class LongRange
{
    [Rate("V")]
    internal static double Rate(double theta, double V) => theta * V;
}
