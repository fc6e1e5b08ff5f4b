using FrgGen.Arithmetic;
using FrgGen.Loops;
using FrgGen.Physics;

namespace FrgGen.Evaluation;

/// <summary>
/// The rate of V at a point, with its derivatives by V, V′ and V″, and the smallest inverse propagator.
/// </summary>
internal readonly record struct LocalRate(double Value, double ByV, double BySlope, double ByCurvature, double Gap);

/// <summary>
/// The flow of the potential alone, with every other function frozen and η = 0, at points of the caller's choice.
/// </summary>
internal sealed class PotentialFlow
{
    private readonly PointFlow<Real64> flow;

    public PotentialFlow(FixedPointProblem problem, double digits, int points = 1)
    {
        flow = PointFlow<Real64>.Create(
            problem,
            LoopNodes.Create<Real64>(problem, LoopRule.For(problem, digits)),
            points
        );
        for (var f = 1; f < flow.Functions; f++)
        {
            flow.Input(flow.Variable(f)).Fill(problem.Model.Functions[f].Frozen);
        }
    }

    public LocalRate this[int point] =>
        new(
            flow.Rate(0)[point].Leading,
            Partial(0, point),
            Partial(1, point),
            Partial(2, point),
            flow.Gap[point].Leading
        );

    /// <summary>Whether the rate of V holds V″, which makes it a diffusion equation.</summary>
    public static bool Applies(FlowDefinition model) => model.Functions[0].Derivatives >= 2;

    public void Set(int point, double rho, double value, double slope, double curvature)
    {
        flow.Rho[point] = rho;
        flow.Input(flow.Variable(0, 0))[point] = value;
        flow.Input(flow.Variable(0, 1))[point] = slope;
        flow.Input(flow.Variable(0, 2))[point] = curvature;
    }

    public void Evaluate() => flow.Evaluate(withPartials: true);

    public LocalRate At(double rho, double value, double slope, double curvature)
    {
        Set(0, rho, value, slope, curvature);
        Evaluate();
        return this[0];
    }

    private double Partial(int derivative, int point) => flow.Partial(0, flow.Variable(0, derivative))[point].Leading;
}
