namespace FrgGen.Flows;

/// <summary>
/// When a flow opens its window, and with how many digits at most. The cut leaves about six. Two flows that are compared open
/// theirs at different times, so that their difference shows what the cut costs.
/// </summary>
/// <param name="Gap">The smallest inverse propagator at that time, over that of a massless field.</param>
/// <param name="Digits">The digits.</param>
internal sealed record WindowRule(double Gap, double Digits)
{
    /// <summary>Nearer to the pole each step gains little, and the equations of fourth order can turn singular.</summary>
    public static WindowRule Late { get; } = new(0.02, 8.5);

    /// <summary>At twice the distance two cuts would too often agree by chance.</summary>
    public static WindowRule Early { get; } = new(4 * Late.Gap, Late.Digits - FlowAccuracy.Gap);
}

/// <summary>
/// A flow with its phase and its state at k → 0. In the ordered phase the inner fields run into the propagator's pole as U turns
/// convex. They no longer affect the minimum by then, and the flow goes on in a window without them.
/// </summary>
internal sealed class WatchedFlow
{
    // A state that has not settled after so many e-folds of ρ₀, or of the mass, never will: its rounding grows as fast.
    private const double LongestWait = 12;

    private readonly FixedPointProblem problem;
    private readonly WindowRule rule;
    private readonly FlowAccuracy inWindow;
    private readonly Focus focus;
    private readonly GoldstoneModes goldstones;
    private readonly PhaseDetector detector;
    private readonly LaterLoops? later;
    private Trajectory? window;
    private Snapshot? dueSince;
    private bool hasLostMinimum;
    private double? first;

    public WatchedFlow(
        FixedPointProblem problem,
        FlowAccuracy accuracy,
        WindowRule rule,
        Snapshot start,
        GoldstoneModes goldstones,
        Focus focus
    )
    {
        (this.problem, this.rule, this.focus, this.goldstones, Last) = (problem, rule, focus, goldstones, start);
        inWindow = new(Math.Min(accuracy.Digits, rule.Digits))
        {
            HasShortLoops = problem
                .Model.Propagators.Skip(1)
                .Any(channel => channel.Terms.Any(term => term.YPower > 1)),
        };
        Whole = new(problem, accuracy, start, focus);
        later = LaterLoops.Of(problem, Whole.Scales, Whole.Survey);
        Whole.Stops = later?.SharpTimes ?? [];
        detector = new(problem, Whole.Scales, goldstones, later);
        State = new(problem, Whole.Scales, goldstones, focus.Field);
    }

    /// <summary>The flow of all fields, the origin included.</summary>
    public Trajectory Whole { get; }

    /// <summary>The window, or else the whole flow.</summary>
    public Trajectory Path => window ?? Whole;

    /// <summary>The phase without the external field.</summary>
    public Phase Phase => HasRunAway ? Phase.Ordered : detector.Phase;

    /// <summary>
    /// With N &lt; 1 the Goldstone modes push the minimum outward and make V steeper there, until its slope diverges at a finite
    /// t. That is how the ordered phase ends, and it can be sooner than any verdict.
    /// </summary>
    public bool HasRunAway =>
        goldstones.Count < 0
        && Path is { Breakdown: not null, Survey: { Now: { Rho0: > 0 } last } survey }
        && survey.Minimum.Speed > Math.Max(0, Whole.Scales.Field.At(last.Eta)) * last.Rho0
        && detector.MayOrder;

    /// <summary>A doubt if the model's dimensions are not those of its rates. Nothing can then be taken to k = 0.</summary>
    public Remark? Misfit => detector.Misfit;

    public double RemainingChange => detector.RemainingChange;

    public PhysicalState State { get; }

    /// <summary>Whether the whole flow has come so near to the pole that it hardly moves on.</summary>
    private bool IsStuck => Whole.IsSlowingDown && Whole.Survey.SmallestGap < WindowRule.Late.Gap / 2;

    /// <summary>The flow at the last look.</summary>
    public Snapshot Last { get; private set; }

    /// <summary>The least relative error of what a window gives. Its cut costs two digits, and short loops or a new place for Z another.</summary>
    private double CostOfCut =>
        window is null
            ? 0
            : (inWindow.HasShortLoops || (problem.IsBeyondLpa && problem.RhoEta != 1) ? 1000 : 100) * inWindow.Error;

    /// <summary>Looks at the flow, one interval after the last look. False if it has broken down, or has no more to show.</summary>
    public bool Watch(double time, double limit)
    {
        while (window is null && Whole.Time < time && Whole.AfterStep(limit) is not null)
        {
            ConsiderWindow();
        }

        ConsiderWindow();
        if (Path.At(time, limit) is not { } now)
        {
            return false;
        }

        var before = Phase;
        Last = now;
        if (!hasLostMinimum)
        {
            detector.Add(now, Path.Survey);
        }

        if (focus.Field > 0 && now.Wells(Whole.Scales.ExternalField(focus.Field, now)) is [])
        {
            // The state in the field has left the grid, which it does only once its loops have faded.
            return false;
        }

        var rho =
            focus.Field > 0 ? InField(now)
            : Phase == Phase.Undecided ? null
            : Phase == Phase.Ordered ? now.Rho0
            : 0;
        if (rho is null || (focus.Field == 0 && Phase != before))
        {
            State.Clear();
            first = null;
        }

        if (rho is { } lowest && Misfit is null)
        {
            var ahead = focus.Field > 0 ? later?.RemainingChange(Path.Survey, inField: true) ?? 0 : RemainingChange;
            State.Add(now, lowest, Path.Accuracy.StepTolerance.OfError, ahead + CostOfCut);
            first ??= time;
        }

        return true;
    }

