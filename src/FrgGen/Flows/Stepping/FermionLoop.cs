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

    /// <summary>The same for V at each point of a flow's grid.</summary>
    public static double[] RemainingDrops(FixedPointProblem problem, Profile state)
    {
        var (points, yukawa) = (state.Mesh<Real64>().Points, Yukawa(problem, state));
        return RemainingDrops(
            problem,
            Array.ConvertAll(points, rho => rho.Leading),
            [.. points.Select((_, i) => yukawa[Math.Min(i, yukawa.Length - 1)].High)]
        );
    }

    /// <summary>
    /// The same at any rising values of ρ. The loop lowers V in proportion to the slope of the fermions' squared mass 2ρH², so a
    /// coupling that grows with ρ can dig a well far from the origin. Heavy fermions decouple like the inverse square of that.
    /// </summary>
    public static double[] RemainingDrops(FixedPointProblem problem, double[] rho, double[] yukawa)
    {
        // The fermions count as light up to this squared mass, in units of the regulator.
        const double Light = 4;
        var (perCoupling, light) = (Drop(problem, 1), Light * Math.Max(1, problem.RegulatorMass));
        double Mass(int i) => 2 * rho[i] * yukawa[i] * yukawa[i];
        double InCell(int i) =>
            i < 0 || i + 1 == rho.Length
                ? 0
                : Math.Max(0, Mass(i + 1) - Mass(i))
                    / (2 * (rho[i + 1] - rho[i]))
                    * Math.Pow(light / Math.Max(light, Mass(i)), 2);
        return [.. rho.Select((_, i) => perCoupling * Math.Max(InCell(i - 1), InCell(i)))];
    }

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
