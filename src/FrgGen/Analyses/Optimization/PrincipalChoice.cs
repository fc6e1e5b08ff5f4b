namespace FrgGen.Analyses;

/// <summary>Where other regulators and orders put a quantity, and how widely they scatter.</summary>
internal readonly record struct MeanOverRegulators(double Value, double Spread);

/// <summary>
/// Picks the stationary points of one model and regulator that belong together. η has the most regular curve, and so
/// leads: its extremum is the one near the regulator's natural α. That of ν is the one near η's, and all others are
/// those near ν's.
/// </summary>
internal sealed class PrincipalChoice
{
    private const int Nu = 0;
    private const int Eta = 1;

    // An extremum further than this factor from its anchor is a stray one.
    private const double Reach = 2.6;

    // The distance in log α that weighs as much as one spread away from the consensus.
    private const double UsualDistance = 0.4;

    private readonly double[] anchors;
    private readonly double? near;

    public PrincipalChoice(AlphaBranch branch, double? near)
    {
        (Branch, this.near) = (branch, near);
        Names = branch.Names;
        Curves = [.. Names.Select((_, quantity) => new AlphaCurve(branch, quantity))];
        var natural = Math.Clamp(
            near ?? NaturalAlpha.Of(branch.Problem),
            branch.Samples[0].Alpha,
            branch.Samples[^1].Alpha
        );
        anchors = [.. Names.Select(_ => natural)];
        if (near is null)
        {
            double Follow(int leader) =>
                Candidates(leader, null).Select(turn => Math.Exp(turn.LogAlpha)).FirstOrDefault(anchors[leader]);
            anchors[Nu] = Follow(Eta);
            anchors.AsSpan(Eta + 1).Fill(Follow(Nu));
        }
    }

    public AlphaBranch Branch { get; }

    public IReadOnlyList<string> Names { get; }

    public IReadOnlyList<AlphaCurve> Curves { get; }

    public bool IsOutput(int quantity) => Branch.ObservableOf(quantity) is { IsOutput: true };

    /// <summary>The extremum that belongs with the others, if there is one.</summary>
    public StationaryPoint? Extremum(int quantity, MeanOverRegulators? consensus = null) =>
        Candidates(quantity, consensus).Select(Curves[quantity].Extremum).FirstOrDefault(point => point is not null);

    public (StationaryPoint? Point, bool IsInflection) Flattest(int quantity) =>
        Curves[quantity].Flattest(anchors[quantity]);

    /// <summary>The value that the samples give for the principal point, with no further solve.</summary>
    public double Rough(int quantity)
    {
        var sample = Candidates(quantity, null).FirstOrDefault()?.Sample
            ?? Branch.Samples.MinBy(sample => Distance(quantity, Math.Log(sample.Alpha)))!;
        return Curves[quantity].ValueOf(sample);
    }

    public double Distance(int quantity, double logAlpha) => Math.Abs(logAlpha - Math.Log(anchors[quantity]));

    /// <summary>The turns that may be principal, the best first. The user's choice of α overrides all else.</summary>
    private IEnumerable<Turn> Candidates(int quantity, MeanOverRegulators? consensus)
    {
        var curve = Curves[quantity];
        double Cost(Turn turn)
        {
            var disagreement =
                near is null && consensus is { Spread: > 0 } known
                    ? (curve.ValueOf(turn.Sample) - known.Value) / known.Spread
                    : 0;
            return double.Hypot(Distance(quantity, turn.LogAlpha) / UsualDistance, disagreement);
        }

        // Nothing is known of the natural α of a hand-written flow.
        var isAnyDistanceFine = near is not null || !Branch.Problem.Model.Traits.OrdersCountDerivatives;
        return curve
            .Turns.Where(turn => isAnyDistanceFine || Distance(quantity, turn.LogAlpha) <= Math.Log(Reach))
            .OrderBy(Cost);
    }
}
