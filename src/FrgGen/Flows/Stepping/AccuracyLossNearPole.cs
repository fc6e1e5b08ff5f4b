namespace FrgGen.Flows;

/// <summary>
/// The factor by which a flow may miss its accuracy. Near a propagator's pole each digit costs more and more, and so it
/// gives some of them up.
/// </summary>
/// <param name="Loss">The factor at the present distance from the pole; 1 far from it.</param>
/// <param name="MaxLoss">The factor that no step may exceed.</param>
internal readonly record struct AccuracyLossNearPole(double Loss, double MaxLoss)
{
    /// <summary>The loss starts at this distance from the pole, as a share of α, and grows like the inverse cube.</summary>
    public const double NearPole = 0.03;

    // An extrapolation has three or four digits at best, so its flow may give up three, and sooner.
    private const double NearPoleIfExtrapolating = 0.5;
    private const double LargestLoss = 1e3;

    // But an error stays below this share of the distance.
    private const double ShareOfGap = 3e-5;

    /// <param name="gap">The smallest inverse propagator, as a share of α.</param>
    /// <param name="accuracy">What the flow was asked for.</param>
    /// <param name="onlyExtrapolates">Whether the flow serves only an extrapolation.</param>
    public static AccuracyLossNearPole At(double gap, FlowAccuracy accuracy, bool onlyExtrapolates)
    {
        var nearness = (onlyExtrapolates ? NearPoleIfExtrapolating : NearPole) / gap;
        var maxLoss = Math.Clamp(ShareOfGap * gap / accuracy.StepTolerance, 1, LargestLoss);
        return new(Math.Clamp(nearness * nearness * nearness, 1, maxLoss), maxLoss);
    }
}
