namespace FrgGen.Flows;

/// <summary>
/// One flow from its start, on a grid that follows it. It may have a nearby flow that shares its grids, so
/// that the two differ by little error.
/// </summary>
internal sealed class Trajectory
{
    // The extent and the rate of growth are looked at again after this time.
    private const double GridCheckInterval = 0.2;

    // A bare action is smooth, but roughens at once and stays so for about this time. Its grid is not thinned until then:
    // the errors of one grid largely cancel in the later flow, and a change of grid spoils that.
    private const double EarlyTransient = 0.5;

    // Past this eighth difference the grid holds no solution.
    private const double RoughestDifference = 0.03;

    // The artefacts of the grid's end lie past this share of its extent.
    private const double OuterPart = 0.7;

    // A grid is at least so many times as dense as that of a rougher flow, which makes its error eight times smaller.
    // When it falls short, it gets the second factor. The nodes of the loops keep the first factor too.
    private const double MinDenser = 1.3;
    private const double Denser = 1.45;

    // A flow has stalled if so many steps take it no further than this share of its time.
    private const int StepsPerStallCheck = 50;
    private const double Stalled = 0.01;

    private readonly FixedPointProblem problem;
    private readonly FlowAccuracy accuracy;
    private readonly GridPolicy policy;
    private readonly IsotropyKeeper isotropy;
    private readonly KinkAtOrigin kink;
    private readonly double startTime;
    private MovingGridSystem system;
    private Stepper stepper;
    private double lastGridCheck = double.NegativeInfinity;
    private double logZBeforeStep;
    private double logZ;
    private bool isResolved = true;
    private StepTolerance stepTolerance;
    private (int Steps, double Time) pace;

    /// <exception cref="SolveException">The start has a pole, or cannot obey its constraints.</exception>
    public Trajectory(
        FixedPointProblem problem,
        FlowAccuracy accuracy,
        GridPolicy policy,
        Profile start,
        double time = 0,
        double startLogZ = 0
    )
    {
        (this.problem, this.accuracy, this.policy, kink) = (problem, accuracy, policy, new(problem));
        (isotropy, startTime, logZ, pace) = (new(problem.Model, accuracy), time, startLogZ, (0, time));
        var intervals = accuracy.MinIntervals;
        Real64[] x;
        int tried;
        do
        {
            system = SystemOn(accuracy.Resolution(problem, start.Extent, intervals));
            x = system.Grid.Unknowns(start, problem.Model);
            (tried, intervals) = (
                intervals,
                policy.Intervals(intervals, StartRoughness(x), 1, accuracy.MaxIntervals(problem.Model))
            );
        } while (intervals > tried);

        isotropy.Start(system, x);
        if (ConstraintSystem.Impose(system, 0, x) is { } failureCause)
        {
            throw failureCause.ToException(
                "at the start of the flow",
                "Try a smaller coupling or kappa, or a larger alpha."
            );
        }

        stepper = new Stepper(system, time, x) { Length = accuracy.FirstStep };
    }

    public double Time => stepper.Time;

    /// <summary>Why the flow cannot go on, once it cannot.</summary>
    public FailureCause? Breakdown { get; private set; }

    /// <summary>Whether it has broken down at the end of the grid, where there is no physics to cause that.</summary>
    public bool BrokeAtEnd => Breakdown is not null && policy.Roughest(system, Time, stepper.State).Place > OuterPart;

    /// <summary>
    /// Whether the rows from here on serve only an extrapolation, whose own error is far above theirs.
    /// </summary>
    public bool OnlyExtrapolates { get; set; }

    /// <summary>
    /// A flow whose error this one measures. Each adds points only when it must, so that their grids could be alike, and
    /// their errors too. This one therefore keeps its grid and its nodes denser than that one's.
    /// </summary>
    public Trajectory? Rougher { get; set; }

    /// <summary>Is told the time after each step.</summary>
    public Action<double>? Stepped { get; set; }

    /// <summary>Whether a propagator is so near to its pole that each digit costs much more.</summary>
    public bool IsNearPole { get; private set; }

    /// <summary>Whether the quadrature still sees how near the propagators are to their pole.</summary>
    public bool ResolvesPole =>
        system.Gap > PoleResolution.SmallestGap(system.Nodes, Now.KineticAtOrigin(problem.Model));

    /// <summary>Whether the model has anisotropic terms, and the flow has left them at zero.</summary>
    public bool StaysIsotropic => isotropy.IsActive;

    public Snapshot Now => Snap(Time, stepper.State, logZ);

