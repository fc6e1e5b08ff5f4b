namespace FrgGen.Flows;

/// <summary>The closed fermion loop, which lowers V in proportion to the square of the Yukawa coupling.</summary>
internal sealed class FermionLoop
{
    private readonly FixedPointProblem problem;

    // The most that the loop will still take from V(0), at a coupling of 1. It fades like k^(d−2) beside V, or faster.
    private readonly double unitDrop;

    private FermionLoop(FixedPointProblem problem, int yukawa)
    {
        (this.problem, Coupling) = (problem, problem.Model.Functions[yukawa]);
        var origin = new RatesAtOrigin(problem, FlowAccuracy.MinDigits);
        origin.Evaluate((yukawa, 1));
        unitDrop = -origin.Rate(0) / (problem.Dimension.High - 2);
    }

    public FunctionDefinition Coupling { get; }

    /// <summary>Null if the model has no Yukawa coupling.</summary>
    public static FermionLoop? Of(FixedPointProblem problem) =>
        problem.Model.Traits.YukawaCoupling is { } yukawa ? new(problem, yukawa) : null;

    /// <summary>Whether a state has a Yukawa coupling. The flow keeps it zero if it is.</summary>
    public static bool IsCoupled(FlowDefinition model, Profile state) =>
        model.Traits.YukawaCoupling is { } yukawa
        && Array.Exists(Values(model.Functions[yukawa], state), value => Math.Abs(value) > FlowAccuracy.Rounding);

    /// <summary>The most that the loop will still take from V at each point of a flow's grid.</summary>
    public double[] RemainingDrops(Profile state) =>
        RemainingDrops(Array.ConvertAll(state.Mesh<Real64>().Points, rho => rho.Leading), Values(Coupling, state));

    /// <summary>The largest of some rising values of ρ at which the loop may make V negative. Zero if there is none, or no largest.</summary>
    public double LastDip(double[] rho, double[] potential, double[] yukawa)
    {
        var drops = RemainingDrops(rho, yukawa);
        var last = Enumerable.Range(0, rho.Length).LastOrDefault(i => potential[i] < drops[i]);
        return last + 1 < rho.Length ? rho[last] : 0;
    }

    /// <summary>A function along the grid. One that a start does not name is zero.</summary>
    private static double[] Values(FunctionDefinition function, Profile state) =>
        state.IndexOf(function) is >= 0 and var index
            ? Array.ConvertAll(state.Values[index], value => value.High)
            : new double[state.Intervals + 1];

    /// <summary>
    /// The loop lowers V in proportion to the slope of the fermions' squared mass 2ρH², so a coupling that grows with ρ can
    /// dig a well far from the origin. Heavy fermions decouple like the inverse square of that mass.
    /// </summary>
    private double[] RemainingDrops(double[] rho, double[] yukawa)
    {
        // The fermions count as light up to this squared mass, in units of the regulator. Their loop falls sooner, so it stays a bound.
        const double Light = 4;
        var light = Light * Math.Max(1, problem.RegulatorMass);
        double Mass(int i) => 2 * rho[i] * yukawa[i] * yukawa[i];
        double InCell(int i) =>
            i < 0 || i + 1 == rho.Length
                ? 0
                : Math.Max(0, Mass(i + 1) - Mass(i))
                    / (2 * (rho[i + 1] - rho[i]))
                    * Math.Pow(light / Math.Max(light, Mass(i)), 2);
        return [.. rho.Select((_, i) => unitDrop * Math.Max(InCell(i - 1), InCell(i)))];
    }
}
