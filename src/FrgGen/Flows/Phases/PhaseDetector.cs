namespace FrgGen.Flows;

/// <summary>Watches a flow at equal intervals, and tells its phase.</summary>
/// <param name="problem">The equations.</param>
/// <param name="scales">Their scales.</param>
/// <param name="goldstones">The flow's massless modes.</param>
/// <param name="later">The look ahead, if the model needs one.</param>
internal sealed class PhaseDetector(
    FixedPointProblem problem,
    FlowScales scales,
    GoldstoneModes goldstones,
    LaterLoops? later
)
{
    /// <summary>The time between two looks at the flow, which is also the default spacing of its rows.</summary>
    public const double Interval = 0.1;

    // The mass of a critical flow is negative, or at N = −2 zero. One that rises past this has left it.
    private const double DecisiveMass = 0.05;

    // A change of the minimum or the mass by less than this share cannot alter the phase.
    private const double Negligible = 0.1;

    // Ising's η in two dimensions. A larger one is a transient near the pole, and says nothing about the minimum.
    private const double LargestEta = 0.25;

    // The last three looks, which give a rate and its trend.
    private readonly List<Snapshot> recent = [];

    public Phase Phase { get; private set; }

    /// <summary>A doubt if the model's dimensions are not those of its rates.</summary>
    public Remark? Misfit { get; private set; }

    /// <summary>False if nothing that the flow could still do would count as order.</summary>
    public bool MayOrder => Misfit is null && goldstones.ReasonForNoOrder is null && double.IsFinite(RemainingChange);

    /// <summary>The share by which a scale that the loops have not yet reached will change the minimum or the mass.</summary>
    public double RemainingChange { get; private set; }

    /// <summary>
    /// The lead in U by which one well is certain to stay the deepest. The loops that are still to come shift it by less than
    /// the measure's factor of 4 for each field.
    /// </summary>
    public double DecisiveLead { get; } =
        4
        * Math.Max(1, goldstones.Components)
        * Math.Max(1, Math.Pow(problem.RegulatorMass, problem.Dimension.High / 2));

    /// <summary>The ρ of the deepest well, or null while the lead of that is not decisive.</summary>
    public double? DeepestWell(Snapshot now, double field)
    {
        var wells = now.Wells(field);
        wells = problem.Model.Traits.HasPotential ? [.. wells.OrderBy(well => well.Height)] : [.. wells.TakeLast(1)];
        return wells is [_] || (wells is [var deepest, var next, ..] && next.Height - deepest.Height > DecisiveLead)
            ? wells[0].Rho
            : null;
    }

    public bool IsOutermostDeepest(Snapshot now, double field) =>
        DeepestWell(now, field) is > 0 and var rho && rho == now.Wells(field)[^1].Rho;

    /// <param name="now">The flow.</param>
    /// <param name="survey">Its latest survey.</param>
    public void Add(Snapshot now, FieldSurvey survey)
    {
        Misfit = recent is [] ? DimensionCheck.Misfit(problem, scales, survey) : Misfit;
        recent.Add(now);
        recent.RemoveRange(0, Math.Max(0, recent.Count - 3));
        var well = recent.Count < 3 || problem.Model.Traits.IsDimensionful ? null : DeepestWell(now, field: 0);
        var phase =
            well == 0 && now.V0 > 0 && StaysAtOrigin(recent[0], now) ? Phase.Symmetric
            : well > 0
            && IsOutermostDeepest(now, field: 0)
            && Misfit is null
            && goldstones.ReasonForNoOrder is null
            && MinimumLasts()
            && !Anisotropy.IsSaddle(problem.Model, now.Profile, now.Rho0, now.Offset)
                ? Phase.Ordered
            : Phase.Undecided;
        RemainingChange =
            phase == Phase.Undecided && later?.SharpTimes is not [_, ..]
                ? RemainingChange
                : later?.RemainingChange(survey) ?? 0;
        Phase = RemainingChange < Negligible ? phase : Phase.Undecided;
    }

    private bool StaysAtOrigin(Snapshot before, Snapshot now)
    {
        var mass = now.LightestMass(problem.Model);
        var isRising =
            mass > before.LightestMass(problem.Model)
            && (scales.Fermions is not { } fermions || Outweighs(fermions, now));
        return now.IsOriginStable(problem.Model) && mass > DecisiveMass && (isRising || Phase == Phase.Symmetric);
    }

    /// <summary>
    /// The fermions' loop lowers V, so a mass that rises may still be on its way to the fixed point, or turn back. The flow
    /// has escaped once the origin would stay the lowest point of U if V lost twice what their loop can still take.
    /// </summary>
    private bool Outweighs(FermionLoop loop, Snapshot now)
    {
        DoubleDouble[] lowered =
        [
            .. now.Profile.Values[0].Zip(loop.RemainingDrops(now.Profile), (value, drop) => value - (2 * drop)),
        ];
        var worst = new Snapshot(now.Time, now.Profile.With(now.Profile.Extent, [lowered]), now.LogZ);
        return lowered[0].High > 0 && lowered[^1].High > 0 && DeepestWell(worst, field: 0) == 0;
    }

    /// <summary>
    /// Whether the minimum, in the units of κ, falls so slowly that it will stay. At the critical point it falls at the
    /// rate d − 2 + η. Half of that counts if it is slowing further: after a strong coupling the radial mode gets
    /// lighter, and a minimum that has grown for a while can still collapse. A fall that gathers speed, as a negative one does for
    /// N &lt; 1, must stay negligible for the two units of t in which the radial mode decouples.
    /// </summary>
    private bool MinimumLasts()
    {
        if (recent.Exists(snapshot => snapshot.Rho0 <= 0))
        {
            return false;
        }

        double Minimum(int back) => recent[^(back + 1)].Rho0 / scales.Field.UnitAt(recent[^(back + 1)]);
        double Fall(int back) => Math.Log(Minimum(back + 1) / Minimum(back)) / Interval;
        double Eta(int back) => (recent[^(back + 1)].LogZ - recent[^(back + 2)].LogZ) / Interval;

        // Goldstone modes fade like k^(d−2), whatever η is at present. Below two dimensions a minimum lasts only as
        // long as η does, and that of a constant Z fades as the radial mode decouples.
        var canonical = scales.Field.Canonical;
        var isFading = canonical < 0 && !problem.IsBeyondLpa && Eta(0) < Eta(1);
        var eta = goldstones.Count > 0 || isFading ? 0 : Math.Max(0, Eta(0));
        var critical = Math.Min(scales.Field.At(eta), Math.Max(canonical, 0) + LargestEta);
        var ahead = Fall(0) + ((Fall(0) - Fall(1)) * 2 / Interval);
        var isSlowing = Fall(0) < Fall(1) || Phase == Phase.Ordered || ahead < Negligible * critical;
        return critical > 0 && Fall(0) < critical / 2 && isSlowing;
    }
}
