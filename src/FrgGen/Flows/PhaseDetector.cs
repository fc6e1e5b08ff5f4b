namespace FrgGen.Flows;

/// <summary>
/// Watches a flow at equal intervals, tells its phase, and extrapolates its mass or its minimum to k → 0.
/// </summary>
/// <param name="problem">The equations.</param>
/// <param name="goldstones">The flow's massless modes.</param>
/// <param name="noise">The relative error of one step of the flow.</param>
internal sealed class PhaseDetector(FixedPointProblem problem, GoldstoneModes goldstones, double noise)
{
    // The time between two looks at the flow, which is also the default spacing of its rows.
    public const double Interval = 0.1;

    // The intervals over which a trend is taken.
    private const int Stride = 2;

    // A potential that rises everywhere, and this steeply at the origin, is in the symmetric phase.
    private const double DecisiveMass = 0.05;

    // The ordered phase is known once the minimum falls with less than this share of its critical rate, and ever more
    // slowly. A fall that gathers speed, as a negative one does for N < 1, must stay below the second share for the time
    // that the radial mode needs to decouple.
    private const double DecisiveFall = 0.5;
    private const double NegligibleFall = 0.1;
    private const double Horizon = 2;

    // Ising's η in two dimensions. A larger one is a transient near the pole, and says nothing about the minimum.
    private const double LargestEta = 0.25;

    // The relative error of a mass at the default tolerance.
    private const double Settled = 1e-8;

    private readonly FermionLoop? fermions = FermionLoop.Of(problem);
    private readonly List<Snapshot> recent = [];
    private readonly List<double> masses = [];
    private readonly List<double> minima = [];

    public Phase Phase { get; private set; }

    /// <summary>The time since which the phase has been known.</summary>
    public double KnownSince { get; private set; }

    /// <summary>The mass or the magnetization, as the phase has it. Null until it can be extrapolated.</summary>
    public ValueWithError? Limit { get; private set; }

    public void Add(Snapshot snapshot)
    {
        masses.Add(snapshot.LightestMass(problem.Model) * Math.Exp(-2 * snapshot.Time));
        minima.Add(2 * snapshot.Rho0 * Math.Exp(((2 - problem.Dimension.High) * snapshot.Time) - snapshot.LogZ));
        recent.Add(snapshot);
        recent.RemoveRange(0, Math.Max(0, recent.Count - Stride - 1));
        var phase = recent.Count <= Stride ? Phase.Undecided : Judge(recent[0], snapshot);
        var square = phase switch
        {
            Phase.Symmetric when !PhaseCaveats.HasNoMass(problem.Model, phase, snapshot) => Limits.Of(
                masses,
                Stride,
                noise
            ),
            Phase.Ordered => LimitOfMinimum(),
            _ => null,
        };
        ValueWithError? limit =
            square is { } known && known.Value > 2 * known.Error
                ? new(Math.Sqrt(known.Value), Math.Sqrt(known.Value) - Math.Sqrt(known.Value - known.Error))
                : null;

        // Once a mass has settled, its further steps are noise.
        var hasSettled =
            phase == Phase.Symmetric && Limit?.Error < Settled * Limit?.Value && !(limit?.Error < Limit?.Error);
        (Phase, KnownSince, Limit) = (phase, phase == Phase ? KnownSince : snapshot.Time, hasSettled ? Limit : limit);
    }

    /// <summary>
    /// Goldstone modes go on pulling the minimum in like k^(d−2), however fast it seems to settle while the radial mode
    /// decouples. So the error also covers the distance to the limit at that rate, and for d ≤ 2 there is no limit.
    /// </summary>
    private ValueWithError? LimitOfMinimum()
    {
        // Modes that an anisotropy or a hand-written flow may leave light, but not massless, fade at least at this rate.
        const double SlowestRate = 0.05;
        const double Safety = 1.5;
        var limit = Limits.Of(minima, Stride, noise);
        if (limit is not { } known || (problem.Model.Symmetry is Symmetry.Z2 or Symmetry.ON && goldstones.Count == 0))
        {
            return limit;
        }

        var rate = Math.Max(goldstones.Count == 0 ? SlowestRate : 0, problem.Dimension.High - 2);
        var slowLimit = minima[^1] + ((minima[^1] - minima[^(Stride + 1)]) / (Math.Exp(rate * Stride * Interval) - 1));
        return rate > 0 ? known with { Error = known.Error + (Safety * Math.Abs(slowLimit - known.Value)) } : null;
    }

