using FrgGen.Arithmetic;
using FrgGen.Equations;
using FrgGen.Physics;

namespace FrgGen.Stepping;

/// <summary>
/// One flow from its start, on a grid that follows it. It may have a twin: a flow nearby that shares its grids, so
/// that the two differ by little error.
/// </summary>
internal sealed class Trajectory
{
    // The extent and the rate of growth are looked at again after this time.
    private const double SurveyInterval = 0.2;

    // Past this eighth difference the grid holds no solution.
    private const double RoughestDifference = 0.03;

    // A flow has stalled if so many steps take it no further than this share of its time.
    private const int Patience = 50;
    private const double Stalled = 0.01;

    private readonly FixedPointProblem problem;
    private readonly FlowAccuracy accuracy;
    private readonly GridPolicy policy;
    private MovingSystem system;
    private Stepper stepper;
    private Stepper? twin;
    private double lastSurvey = double.NegativeInfinity;
    private double logZBeforeStep;
    private double logZ;
    private bool isResolved = true;
    private double stepTolerance;
    private (int Steps, double Time) pace;

    /// <exception cref="SolveException">The start has a pole, or cannot obey its constraints.</exception>
    public Trajectory(FixedPointProblem problem, FlowAccuracy accuracy, GridPolicy policy, Profile start)
    {
        (this.problem, this.accuracy, this.policy) = (problem, accuracy, policy);
        var intervals = accuracy.FewestIntervals;
        Real64[] x;
        int tried;
        do
        {
            system = SystemOn(accuracy.Resolution(problem, start.Extent, intervals));
            x = system.Grid.Unknowns(start, problem.Model);
            (tried, intervals) = (
                intervals,
                policy.Intervals(intervals, StartRoughness(x), 1, accuracy.MostIntervals(problem.Model))
            );
        } while (intervals > tried);

        if (ConstraintSystem.Impose(system, 0, x) is { } obstacle)
        {
            throw obstacle.ToException(
                "at the start of the flow",
                "Try a smaller coupling or kappa, or a larger alpha."
            );
        }

        stepper = new Stepper(system, 0, x);
    }

    public double Time => stepper.Time;

    /// <summary>Why the flow cannot go on, once it cannot.</summary>
    public Obstacle? Breakdown { get; private set; }

    /// <summary>
    /// Whether the rows from here on serve only an extrapolation, whose own error is far above theirs.
    /// </summary>
    public bool IsRelaxed { get; set; }

    /// <summary>Whether the quadrature still sees how near the propagators are to their pole.</summary>
    public bool ResolvesPole =>
        system.Gap > PoleResolution.SmallestGap(system.Nodes, Now.KineticAtOrigin(problem.Model));

    public Snapshot Now => Snap(Time, stepper.State, logZ);

    public Snapshot Twin => Snap(Time, twin!.State, logZ);

    /// <summary>The flow at a time that is not before any asked for so far. Null if it breaks down first.</summary>
    /// <param name="time">The time.</param>
    /// <param name="limit">No step goes past this.</param>
    public Snapshot? At(double time, double limit)
    {
        while (Time < time && Breakdown is null)
        {
            Breakdown = Adapt() ?? Step(limit);
        }

        return Breakdown is not null ? null
            : time == Time ? Now
            : Snap(time, WithinStep(time), logZBeforeStep + EtaIntegral(time));
    }

    /// <summary>Starts the twin from another profile.</summary>
    public void StartTwin(Profile start)
    {
        var x = system.Grid.Unknowns(start, problem.Model);
        Breakdown = ConstraintSystem.Impose(system, Time, x);
        twin = new Stepper(system, Time, x);
    }

    /// <summary>
    /// Moves the flow by some multiple of the way to its twin, and puts the twin at another multiple from there. False,
    /// with nothing changed, if that would bring a propagator much nearer to its pole.
    /// </summary>
    public bool TrySteer(double move, double separation)
    {
        Real64[] Along(double share)
        {
            Real64[] way = [.. twin!.State];
            StepPolynomial.Add(way, -1, stepper.State);
            Real64[] state = [.. stepper.State];
            StepPolynomial.Add(state, share, way);
            return state;
        }

        double Gap(Real64[] state) =>
            system.Rates(Time, state, new Real64[state.Length], withPartials: false) is null ? system.Gap : 0;

        var (moved, movedTwin) = (Along(move), Along(move + separation));
        if (Math.Abs(move) > 1 && !(Gap(moved) > Gap(stepper.State) / 2))
        {
            return false;
        }

        (stepper.State, twin!.State) = (moved, movedTwin);
        return true;
    }

