namespace FrgGen.FlowEquation;

/// <summary>
/// How finely a problem is resolved: a grid with its extent in ρ itself, a quadrature, and the way to the stability
/// matrix.
/// </summary>
internal sealed record Resolution(GridKind Grid, double Extent, int Intervals, LoopRule Loop)
{
    // The default of arXiv:2404.18707.
    private const int PapersNodes = 35;

    public int Stencil { get; init; } = 7;

    /// <summary>Whether a uniform grid ends in a condition, and not in the flow as the paper's does.</summary>
    public bool HasEndCondition { get; init; }

    public int? JacobianPoints { get; init; }

    public double Epsilon { get; init; } = 1e-6;

    public static Resolution Of(FixedPointProblem problem, Numerics numerics, double rho0)
    {
        var isClosedForm =
            numerics is { Nodes: null, Quadrature: QuadratureKind.Gauss, QMax: >= 1 }
            && LoopRule.HasClosedForm(problem);
        var range =
            problem.Regulator.EdgePower > 0 ? Math.Min(numerics.QMax, problem.Regulator.EdgeMomentum) : numerics.QMax;
        var loop = isClosedForm
            ? LoopRule.ClosedForm
            : new LoopRule(numerics.Quadrature, numerics.Nodes ?? PapersNodes, range);
        return new(numerics.Grid, numerics.RhoMax * rho0, numerics.Intervals, loop)
        {
            Stencil = numerics.Stencil,
            JacobianPoints = numerics.JacobianPoints,
            Epsilon = numerics.Epsilon,
        };
    }

    public Numerics InUnitsOf(double rho0) =>
        new()
        {
            Grid = Grid,
            RhoMax = Math.Round(Extent / rho0, 12),
            Rho0 = rho0,
            Intervals = Intervals,
            Stencil = Stencil,
            Quadrature = Loop.Kind,
            Nodes = Loop.IsClosedForm ? null : Loop.Nodes,
            QMax = Loop.QMax,
            JacobianPoints = JacobianPoints,
            Epsilon = Epsilon,
        };
}
