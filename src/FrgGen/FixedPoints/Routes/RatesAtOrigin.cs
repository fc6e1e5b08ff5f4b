namespace FrgGen.FixedPoints;

/// <summary>The rates of a massless theory at the origin, from which the one-loop flows of its couplings are read.</summary>
internal sealed class RatesAtOrigin(FixedPointProblem problem, double digits)
{
    /// <summary>A coupling, or a distance from the origin, whose square is negligible and yet above rounding.</summary>
    public const double Small = 1e-4;

    private readonly PointFlow<Real64> flow = PointFlow<Real64>.Create(
        problem,
        LoopNodes.Create<Real64>(problem, LoopRule.For(problem, digits)),
        points: 2
    );

    /// <summary>The anomalous dimensions for the next evaluation.</summary>
    public double[] Etas { get; } = new double[PointFlow<Real64>.CountEtas(problem.Model.Functions)];

    public double Rate(int function) => flow.Rate(function)[0].Leading;

    /// <summary>The rate of the coupling that a function holds.</summary>
    public double RateOfCoupling(int function) =>
        HoldsSlope(function) ? (flow.Rate(function)[1].Leading - Rate(function)) / Small : Rate(function);

    /// <summary>Evaluates the rates with these couplings. Every other function is frozen.</summary>
    public void Evaluate(params IEnumerable<(int Function, double Coupling)> couplings)
    {
        (flow.Rho[0], flow.Rho[1]) = (0, Small);
        for (var i = 0; i < Etas.Length; i++)
        {
            flow.Input(PointFlow<Real64>.Eta + i).Fill(Etas[i]);
        }

        for (var f = 0; f < flow.Functions; f++)
        {
            flow.Jet(f).Clear();
            flow.Input(flow.Variable(f)).Fill(problem.Model.Functions[f].Frozen);
        }

        foreach (var (f, coupling) in couplings)
        {
            flow.Input(flow.Variable(f, HoldsSlope(f) ? 1 : 0)).Fill(coupling);
            flow.Input(flow.Variable(f))[1] = HoldsSlope(f) ? coupling * Small : coupling;
        }

        flow.Evaluate(withPartials: false);
    }

    /// <summary>The value of a function in front of two fields is a mass, and its slope a quartic coupling.</summary>
    private bool HoldsSlope(int function) => problem.Model.Functions[function].Fields == 2;
}