    /// <summary>A bare potential is smooth, but the first steps make it as rough as its rates are.</summary>
    private double StartRoughness(Real64[] x)
    {
        const double FirstSteps = 0.02;
        Real64[] ahead = [.. x];
        var rates = new Real64[x.Length];
        if (system.Rates(0, x, rates, withPartials: false) is null)
        {
            StepPolynomial.Add(ahead, FirstSteps, [.. rates.Select((rate, i) => system.Flows[i] ? rate : 0)]);
        }

        return policy.Roughness(system, 0, ahead);
    }

    private MovingSystem SystemOn(Resolution resolution) => new(problem, resolution) { EndNoise = accuracy.EndNoise };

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
        system.Grid.Layout.Normalized < 0 ? 0 : stepper.Last!.Integral(system.Flows.Length - 1, time);

    private Obstacle? Step(double limit)
    {
        if (++pace.Steps == Patience)
        {
            if (Time - pace.Time < Stalled * Time)
            {
                return new(Failure.NoConvergence, "The steps have become too short");
            }

            pace = (0, Time);
        }

        if (stepper.Step(limit, stepTolerance) is { } obstacle)
        {
            return obstacle;
        }

        logZBeforeStep = logZ;
        logZ += EtaIntegral(Time);
        while (twin is not null && twin.Time < Time)
        {
            if (twin.Step(Time, stepTolerance) is { } ofTwin)
            {
                return ofTwin;
            }
        }

        return null;
    }

    /// <summary>
    /// Sets the next step's tolerance, and surveys the grid if that is due or it has grown too coarse.
    /// </summary>
    private Obstacle? Adapt()
    {
        var (loss, mostLoss) = PoleAllowance.At(system.Gap / problem.Alpha.High, accuracy, IsRelaxed);
        var roughness = policy.Roughness(system, Time, stepper.State) / loss;
        var present = system.Resolution.Intervals;
        var most = Math.Max(present, accuracy.MostIntervals(problem.Model) / (IsRelaxed ? 2 : 1));
        var isFull = present >= most;
        if (isFull && roughness * loss * accuracy.Roughness > RoughestDifference)
        {
            return new(Failure.NoConvergence, "The functions have grown too steep for the grid");
        }

        // No step needs to be better than a grid that has run out of points.
        loss *= isFull && accuracy.Fixed is null ? Math.Max(1, roughness) : 1;
        stepTolerance = accuracy.StepTolerance * Math.Min(loss, mostLoss);
        isResolved &= loss == 1;
        var isDue = Time >= lastSurvey + SurveyInterval || !(roughness <= 1 || isFull);
        return isDue ? Survey(roughness, most) : null;
    }

    /// <summary>Gives the grid the motion, extent, points and quadrature that the present state needs.</summary>
    private Obstacle? Survey(double roughness, int mostIntervals)
    {
        var present = system.Resolution.Intervals;
        lastSurvey = Time;
        if (system.Survey(Time, stepper.State) is { } failure)
        {
            return system.Explain(failure);
        }

        var state = system.ToProfile(Time, stepper.State);
        if (!problem.Model.IsHandWritten && state.Values[0][9 * present / 10].High < 0)
        {
            return new(Failure.NoConvergence, "The minimum is leaving the grid");
        }

        var (extent, rate) = policy.Motion(system, state);
        var intervals = policy.Intervals(present, roughness, extent / state.Extent, mostIntervals);
        var wanted = accuracy.Resolution(problem, extent, intervals, system.Gap);
        wanted = IsRelaxed ? wanted with { Loop = system.Resolution.Loop } : wanted;
        if (extent == state.Extent && intervals == present && wanted.Loop == system.Resolution.Loop)
        {
            system.Motion = system.Motion.From(Time, rate);
            return null;
        }

        return Regrid(wanted, rate);
    }

    private Obstacle? Regrid(Resolution resolution, double rate)
    {
        var (old, time) = (system, Time);
        system = SystemOn(resolution);
        system.Motion = new(time, 0, rate);
        Obstacle? obstacle = null;
        Stepper Moved(Stepper from)
        {
            var x = system.Grid.Unknowns(old.ToProfile(time, from.State), problem.Model);
            obstacle ??= ConstraintSystem.Impose(system, time, x);
            system.Survey(time, x);
            return new(system, time, x) { Length = from.Length };
        }

        (stepper, twin) = (Moved(stepper), twin is null ? null : Moved(twin));
        return obstacle;
    }
}
