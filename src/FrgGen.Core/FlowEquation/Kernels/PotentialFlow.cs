namespace FrgGen.FlowEquation;

/// <summary>
/// The rate of V at a point, with its derivatives by V, V′ and V″, and the smallest inverse propagator.
/// </summary>
internal readonly record struct LocalRate(double Value, double ByV, double BySlope, double ByCurvature, double Gap);

/// <summary>
/// The flow of the potential alone, at points of the caller's choice. η is 0 and every other function is frozen, except
/// that a constrained function of ρ follows V point by point.
/// </summary>
internal sealed class PotentialFlow
{
    // Newton's method doubles its digits in each sweep, and starts from the last point's values.
    private const int ConstraintSweeps = 8;

    // What a call of the kernel costs beside its loop, in nodes.
    private const int CostOfCall = 12;

    private readonly PointFlow<Real64> flow;
    private readonly int[] constrained;
    private readonly int cost;

    public PotentialFlow(FixedPointProblem problem, double digits, int points = 1)
    {
        var nodes = LoopNodes.Create<Real64>(problem, LoopRule.For(problem, digits));
        flow = PointFlow<Real64>.Create(problem, nodes, points);
        cost = CostOfCall + nodes.Count;
        constrained =
        [
            .. Enumerable
                .Range(0, flow.Functions)
                .Where(f => problem.Model.Functions[f] is { Constrained: true, Uniform: false }),
        ];
        for (var f = 1; f < flow.Functions; f++)
        {
            flow.Input(flow.Variable(f)).Fill(problem.Model.Functions[f].Frozen);
        }
    }

    /// <summary>The work so far, in quadrature nodes. Unlike time, it is the same on every machine.</summary>
    public long Work { get; private set; }

    public LocalRate this[int point] =>
        new(flow.Rate(0)[point].Leading, Total(0, point), Total(1, point), Total(2, point), flow.Gap[point].Leading);

    /// <summary>Whether the rate of V holds V″, which makes it a diffusion equation.</summary>
    public static bool Applies(FlowDefinition model) => model.Functions[0].Derivatives >= 2;

    public void Set(int point, double rho, double value, double slope, double curvature)
    {
        flow.Rho[point] = rho;
        flow.Input(flow.Variable(0, 0))[point] = value;
        flow.Input(flow.Variable(0, 1))[point] = slope;
        flow.Input(flow.Variable(0, 2))[point] = curvature;
    }

    public void Evaluate()
    {
        Work += cost;
        flow.Evaluate(withPartials: true);
        for (var sweep = 0; sweep < ConstraintSweeps && ImproveConstraints(); sweep++)
        {
            flow.Evaluate(withPartials: true);
        }
    }

    public LocalRate At(double rho, double value, double slope, double curvature)
    {
        Set(0, rho, value, slope, curvature);
        Evaluate();
        return this[0];
    }

    /// <summary>One step of Newton's method for each constraint by its own function. False if nothing moved.</summary>
    private bool ImproveConstraints()
    {
        var moved = false;
        foreach (var f in constrained)
        {
            var values = flow.Input(flow.Variable(f));
            for (var point = 0; point < values.Length; point++)
            {
                var step = flow.Rate(f)[point].Leading / Partial(f, flow.Variable(f), point);
                if (double.IsFinite(step) && Math.Abs(step) > 1e-15 * Real.Abs(values[point]))
                {
                    values[point] -= step;
                    moved = true;
                }
            }
        }

        return moved;
    }

    /// <summary>The derivative of V's rate by a derivative of V, with the constrained functions following.</summary>
    private double Total(int derivative, int point)
    {
        var variable = flow.Variable(0, derivative);
        var total = Partial(0, variable, point);
        foreach (var f in constrained)
        {
            var response = -Partial(f, variable, point) / Partial(f, flow.Variable(f), point);
            total += double.IsFinite(response) ? Partial(0, flow.Variable(f), point) * response : 0;
        }

        return total;
    }

    private double Partial(int function, int variable, int point) => flow.Partial(function, variable)[point].Leading;
}