    public Snapshot Nearby => Snap(Time, stepper.Nearby!, logZ);

    private int MinNodes => (int)(MinDenser * Rougher?.system.Resolution.Loop.Nodes ?? 0);

    /// <summary>The flow at a time that is not before any asked for so far. Null if it breaks down first.</summary>
    /// <param name="time">The time.</param>
    /// <param name="limit">No step goes past this.</param>
    public Snapshot? At(double time, double limit)
    {
        while (Time < time && Breakdown is null)
        {
            Breakdown = Adapt() ?? Step(limit);
            Stepped?.Invoke(Time);
        }

        return Breakdown is not null ? null
            : time == Time ? Now
            : Snap(time, WithinStep(time), logZBeforeStep + EtaIntegral(time));
    }

    /// <summary>The flow at the end of its next step, which does not go past a limit. Null if it breaks down.</summary>
    public Snapshot? AfterStep(double limit) => (Breakdown ??= Adapt() ?? Step(limit)) is null ? Now : null;

    /// <summary>Starts the nearby flow from another profile.</summary>
    public void StartNearbyFlow(Profile start)
    {
        var x = system.Grid.Unknowns(start, problem.Model);
        Breakdown = ConstraintSystem.Impose(system, Time, x);
        stepper.Nearby = x;
    }

    /// <summary>
    /// Moves the flow by some multiple of the way to its nearby flow, and puts the nearby flow at another multiple from there. False,
    /// with nothing changed, if that would bring a propagator much nearer to its pole.
    /// </summary>
    public bool TrySteer(double move, double separation)
    {
        Real64[] Along(double share)
        {
            Real64[] way = [.. stepper.Nearby!];
            StepPolynomial.Add(way, -1, stepper.State);
            Real64[] state = [.. stepper.State];
            StepPolynomial.Add(state, share, way);
            return state;
        }

        double Gap(Real64[] state) =>
            system.Rates(Time, state, new Real64[state.Length], withPartials: false) is null ? system.Gap : 0;

        var (moved, movedNearby) = (Along(move), Along(move + separation));
        if (Math.Abs(move) > 1 && !(Gap(moved) > Gap(stepper.State) / 2))
        {
            return false;
        }

        (stepper.State, stepper.Nearby) = (moved, movedNearby);
        return true;
    }

    /// <summary>A bare potential is smooth, but the first steps make it as rough as its rates are.</summary>
    private double StartRoughness(Real64[] x)
    {
        // About the length of the first two steps.
        const double FirstSteps = 0.02;
        Real64[] ahead = [.. x];
        var rates = new Real64[x.Length];
        if (system.Rates(0, x, rates, withPartials: false) is null)
        {
            StepPolynomial.Add(ahead, FirstSteps, [.. rates.Select((rate, i) => system.Flows[i] ? rate : 0)]);
        }

        return policy.Roughness(system, 0, ahead);
    }

    private MovingGridSystem SystemOn(Resolution resolution, int? closure = null) =>
        new(problem, resolution, closure) { EndNoise = accuracy.EndNoise(resolution.Intervals) };

    private double SpacingAt(double time) =>
        system.Resolution.Extent * system.Motion.StretchAt(time) / system.Resolution.Intervals;

    private bool IsDenser(double spacing) => Rougher is null || MinDenser * spacing <= Rougher.SpacingAt(Time);

    private Snapshot Snap(double time, Real64[] state, double integral) =>
        new(time, system.ToProfile(time, state), integral) { IsResolved = isResolved };

    /// <summary>
    /// The dense output. Where the point of normalization arrives at the origin, η has a kink, which no polynomial
    /// follows. In that step η is solved for.
    /// </summary>
    private Real64[] WithinStep(double time)
    {
        // The first unknown is V(0).
        static bool HasMinimum(Real64[] x) => x[0].Leading < 0;
        var state = stepper.Last!.At(time);
        if (HasMinimum(stepper.Last.Start) == HasMinimum(stepper.State))
        {
            return state;
        }

        Real64[] solved = [.. state];
        return ConstraintSystem.Impose(system, time, solved) is null ? solved : state;
    }

    private double EtaIntegral(double time) =>
        system.Grid.Layout is { Normalized: not [], FirstEta: var eta } ? stepper.Last!.Integral(eta, time) : 0;

    private FailureCause? Step(double limit)
    {
        if (++pace.Steps == StepsPerStallCheck)
        {
            if (Time - pace.Time < Stalled * Time)
            {
                return new(Failure.NoConvergence, "The steps have become too short");
            }

            pace = (0, Time);
        }

        if (stepper.Step(Math.Min(limit, kink.Limit(Time, stepper.State)), stepTolerance) is { } failureCause)
        {
            return failureCause;
        }

        kink.Add(stepper.Last!);
        logZBeforeStep = logZ;
        logZ += EtaIntegral(Time);
        return null;
    }