    /// <summary>The whole flow at some time. Null once it has broken down, or is stuck and has left the minimum to its window.</summary>
    public Snapshot? WholeAt(double time, double limit)
    {
        while (Whole.Time < time && Whole.Breakdown is null && !(window is not null && IsStuck))
        {
            Whole.AfterStep(limit);
            ConsiderWindow();
        }

        return Whole.Time < time ? null : Whole.At(time, limit);
    }

    /// <summary>Whether the state has some relative error, or has had its time to settle, or is known to have no limit.</summary>
    public bool IsMeasured(double tolerance)
    {
        if (Misfit is not null)
        {
            return Phase == Phase.Symmetric || (dueSince is not null && Whole.Survey.Minimum.Speed > 0);
        }

        // With Goldstone modes the minimum settles like k^(d−2). Anything else does so at least like k.
        var rate = Phase == Phase.Ordered && focus.Field == 0 ? Math.Clamp(Whole.Scales.Field.Canonical, 0, 1) : 1;
        return State.LargestError < Math.Max(tolerance, 2 * CostOfCut)
            || (Last.Time - first) * (rate > 0 ? rate : 1) > LongestWait;
    }

    /// <summary>The lowest point of U − Hφ, once it is certain and massive.</summary>
    private double? InField(Snapshot now) =>
        detector.DeepestWell(now, Whole.Scales.ExternalField(focus.Field, now)) is { } rho
        && now.V(rho) > Whole.Scales.Pole
            ? rho
            : null;

    /// <summary>Whether the fields inside some place are hidden from it, or cannot be followed much longer.</summary>
    private bool IsDue(FieldSurvey survey, (double Distance, double Speed) centre)
    {
        var cut = GridEnds.FirstOfWindow(survey, Whole.Scales, centre.Distance);
        var gap = Enumerable.Range(0, cut).Select(survey.Gap).DefaultIfEmpty(1).Min();
        var isLast = Whole.IsSlowingDown || Whole.Breakdown is not null;
        return gap < rule.Gap
            || (
                gap < 1 - GridEnds.TowardsPole
                && (isLast || survey.HidingInside(cut, centre) > -Math.Log(inWindow.Error))
            );
    }

    /// <summary>
    /// Where a barrier outside the deepest well turns convex, the flow goes on without it and the wells beyond. False unless there
    /// is such a barrier.
    /// </summary>
    private bool ConsiderInnerWell(FieldSurvey survey)
    {
        var field = Whole.Scales.ExternalField(focus.Field, survey.Now);

        // An inner well that may yet order would need a window of its own, so that case waits for as long as it can.
        // Fermions, or a scale still ahead, can deepen an outer well by more than any lead.
        var leadLasts = Whole.Scales.Fermions is null && later is null;
        var mayLeave = Phase == Phase.Symmetric || (leadLasts && (focus.Field > 0 || Whole.IsSlowingDown));
        var deepest = mayLeave ? detector.DeepestWell(survey.Now, field) : null;
        var outside = Enumerable.Range(0, survey.V.Length).Where(i => survey.Distances[i] > deepest).ToList();
        if (!outside.Exists(i => survey.Gap(i) < (Whole.IsSlowingDown ? 1 - GridEnds.TowardsPole : rule.Gap)))
        {
            return false;
        }

        var foot = outside.TakeWhile(i => survey.Gap(i) >= 1).LastOrDefault();
        if (foot > 2 * FlowAccuracy.Stencil(problem))
        {
            var shares = Array.ConvertAll(survey.Distances[..(foot + 1)], own => own / survey.Distances[foot]);
            var start = new Snapshot(
                survey.Now.Time,
                survey.Now.Beyond(0, new(survey.Distances[foot], shares)),
                survey.Now.LogZ
            );
            window = SolveException.OrNull(() =>
                new Trajectory(problem, inWindow, start, focus) { Stepped = Whole.Stepped, Stops = Whole.Stops }
            );
        }

        return true;
    }

    /// <summary>
    /// A window cannot find its way back to the origin. So it waits for the verdict that the phase is ordered, or for the
    /// whole flow to get stuck, and then starts from where it became due. In a field it moves with the state in that field, if U has no
    /// minimum to follow, or if N &lt; 1 makes that unstable.
    /// </summary>
    private void ConsiderWindow()
    {
        var survey = Whole.Survey;
        if (window is null && ConsiderInnerWell(survey))
        {
            return;
        }

        var followsField = focus.Field > 0 && (goldstones.Count < 0 || !(detector.DeepestWell(survey.Now, 0) > 0));
        var (centre, field) = followsField
            ? (survey.Outermost, Whole.Scales.ExternalField(focus.Field, survey.Now))
            : (survey.Minimum, 0);
        dueSince = window is null && IsDue(survey, centre) ? dueSince ?? survey.Now : null;
        var isLastResort =
            (Whole.Breakdown is not null || IsStuck) && centre.Speed > 0 && (focus.Field > 0 || detector.MayOrder);
        if (
            dueSince is { } start
            && (Phase == Phase.Ordered || followsField || isLastResort)
            && detector.IsOutermostDeepest(survey.Now, field)
        )
        {
            var narrowed = focus with { Window = followsField ? Centre.StateInField : Centre.Minimum };
            window = SolveException.OrNull(() =>
                new Trajectory(problem with { RhoEta = 1 }, inWindow, start, narrowed)
                {
                    Stepped = Whole.Stepped,
                    Stops = Whole.Stops,
                }
            );
            hasLostMinimum = followsField && window is not null;
        }
    }
}
