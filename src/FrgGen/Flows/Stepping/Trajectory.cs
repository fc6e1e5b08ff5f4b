namespace FrgGen.Flows;

/// <summary>
/// One flow from its start, on a grid that follows it. It may have a nearby flow that shares its grids, so
/// that the two differ by little error.
/// </summary>
internal sealed class Trajectory
{
    // A flow that needs more points than this for each digit is forming a singularity.
    private const int PointsPerDigit = 50;

    // So is one that takes this many steps and does not get a hundredth of its time further.
    private const int StallingSteps = 50;

    // Each new grid costs an interpolation, so one is not thinned unless that saves this share of its points.
    private const double WorthThinning = 0.25;

    private readonly FixedPointProblem problem;
    private readonly FlowAccuracy accuracy;
    private readonly Focus focus;
    private readonly IsotropyKeeper isotropy;
    private readonly Queue<double> recentTimes = [];
    private MovingGridSystem system;
    private Stepper stepper;
    private FieldSurvey? surveyBefore;
    private (double BeforeStep, double Now) logZ;

    // The error allowed to the stencils.
    private double allowed;

    // Until the first step has been taken, a new grid gets its values from the start itself, and not from the grid before.
    private (Snapshot Own, Snapshot? Nearby)? start;

    /// <exception cref="SolveException">The start has a pole, or cannot obey its constraints.</exception>
    public Trajectory(FixedPointProblem problem, FlowAccuracy accuracy, Snapshot first, Focus? focus = null)
    {
        (this.problem, this.accuracy, this.focus, Scales) = (problem, accuracy, focus ?? new(), new(problem));
        (isotropy, start, logZ, allowed) = (
            new(problem.Model, accuracy),
            (first, null),
            (first.LogZ, first.LogZ),
            accuracy.Error
        );
        system = accuracy.Fixed is null
            ? MovingGridSystem.On(problem, FirstMesh(first), accuracy.Loop(problem), !this.focus.IsWindow)
            : new(problem, accuracy.Uniform(problem, first.Profile.Extent));
        system.Motion = new(first.Time, first.Offset, 1);
        system.ReadingPoint =
            this.focus.Window == Centre.StateInField
                ? first.Wells(Scales.ExternalField(this.focus.Field, first))[^1].Rho
                : null;
        var x = system.Grid.Unknowns(first.Profile, problem.Model);
        isotropy.Start(system, x);

        stepper = new(system, first.Time, x) { Length = FirstStep };
        if ((ConstraintSystem.Impose(system, first.Time, x) ?? ResolveStart(first)) is { } failureCause)
        {
            throw failureCause.ToException(
                "at the start of the flow",
                "Try a smaller coupling or kappa, or a larger alpha."
            );
        }
    }

    public FlowScales Scales { get; }

    public FlowAccuracy Accuracy => accuracy;

    public double Time => stepper.Time;

    /// <summary>Whether the steps have become shorter than the first, as they do when a singularity forms.</summary>
    public bool IsSlowingDown => stepper.Length < FirstStep;

    /// <summary>Why the flow cannot go on, once it cannot.</summary>
    public FailureCause? Breakdown { get; private set; }

    /// <summary>Gets the flow after each step.</summary>
    public Action<Snapshot>? Stepped { get; set; }

    /// <summary>What happens at each field, as of the start of the last step.</summary>
    public FieldSurvey Survey { get; private set; } = null!;

    /// <summary>Whether the quadrature still sees how near the propagators are to their pole.</summary>
    public bool ResolvesPole => system.Gap > PoleResolution.SmallestGap(system.Nodes, Now.Kinetic(problem.Model, 0));

    /// <summary>Whether the model has anisotropic terms, and the flow has left them at zero.</summary>
    public bool StaysIsotropic => isotropy.IsActive;

    public Snapshot Now => system.Snap(Time, stepper.State, logZ.Now);

    public Snapshot Nearby => system.Snap(Time, stepper.Nearby!, logZ.Now);

    /// <summary>It falls as a step's error demands, so that two flows never take the same steps and share their errors.</summary>
    private double FirstStep => Math.Pow(accuracy.Error, 1.0 / (RadauTableau.Stages + 1)) / 10;

