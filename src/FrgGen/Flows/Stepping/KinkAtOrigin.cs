namespace FrgGen.Flows;

/// <summary>
/// A coupling that is read at the potential's minimum has a kink in its rate when the minimum reaches the origin. A step across
/// it has an error that two flows can share, so the steps shorten until the one across is tiny.
/// </summary>
internal sealed class KinkAtOrigin(FixedPointProblem problem)
{
    // V(0) may gather speed, so a step takes only this share of the time that seems to be left.
    private const double Share = 0.5;
    private const double ShortestStep = 1e-5;

    // A V(0) that moves more slowly is at rest, as it is at N = −2, and crosses zero only by its noise.
    private const double SlowestRate = 1e-4;

    private readonly bool hasKink =
        problem.RhoEta != 0 || problem.Model.Functions.Any(function => function.Uniform && !problem.IsFrozen(function));

    private double rate;

    /// <summary>The time at which the next step should end at the latest.</summary>
    public double Limit(double time, Real64[] state)
    {
        // The first unknown is V(0).
        var left = -state[0].Leading / rate;
        return hasKink && Math.Abs(rate) > SlowestRate && left > 0
            ? time + Math.Max(ShortestStep, Share * left)
            : double.PositiveInfinity;
    }

    public void Add(StepPolynomial step) => rate = step.Changes[^1][0].Leading / step.Length;
}
