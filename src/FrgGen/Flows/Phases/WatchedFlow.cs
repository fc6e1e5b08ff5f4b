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
    private readonly PhaseDetector detector;
    private Trajectory? window;
    private Snapshot? dueSince;
    private double? first;

    public WatchedFlow(FixedPointProblem problem, FlowAccuracy accuracy, WindowRule rule, Snapshot start, GoldstoneModes goldstones, Focus focus)
    {
        (this.problem, this.rule, this.focus, Last) = (problem, rule, focus, start);
        inWindow = new(Math.Min(accuracy.Digits, rule.Digits))
        {
            HasShortLoops = problem.Model.Propagators.Skip(1).Any(channel => channel.Terms.Any(term => term.YPower > 1)),
        };
        Whole = new(problem, accuracy, start, focus);
        detector = new(problem, Whole.Scales, goldstones);
        State = new(problem, Whole.Scales, goldstones, focus.Field);
    }

    /// <summary>The flow of all fields, the origin included.</summary>
    public Trajectory Whole { get; }

    /// <summary>The window, or else the whole flow.</summary>
    public Trajectory Path => window ?? Whole;

    /// <summary>The phase without the external field.</summary>
    public Phase Phase => detector.Phase;

    /// <summary>A doubt if the model's dimensions are not those of its rates. Nothing can then be taken to k = 0.</summary>
    public Remark? Misfit => detector.Misfit;

    public double RemainingChange => detector.RemainingChange;

    public PhysicalState State { get; }

    /// <summary>The flow at the last look.</summary>
    public Snapshot Last { get; private set; }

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
        detector.Add(Last = now, Path.Survey);
        if (focus.Field > 0 && now.Wells(Whole.Scales.ExternalField(focus.Field, now)) is [])
        {
            // The state in the field has left the grid, which it does only once its loops have faded.
            return false;
        }

        var rho = focus.Field > 0 ? InField(now) : Phase == Phase.Undecided ? null : Phase == Phase.Ordered ? now.Rho0 : 0;
        if (rho is null || (focus.Field == 0 && Phase != before))
        {
            State.Clear();
            first = null;
        }

        if (rho is { } lowest && Misfit is null)
        {
            State.Add(now, lowest, Path.Accuracy.StepTolerance.OfError, detector.RemainingChange);
            first ??= time;
        }

        return true;
    }

    /// <summary>Whether the state has some relative error, or has had its time to settle, or is known to have no limit.</summary>
    public bool IsMeasured(double tolerance)
    {
        if (Misfit is not null)
        {
            return Phase == Phase.Symmetric || (dueSince is not null && Whole.Survey.Minimum.Speed > 0);
        }

        // The cut of a window costs two digits, and short loops two more.
        var reachable = window is null ? 0 : inWindow.Error * Math.Pow(100, inWindow.HasShortLoops ? 2 : 1);

        // With Goldstone modes the minimum settles like k^(d−2). Anything else does so at least like k.
        var rate = Phase == Phase.Ordered && focus.Field == 0 ? Math.Clamp(Whole.Scales.Field.Canonical, 0, 1) : 1;
        return State.LargestError < Math.Max(tolerance, reachable) || (Last.Time - first) * (rate > 0 ? rate : 1) > LongestWait;
    }

    /// <summary>The lowest point of U − Hφ, once it is certain and massive.</summary>
    private double? InField(Snapshot now) =>
        detector.DeepestWell(now, Whole.Scales.ExternalField(focus.Field, now)) is { } rho && now.V(rho) > Whole.Scales.Pole ? rho : null;

    /// <summary>Whether the inner fields are hidden from the minimum, or cannot be followed much longer.</summary>
    private bool IsDue(FieldSurvey survey)
    {
        var cut = GridEnds.FirstOfWindow(survey, Whole.Scales);
        var gap = Enumerable.Range(0, cut).Select(survey.Gap).DefaultIfEmpty(1).Min();
        var isStuck = (Whole.IsSlowingDown || Whole.Breakdown is not null) && gap < 1 - GridEnds.TowardsPole;
        return cut > 0 && (gap < rule.Gap || isStuck || survey.HidingInside(cut) > -Math.Log(inWindow.Error));
    }

    /// <summary>
    /// A window cannot find its way back to the origin. So it waits for the verdict that the phase is ordered, or for the
    /// whole flow to break down, and then starts from where it became due. From there on Z keeps its value at the minimum.
    /// </summary>
    private void ConsiderWindow()
    {
        dueSince = window is null && IsDue(Whole.Survey) ? dueSince ?? Whole.Survey.Now : null;
        var isLastResort = Whole.Breakdown is not null && Whole.Survey.Minimum.Speed > 0 && (focus.Field > 0 || detector.MayOrder);
        if (dueSince is { } start && (Phase == Phase.Ordered || isLastResort) && detector.DeepestWell(Whole.Survey.Now, 0) > 0)
        {
            window = SolveException.OrNull(() =>
                new Trajectory(problem with { RhoEta = 1 }, inWindow, start, focus with { IsWindow = true }) { Stepped = Whole.Stepped }
            );
        }
    }
}