    /// <summary>
    /// Sets the next step's tolerance, and revises the grid if that is due or it has grown too coarse.
    /// </summary>
    private FailureCause? Adapt()
    {
        var (loss, maxLoss) = AccuracyLossNearPole.At(system.Gap / problem.RegulatorMass, accuracy, OnlyExtrapolates);
        IsNearPole = system.Gap < AccuracyLossNearPole.NearPole * problem.RegulatorMass;
        var roughness = policy.Roughness(system, Time, stepper.State) / loss;
        var present = system.Resolution.Intervals;
        var most = Math.Max(present, accuracy.MaxIntervals(problem.Model) / (OnlyExtrapolates ? 2 : 1));
        var isFull = present >= most;
        if (isFull && roughness * loss * accuracy.Roughness > RoughestDifference)
        {
            return new(Failure.NoConvergence, "The functions have grown too steep for the grid");
        }

        // No step needs to be better than a grid that has run out of points.
        loss *= isFull && accuracy.Fixed is null ? Math.Max(1, roughness) : 1;
        var (wanted, largest) = (
            accuracy.StepTolerance * Math.Min(loss, maxLoss),
            loss * FlowAccuracy.LargestError(present)
        );
        stepTolerance = new(Math.Min(wanted, largest), Math.Min(accuracy.AllowedEstimate(wanted), largest));
        isResolved &= loss == 1;
        var isDue =
            Time >= lastGridCheck + GridCheckInterval || !(isFull || (roughness <= 1 && IsDenser(SpacingAt(Time))));
        isDue |= system.Resolution.Loop.Nodes < MinNodes;
        return isDue ? ReviseGrid(roughness, most) : null;
    }

    /// <summary>Gives the grid the motion, extent, points and quadrature that the present state needs.</summary>
    private FailureCause? ReviseGrid(double roughness, int maxIntervals)
    {
        var present = system.Resolution.Intervals;
        lastGridCheck = Time;
        isotropy.Clean(system, Time, stepper.State, stepper.Nearby);
        if (system.EvaluateAtRest(Time, stepper.State) is { } failure)
        {
            return system.Explain(failure);
        }

        var state = system.ToProfile(Time, stepper.State);
        if (problem.Model.Traits.HasPotential && state.Values[0][9 * present / 10].High < 0)
        {
            return new(Failure.NoConvergence, "The minimum is leaving the grid");
        }

        var (extent, rate) = policy.Motion(system, state);
        roughness = Time < startTime + EarlyTransient ? Math.Max(roughness, GridPolicy.Smooth) : roughness;
        var intervals = policy.Intervals(present, roughness, extent / state.Extent, maxIntervals);
        if (!IsDenser(extent / intervals))
        {
            intervals = Math.Min(maxIntervals, (int)Math.Ceiling(Denser * extent / Rougher!.SpacingAt(Time)));
        }

        var wanted = accuracy.Resolution(problem, extent, intervals, system.Gap);
        wanted = OnlyExtrapolates ? wanted with { Loop = system.Resolution.Loop } : wanted;
        wanted = wanted with { Loop = wanted.Loop with { Nodes = Math.Max(wanted.Loop.Nodes, MinNodes) } };
        var closure = policy.Closure(system, wanted, rate);
        if (
            extent == state.Extent
            && intervals == present
            && wanted.Loop == system.Resolution.Loop
            && closure == system.Closure
        )
        {
            system.Motion = system.Motion.From(Time, rate);
            return null;
        }

        return Regrid(wanted, closure, rate);
    }

    private FailureCause? Regrid(Resolution resolution, int? closure, double rate)
    {
        var (old, time) = (system, Time);
        system = SystemOn(resolution, closure);
        system.Motion = new(time, 0, rate);
        FailureCause? failureCause = null;
        Real64[] Moved(Real64[] state)
        {
            var x = system.Grid.Unknowns(old.ToProfile(time, state), problem.Model);
            failureCause ??= ConstraintSystem.Impose(system, time, x);
            system.EvaluateAtRest(time, x);
            return x;
        }

        stepper = new(system, time, Moved(stepper.State))
        {
            Nearby = stepper.Nearby is { } nearby ? Moved(nearby) : null,
            Length = stepper.Length,
        };
        return failureCause;
    }
}