    private double Mass(Snapshot snapshot) => snapshot.LightestMass(problem.Model);

    /// <summary>
    /// With fermions the critical V is positive too, so a mass that rises may still be on its way there, or turn back. The flow
    /// has escaped once the origin would stay the lowest point of U if V lost twice what their loop can still take.
    /// </summary>
    private static bool Outweighs(FermionLoop fermions, Snapshot now, double decisiveLead)
    {
        var drops = fermions.RemainingDrops(now.Profile);
        var lowered = now.Profile.Values[0].Zip(drops, (value, drop) => value.High - (2 * drop)).ToList();
        var spacing = now.Profile.Extent / (lowered.Count - 1);
        var height = 0.0;
        for (var i = 1; i < lowered.Count; i++)
        {
            height += spacing * (lowered[i - 1] + lowered[i]) / 2;
            if (lowered[i] < 0 && height < decisiveLead)
            {
                return false;
            }
        }

        return lowered[0] > 0 && lowered[^1] > 0;
    }

    private Phase Judge(Snapshot before, Snapshot now)
    {
        // Of several wells the deepest gives the phase. The loops that are still to come shift their differences by less
        // than the measure's factor of 4 for each field.
        var wells = problem.Model.Traits.HasPotential ? now.WellHeights() : [];
        var decisive =
            4
            * Math.Max(1, goldstones.Components)
            * Math.Max(1, Math.Pow(problem.RegulatorMass, problem.Dimension.High / 2));
        var isOriginDeepest = now.HasTwoMinima && wells.Count > 1 && wells.Skip(1).Min() > decisive;
        var isOutermostDeepest = wells.SkipLast(1).All(height => wells[^1] <= height - decisive);
        var restsAtOrigin = (now.IsMassive || isOriginDeepest) && now.IsOriginStable(problem.Model);
        return restsAtOrigin
            && Mass(now) > DecisiveMass
            && (
                (Mass(now) > Mass(before) && (fermions is null || Outweighs(fermions, now, decisive)))
                || Phase == Phase.Symmetric
            )
                ? Phase.Symmetric
            : goldstones.ReasonForNoOrder is null
            && isOutermostDeepest
            && MinimumLasts()
            && !Anisotropy.IsSaddle(problem.Model, now.Profile, now.Rho0)
                ? Phase.Ordered
            : Phase.Undecided;
    }

    /// <summary>
    /// Whether the minimum, in the units of κ, falls so slowly that it will stay. At the critical point it falls at the
    /// rate d − 2 + η. A slower fall counts only if it is slowing further: after a strong coupling the radial mode gets
    /// lighter, and a minimum that has grown for a while can still collapse.
    /// </summary>
    private bool MinimumLasts()
    {
        if (minima.TakeLast(Stride + 1).Any(minimum => minimum <= 0))
        {
            return false;
        }

        double Fall(int back) => Math.Log(minima[^(back + 2)] / minima[^(back + 1)]) / Interval;
        double Eta(int back) => (recent[^(back + 1)].LogZ - recent[^(back + 2)].LogZ) / Interval;

        // Goldstone modes fade like k^(d−2), whatever η is at present. Below two dimensions a minimum lasts only as
        // long as η does, and that of a constant Z fades as the radial mode decouples.
        var d = problem.Dimension.High;
        var isFading = d < 2 && !problem.IsBeyondLpa && Eta(0) < Eta(1);
        var eta = goldstones.Count > 0 || isFading ? 0 : Math.Max(0, Eta(0));
        var critical = Math.Min(d - 2 + eta, Math.Max(d - 2, 0) + LargestEta);
        var ahead = Fall(0) + ((Fall(0) - Fall(1)) * Horizon / Interval);
        var isSlowing = Fall(0) < Fall(1) || Phase == Phase.Ordered || ahead < NegligibleFall * critical;
        return critical > 0 && Fall(0) < DecisiveFall * critical && isSlowing;
    }
}