    public static bool Trace { get; } = FlowAccuracy.Knob("TRACE", 0) > 0;

    /// <summary>The flow at a time that is not before any asked for so far. Null if it breaks down first.</summary>
    /// <param name="time">The time.</param>
    /// <param name="limit">No step goes past this.</param>
    public Snapshot? At(double time, double limit)
    {
        while (Time < time && Breakdown is null)
        {
            AfterStep(limit);
        }

        return Breakdown is not null ? null
            : time == Time ? Now
            : system.Snap(time, stepper.Last!.At(time), logZ.BeforeStep + EtaIntegral(time));
    }

    /// <summary>The flow at the end of its next step, which does not go past a limit. Null if it breaks down.</summary>
    public Snapshot? AfterStep(double limit)
    {
        if ((Breakdown ??= Step(limit)) is not null)
        {
            return null;
        }

        var reached = Now;
        Stepped?.Invoke(reached);
        return reached;
    }

    /// <summary>Starts the nearby flow from another profile.</summary>
    public void StartNearbyFlow(Profile nearby)
    {
        var x = system.Grid.Unknowns(nearby, problem.Model);
        Breakdown = ConstraintSystem.Impose(system, Time, x);
        (stepper.Nearby, start) = (x, (start!.Value.Own, new(Time, nearby, logZ.Now)));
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

    /// <summary>A start from an earlier flow keeps its points. Any other gets a grid on which V changes little from point to point.</summary>
    private Mesh<Real64> FirstMesh(Snapshot first)
    {
        var (profile, stencil) = (first.Profile, FlowAccuracy.Stencil(problem));
        if (profile is { Grid: GridKind.Uniform } && profile.Intervals >= 2 * stencil)
        {
            return new(
                profile.Extent,
                profile.Shares
                    ?? [.. Enumerable.Range(0, profile.Intervals + 1).Select(i => (double)i / profile.Intervals)]
            );
        }

        double V(double rho) => profile.Exact?.Invoke(profile.Names[0], rho) ?? first.V(rho);
        var length = Math.Min(Scales.Rho, profile.Extent);
        while (Math.Abs(V(length) - V(0)) > Math.Max(Scales.Pole, V(0)))
        {
            length /= 2;
        }

        return GridPoints.Geometric(length, profile.Extent, stencil);
    }

    /// <summary>
    /// Refines the first grid until it holds the start. One that was saved with fewer digits cannot gain them, and its errors
    /// would only draw more and more points.
    /// </summary>
    private FailureCause? ResolveStart(Snapshot first)
    {
        var failure = Look();
        if (failure is null && first is { IsSaved: true, Profile.Grid: GridKind.Uniform })
        {
            allowed *= Math.Max(1, Roughness()[..(Survey.LastInFocus + 1)].Max() / GridPoints.Aim);
        }

        while (
            failure is null
            && first.Profile.Grid != GridKind.Uniform
            && (first.IsSaved ? Roughness() : RoughnessOfRates()) is var roughness
            && roughness.Max() > 1
        )
        {
            failure = Regrid(Planned(roughness)) ?? Look();
        }

        return failure;
    }

    /// <summary>A bare action is smooth, but its rates are not, and the first η is read from those. They hold derivatives, and so two digits more of rounding.</summary>
    private double[] RoughnessOfRates()
    {
        var ahead = new Real64[stepper.State.Length];
        system.Rates(Time, stepper.State, ahead, withPartials: false);
        system.CompleteRates(ahead);
        ahead = [.. ahead.Zip(stepper.State, (rate, value) => value + (GridPoints.Aim * rate))];
        return GridPoints.Roughness(
            system,
            ahead,
            Survey.Weights(ahead),
            Math.Max(allowed, 100 * FlowAccuracy.Rounding)
        );
    }

    private double EtaIntegral(double time) =>
        system.Grid.Layout is { Normalized: not [], FirstEta: var eta } ? stepper.Last!.Integral(eta, time) : 0;

    /// <summary>Takes one step whose start and end are both resolved.</summary>
    private FailureCause? Step(double limit)
    {
        recentTimes.Enqueue(Time);
        if (recentTimes.Count > StallingSteps && Time - recentTimes.Dequeue() < Time / 100)
        {
            return new(Failure.NoConvergence, "The steps have become too short");
        }

        if (IsSlowingDown && problem.Model.Traits.HasPotential && Survey.Diffusions[1] < 0)
        {
            return new(
                Failure.NoConvergence,
                Invariant(
                    $"At eta = {Survey.Now.Eta:G3} the loops have the wrong sign, so that V diffuses backward and has no solution"
                )
            );
        }

        isotropy.Clean(system, Time, stepper.State, stepper.Nearby);
        var failure = Look() ?? ReviseGrid();
        var arrival = double.NaN;
        while ((failure ??= Try(arrival > Time ? arrival : limit)) is null)
        {
            if (Roughness() is var roughness && roughness.Max() > 1 / Math.Sqrt(GridPoints.Aim))
            {
                stepper.Undo();
                failure = Regrid(Planned(roughness)) ?? Look();
            }
            else if (double.IsNaN(arrival) && (arrival = Arrival()) > stepper.Last!.Time)
            {
                stepper.Undo();
            }
            else
            {
                logZ = (logZ.Now, logZ.Now + EtaIntegral(Time));
                (start, hasArrived, surveyBefore) = (null, Time == arrival, Survey);
                if (Trace)
                {
                    var n = Now;
                    Console.Error.WriteLine(
                        $"[{accuracy.Digits}{(focus.IsWindow ? "w" : "")}] t={Time:G6} dt={stepper.Last!.Length:G3} n={system.Grid.Mesh.Count} off={n.Offset:G5} ext={n.Profile.Extent:G4} V0={n.V0:G6} Vend={n.Profile.Values[0][^1].High:G3} rho0={n.Rho0:G7} eta={n.Eta:G5} rate={system.Motion.Rate:G3} cl={system.IsClosed} rough={roughness.Max():G2}@{Array.IndexOf(roughness, roughness.Max())} gap={system.Gap:G3} S={Survey.Hiding[0]:G3} M={Math.Sqrt(2 * n.Rho0 / Scales.Field.UnitAt(n)):G10} nodes={system.Nodes.Count}"
                    );
                }
                break;
            }
        }

        return failure;
    }

    private bool hasArrived;

    private FailureCause? Try(double limit)
    {
        new GridEnds(system, Scales, Survey, focus, accuracy).Steer(surveyBefore);
        return stepper.Step(limit, Survey.Weights(stepper.State), accuracy.StepTolerance);
    }

    /// <summary>Surveys the present state.</summary>
    private FailureCause? Look()
    {
        var readsAtOrigin =
            hasArrived ? !system.ReadsAtOrigin
            : system.ReadsAtOrigin is { } known && IsOnTheEdge ? known
            : !system.HoldsMinimum(stepper.State);
        var hasJumped = system.ReadsMinimum && system.ReadsAtOrigin != readsAtOrigin;
        (system.ReadsAtOrigin, hasArrived) = (readsAtOrigin, false);
        foreach (var state in new[] { stepper.State, stepper.Nearby }.OfType<Real64[]>().Where(_ => hasJumped))
        {
            ConstraintSystem.Impose(system, Time, state);
        }

        if (system.Linearize(Time, stepper.State) is { } failure)
        {
            return system.Explain(failure);
        }

        Survey = new(system, Scales, Now, focus, accuracy);
        return problem.Model.Traits.HasPotential && Survey.V[^1] < 0
            ? new(Failure.NoConvergence, "The minimum has left the grid")
            : null;
    }

    /// <summary>Whether V(0) is zero within a step's error, so that its sign means nothing.</summary>
    private bool IsOnTheEdge => Real.Abs(stepper.State[0]) < accuracy.StepTolerance.OfError * Survey.SizeOfV;

    /// <summary>The time within the last step at which the minimum arrived at the origin, or left it. NaN if it did not, or if that does not matter.</summary>
    private double Arrival()
    {
        var step = stepper.Last!;
        bool IsAsBefore(double time) => system.HoldsMinimum(step.At(time)) != system.ReadsAtOrigin;
        return system.ReadsMinimum && !IsAsBefore(Time) && !IsOnTheEdge
            ? Interval.Bisect(step.Time, Time, IsAsBefore).Holds
            : double.NaN;
    }

    /// <summary>
    /// The inner end of a window is open. Points that crowd there would resolve modes that grow for lack of a boundary
    /// condition, so the fields inside the minimum ask for no more than they have.
    /// </summary>
    private double[] Roughness()
    {
        var roughness = GridPoints.Roughness(system, stepper.State, Survey.Weights(stepper.State), allowed);
        for (var i = 0; focus.IsWindow && Survey.Distances[i] < Survey.Minimum.Distance; i++)
        {
            roughness[i] = i < system.Grid.Derivatives.Width / 2 ? 0 : Math.Min(roughness[i], GridPoints.Aim);
        }

        return roughness;
    }

    private (Mesh<Real64> Mesh, double Cut) Planned(double[] roughness)
    {
        var ends = new GridEnds(system, Scales, Survey, focus, accuracy).Needed();
        var cut = Survey.Distances[ends.First];
        var length = focus.IsWindow ? Survey.Minimum.Distance - cut : Scales.Rho;
        return (GridPoints.Adapted(Survey.Distances, roughness, ends, length, system.Grid.Derivatives.Width), cut);
    }

    /// <summary>Takes a new grid if the present one is too rough or too fine, or holds fields that are near a pole and not needed.</summary>
    private FailureCause? ReviseGrid()
    {
        if (accuracy.Fixed is not null)
        {
            return null;
        }

        var roughness = Roughness();
        var (mesh, cut) = Planned(roughness);
        var losesBarrier = Enumerable
            .Range(0, roughness.Length)
            .Any(i => Survey.Distances[i] > cut + mesh.Extent && Survey.Gap(i) < 1 - GridEnds.TowardsPole);
        var isDue =
            (start is null && (roughness.Max() > 1 || mesh.Count < (1 - WorthThinning) * roughness.Length))
            || cut > 0
            || losesBarrier
            || accuracy.Loop(problem, system.Gap) != system.Loop;
        return isDue ? Regrid((mesh, cut)) ?? Look() : null;
    }

    private FailureCause? Regrid((Mesh<Real64> Mesh, double Cut) plan)
    {
        if (plan.Mesh.Count > PointsPerDigit * accuracy.Digits)
        {
            return new(Failure.NoConvergence, "The functions have grown too steep for the grid");
        }

        if (Trace)
        {
            Console.Error.WriteLine($"   regrid {system.Grid.Mesh.Count} -> {plan.Mesh.Count} cut {plan.Cut}");
        }
        var (own, nearby) = start ?? (Now, stepper.Nearby is null ? null : Nearby);
        var (offset, readsAtOrigin) = (Survey.Now.Offset + plan.Cut, system.ReadsAtOrigin);
        var motion = system.Motion.At(Time);
        system = MovingGridSystem.On(
            problem,
            plan.Mesh,
            accuracy.Loop(
                problem,
                Enumerable.Range(0, Survey.V.Length).Where(i => Survey.Distances[i] >= plan.Cut).Min(Survey.Gap)
                    * Scales.Pole
            ),
            !focus.IsWindow
        );
        (system.Motion, system.ReadsAtOrigin) = (
            motion with
            {
                Offset = offset,
                Stretch = 1,
                Pivot = motion.Pivot - plan.Cut,
            },
            readsAtOrigin
        );
        system.ReadingPoint = focus.Window == Centre.StateInField ? Survey.Minimum.Distance - plan.Cut : null;
        FailureCause? failureCause = null;
        Real64[] Moved(Snapshot state)
        {
            var x = system.Grid.Unknowns(
                offset == state.Offset ? state.Profile : state.Beyond(offset, plan.Mesh),
                problem.Model
            );
            failureCause ??= ConstraintSystem.Impose(system, state.Time, x);
            return x;
        }

        stepper = new(system, Time, Moved(own))
        {
            Nearby = nearby is null ? null : Moved(nearby),
            Length = stepper.Length,
        };
        return failureCause;
    }
}
