using FrgGen.FlowEquation;
using FrgGen.Flows;
using FrgGen.Mathematics;
using FrgGen.Problem;

namespace FrgGen.Tests.Flows;

/// <summary>From V = a (1 + ρ) the solution is 1/V = t + 1/V(0). C is its square, and W relaxes to it at once.</summary>
[Flow(Name = "stiff-decay"), Function("V"), Function("C"), Function("W")]
internal sealed partial class StiffDecay
{
    [Rate("V")]
    internal static double Decay(double C) => -C;

    [Constraint("C")]
    internal static double Square(double V, double C) => (V * V) - C;

    [Rate("W")]
    internal static double Relax(double V, double C, double W) => (1e7 * (V - W)) - C;
}

[Flow(Name = "plain-decay"), Function("V")]
internal sealed partial class PlainDecay
{
    [Rate("V")]
    internal static double Decay(double V) => -V;
}

public class StepperTests
{
    [Theory]
    [InlineData(1e-5)]
    [InlineData(1e-10)]
    public void A_stiff_flow_with_a_constraint_keeps_its_tolerance_within_and_between_few_steps(double tolerance)
    {
        var (system, stepper) = Start(1);
        var steps = 0;
        for (; stepper.Time < 3; steps++)
        {
            Assert.Null(stepper.Step(3, Weights(stepper), new(tolerance, tolerance)));
            var middle = stepper.Time - (0.37 * stepper.Last!.Length);
            Assert.InRange(Error(system, 1, middle, stepper.Last.At(middle)), 0, 10 * tolerance);
        }

        Assert.Equal(3, stepper.Time);
        Assert.InRange(Error(system, 1, 3, stepper.State), 0, tolerance);

        // An explicit method would take ten million.
        Assert.InRange(steps, 3, 3 * Math.Pow(tolerance, -1.0 / 6));
    }

    [Fact]
    public void The_error_of_equal_steps_is_of_ninth_order()
    {
        static double With(int steps)
        {
            var (system, stepper) = Start(1, "plain-decay");
            for (var i = 1; i <= steps; i++)
            {
                stepper.Length = 4.0 / steps;
                Assert.Null(stepper.Step(4.0 * i / steps, Weights(stepper), new(OfNewton: 1e-13, OfError: 1e-2)));
            }

            Assert.Equal(4, stepper.Time);
            return Math.Abs(system.Grid.ToProfile(stepper.State).At("V", 1) - (2 * Math.Exp(-4)));
        }

        // The asymptotic order is approached from below.
        Assert.InRange(Math.Log2(With(4) / With(8)), 8, 10.5);
    }

    [Fact]
    public void A_flow_that_blows_up_breaks_down_there()
    {
        var (_, stepper) = Start(-1);
        FailureCause? breakdown = null;
        for (var steps = 0; steps < 1000 && breakdown is null; steps++)
        {
            breakdown = stepper.Step(3, Weights(stepper), new(1e-8, 1e-8));
        }

        Assert.NotNull(breakdown);
        Assert.Equal(0.5, stepper.Time, 1e-6);
    }

    private static (MovingGridSystem, Stepper) Start(double amplitude, string model = "stiff-decay")
    {
        var problem = FixedPointProblem.Create(Model.Named(model).Definition, new(), default);
        var system = new MovingGridSystem(
            problem,
            new(GridKind.Uniform, Extent: 1, Intervals: 10, LoopRule.ClosedForm)
        );
        var start = Profile.Sample(
            1,
            8,
            0,
            [.. problem.Model.Functions.Select(function => function.Name)],
            (name, rho) => Exact(name, amplitude, 0, rho)
        );
        return (system, new(system, 0, system.Grid.Unknowns(start, problem.Model)) { Length = 0.01 });
    }

    private static double[] Weights(Stepper stepper) =>
        Array.ConvertAll(stepper.State, value => 1 / (1 + Real.Abs(value)));

    private static double Exact(string name, double amplitude, double time, double rho) =>
        Math.Pow(time + (1 / (amplitude * (1 + rho))), name == "C" ? -2 : -1);

    private static double Error(MovingGridSystem system, double amplitude, double time, Real64[] state)
    {
        var profile = system.Grid.ToProfile(state);
        return profile.Names.Max(name =>
            new[] { 0, 0.5, 1 }.Max(rho => Math.Abs(profile.At(name, rho) - Exact(name, amplitude, time, rho)))
        );
    }
}
