namespace FrgGen.Flows;

/// <summary>
/// One flow from its start, on a grid that follows it. It may have a nearby flow that shares its grids, so
/// that the two differ by little error.
/// </summary>
internal sealed class Trajectory
{
    // A flow that takes this many steps and does not get a hundredth of its time further is forming a singularity.
    private const int StallingSteps = 50;

    private readonly FixedPointProblem problem;
    private readonly FlowGrid grid;
    private readonly IsotropyKeeper isotropy;
    private readonly ArrivalAtOrigin arrival;
    private readonly Queue<double> recentTimes = [];

    // How the last step began, and whether it ended where the minimum meets the origin.
    private FieldSurvey? lastStart;
    private bool hasArrived;

    /// <exception cref="SolveException">The start has a pole, or cannot obey its constraints.</exception>
    public Trajectory(FixedPointProblem problem, FlowAccuracy accuracy, Snapshot first, Focus? focus = null)
    {
        (this.problem, Accuracy, grid) = (problem, accuracy, new(problem, accuracy, first, focus ?? new()));
        (isotropy, arrival) = (new(problem.Model, accuracy), new(grid, accuracy));
        isotropy.Start(grid.System, grid.Stepper.State);
        if (grid.ResolveStart() is { } failureCause)
        {
            throw failureCause.ToException(
                "at the start of the flow",
                "Try a smaller coupling or kappa, or a larger alpha."
            );
        }
    }

    public FlowAccuracy Accuracy { get; }

    public FlowScales Scales => grid.Scales;

    public double Time => grid.Stepper.Time;

    /// <summary>Whether the steps have become shorter than the first, as they do when a singularity forms.</summary>
    public bool IsSlowingDown => grid.Stepper.Length < Accuracy.FirstStep;

    /// <summary>Why the flow cannot go on, once it cannot.</summary>
    public FailureCause? Breakdown { get; private set; }

    /// <summary>Gets the flow after each step.</summary>
    public Action<Snapshot>? Stepped { get; set; }

    /// <summary>Rising times at which a step must end, so that it feels what happens there.</summary>
    public double[] Stops { get; set; } = [];

    /// <summary>What happens at each field, as of the start of the last step.</summary>
    public FieldSurvey Survey => grid.Survey;

    /// <summary>Whether the quadrature still sees how near the propagators are to their pole.</summary>
    public bool ResolvesPole =>
        grid.System.Gap > PoleResolution.SmallestGap(grid.System.Nodes, Now.Kinetic(problem.Model, 0));

    /// <summary>Whether the model has anisotropic terms, and the flow has left them at zero.</summary>
    public bool StaysIsotropic => isotropy.IsActive;

    public Snapshot Now => grid.Now;

    public Snapshot Nearby => grid.Nearby!;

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
            : grid.System.Snap(time, grid.Stepper.Last!.At(time), lastStart!.Now.LogZ + EtaIntegral(time));
    }

    /// <summary>The flow at the end of its next step, which does not go past a limit. Null if it breaks down.</summary>
    public Snapshot? AfterStep(double limit)
    {
        if (
            (
                Breakdown ??= Singularity()
                    ?? Step(Math.Min(limit, Stops.FirstOrDefault(stop => stop > Time + FlowAccuracy.Rounding, limit)))
            )
            is not null
        )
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
        var x = grid.System.Grid.Unknowns(nearby, problem.Model);
        Breakdown = ConstraintSystem.Impose(grid.System, Time, x);
        (grid.Stepper.Nearby, grid.Start) = (x, (grid.Start!.Value.Own, new(Time, nearby, grid.LogZ)));
    }

    /// <summary>
    /// Moves the flow by some multiple of the way to its nearby flow, and puts the nearby flow at another multiple from there. False,
    /// with nothing changed, if that would bring a propagator much nearer to its pole.
    /// </summary>
    public bool TrySteer(double move, double separation)
    {
        var (system, stepper) = (grid.System, grid.Stepper);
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

    private double EtaIntegral(double time) =>
        grid.System.Grid.Layout is { Normalized: not [], FirstEta: var eta }
            ? grid.Stepper.Last!.Integral(eta, time)
            : 0;

    /// <summary>Null unless the steps show that the flow is about to end.</summary>
    private FailureCause? Singularity()
    {
        recentTimes.Enqueue(Time);
        var hasStalled = recentTimes.Count > StallingSteps && Time - recentTimes.Dequeue() < Time / 100;
        return IsSlowingDown && problem.Model.Traits.HasPotential && Survey.Diffusions[1] < 0
                ? new(
                    Failure.NoConvergence,
                    Invariant(
                        $"At eta = {Survey.Now.Eta:G3} the loops have the wrong sign, so that V diffuses backward and has no solution"
                    )
                )
            : hasStalled ? new(Failure.NoConvergence, "The steps have become too short")
            : null;
    }

    /// <summary>Takes one step whose start and end are both resolved.</summary>
    private FailureCause? Step(double limit)
    {
        isotropy.Clean(grid.System, Time, grid.Stepper.State, grid.Stepper.Nearby);
        arrival.Switch(hasArrived);
        var failure = grid.Look() ?? grid.Revise();
        double? timeOfArrival = null;
        while ((failure ??= TryStep(timeOfArrival ?? limit)) is null)
        {
            if (grid.Roughness() is var roughness && roughness.Max() > 1 / Math.Sqrt(GridPoints.Aim))
            {
                grid.Stepper.Undo();
                failure = grid.Refine(roughness);
            }
            else if (timeOfArrival is null && (timeOfArrival = arrival.WithinLastStep()) is not null)
            {
                grid.Stepper.Undo();
            }
            else
            {
                grid.LogZ += EtaIntegral(Time);
                (grid.Start, lastStart, hasArrived) = (null, Survey, Time == timeOfArrival);
                break;
            }
        }

        return failure;
    }

    private FailureCause? TryStep(double limit)
    {
        grid.Ends.Steer(lastStart);
        return grid.Stepper.Step(limit, Survey.Weights(grid.Stepper.State), Accuracy.StepTolerance);
    }
}
