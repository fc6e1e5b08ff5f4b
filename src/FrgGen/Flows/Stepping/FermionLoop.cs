using FrgGen.FlowEquation;

namespace FrgGen.Flows;

/// <summary>The closed fermion loop, which lowers V in proportion to the square of the Yukawa coupling.</summary>
internal static class FermionLoop
{
    // It serves only as a bound.
    private const double Digits = 4;

    /// <summary>
    /// The most that the loop will still take from V(0). It fades like k^(d−2) beside V, or faster. Zero without fermions.
    /// </summary>
    public static double LargestRemainingDrop(FixedPointProblem problem, Profile state) =>
        problem.Model.HasFermions() ? Drop(problem, Yukawa(problem, state)[0].High) : 0;

    /// <summary>The same for V at any ρ, which a Yukawa coupling that grows with ρ lowers by more.</summary>
    public static double LargestDropAnywhere(FixedPointProblem problem, Profile state) =>
        problem.Model.HasFermions() ? Drop(problem, Yukawa(problem, state).Max(value => Math.Abs(value.High))) : 0;

    /// <summary>The ρ at which the fermions' squared mass 2ρH² reaches the regulator, and their loop changes.</summary>
    public static double RhoAtThreshold(FixedPointProblem problem, Profile state) =>
        problem.RegulatorMass / (2 * Math.Pow(Yukawa(problem, state)[0].High, 2));

    private static double Drop(FixedPointProblem problem, double yukawa) =>
        PerCoupling(problem) * yukawa * yukawa / (problem.Dimension.High - 2);

    /// <summary>The coupling along the grid. A start that does not name it has none.</summary>
    private static DoubleDouble[] Yukawa(FixedPointProblem problem, Profile state) =>
        state.IndexOf(problem.Model.Functions[Fermions.Yukawa(problem.Model)]) is >= 0 and var yukawa
            ? state.Values[yukawa]
            : [0];

    /// <summary>Minus the rate of V(0), at a Yukawa coupling of 1 and with no potential.</summary>
    private static double PerCoupling(FixedPointProblem problem)
    {
        var flow = PointFlow<Real64>.Create(
            problem,
            LoopNodes.Create<Real64>(problem, LoopRule.For(problem, Digits)),
            1
        );
        foreach (var (f, function) in problem.Model.Functions.Index())
        {
            flow.Input(flow.Variable(f)).Fill(f == Fermions.Yukawa(problem.Model) ? 1 : function.Frozen);
        }

        flow.Evaluate(withPartials: false);
        return -flow.Rate(0)[0].Leading;
    }
}
