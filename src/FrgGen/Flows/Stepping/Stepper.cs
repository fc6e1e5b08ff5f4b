namespace FrgGen.Flows;

/// <summary>Takes Radau steps of adaptive length on one grid.</summary>
/// <param name="system">The equations.</param>
/// <param name="time">The time to start at.</param>
/// <param name="state">The state there, which obeys its constraints.</param>
internal sealed class Stepper(MovingGridSystem system, double time, Real64[] state)
{
    // A flow that needs a step below this share of its time has broken down. A strong coupling u starts with a transient
    // as short as 1/(N u), so near the start the time counts as little as the second number.
    private const double ShortestStep = 1e-8;
    private const double ShortestTime = 1e-6;
    private const double LongestStep = 1;
    private const double MaxGrowth = 3;
    private const double MinGrowth = 0.2;
    private const double Safety = 0.85;

    // A limit that is at most so many steps away is reached in equal ones, which may be a little longer than wanted.
    private const int NearSteps = 4;
    private const double Overreach = 0.05;

    // The Jacobian is kept while Newton's method gains this factor in each iteration, and the state has changed by less
    // than this share. One that is too stiff would leave short waves uncorrected, and no contraction would show that.
    private const double FastContraction = 0.02;
    private const double SmallChange = 0.03;

    // A new Jacobian costs about two iterations, and with it a step takes two or three.
    private const int FewIterations = 3;

    // A step that could grow by less than this keeps its length, and so its factorization.
    private const double WorthwhileGrowth = 1.25;

    private readonly StageEquations equations = new(system);
    private readonly Real64[] rates = new Real64[state.Length];
    private bool needsJacobian = true;
    private double changeSinceJacobian;

    public double Time { get; private set; } = time;

    /// <summary>The state at <see cref="Time"/>. It may be replaced by one that is close.</summary>
    public Real64[] State { get; set; } = state;

    /// <summary>
    /// A second state, very near the first. It takes the same steps with the same factorization, so that it costs little,
    /// and the steps' errors cancel in the difference of the two.
    /// </summary>
    public Real64[]? Nearby { get; set; }

    /// <summary>The length that the next step tries.</summary>
    public required double Length { get; set; }

    public StepPolynomial? Last { get; private set; }

    /// <summary>Takes one step within a tolerance, which ends at a limit at the latest. Null on success.</summary>
    public FailureCause? Step(double limit, StepTolerance tolerance)
    {
        var weights = system.Weights(Time, State);
        var (failure, isFresh) = (Failure.NoConvergence, false);

        // A new length needs a new factorization, and beside that a new Jacobian costs little.
        needsJacobian |= !equations.IsFactoredFor(LengthTowards(limit));
        if (Prepare(ref isFresh) is { } atStart)
        {
            return system.Explain(atStart);
        }

        var shortest = ShortestStep * Math.Clamp(Time, ShortestTime, 1);
        for (var maxGrowth = MaxGrowth; Length >= shortest; maxGrowth = 1)
        {
            var length = LengthTowards(limit);
            var step = new StepPolynomial(Time, length, State, Predicted(length));
            var unsolved = equations.Solve(step, weights, tolerance);
            var isSlow = equations.Contraction > FastContraction || (!isFresh && equations.Iterations > FewIterations);
            var error = unsolved is null
                ? equations.Error(step, rates, weights, tolerance.OfError) / tolerance.OfError
                : 0;
            var beside = unsolved is null && error <= 1 ? Beside(step) : null;
            unsolved ??= beside is null ? null : equations.Solve(beside, weights, tolerance);
            if (unsolved is not null)
            {
                // A fresh Jacobian is tried first, and then a shorter step.
                failure = unsolved.Value;
                Length = isFresh ? length / 2 : length;
                needsJacobian = !isFresh;
                if (needsJacobian)
                {
                    Prepare(ref isFresh);
                }

                continue;
            }

            var growth = Math.Clamp(Safety * Math.Pow(error, -1.0 / (RadauTableau.Stages + 1)), MinGrowth, maxGrowth);
            if (error <= 1)
            {
                changeSinceJacobian += StageEquations.Norm(step.Changes[^1], weights);
                needsJacobian = isSlow || (changeSinceJacobian > SmallChange && !system.HasLostItsLoops);
                (Time, State, Nearby, Last) = (
                    length == limit - Time ? limit : Time + length,
                    step.End,
                    beside?.End,
                    step
                );
                ChooseNextLength(length, growth);
                return null;
            }

            Length = growth * length;
        }

        return system.Explain(failure);
    }

    /// <summary>Equal steps up to a limit that is near share their factorization.</summary>
    private double LengthTowards(double limit)
    {
        var stepsLeft = Math.Ceiling(((limit - Time) / Length) - Overreach);
        return stepsLeft > NearSteps ? Length : (limit - Time) / Math.Max(1, stepsLeft);
    }

    /// <summary>The first guess for the step of the nearby state is that it changes alike.</summary>
    private StepPolynomial? Beside(StepPolynomial step) =>
        Nearby is null
            ? null
            : step with
            {
                Start = Nearby,
                Changes = [.. step.Changes.Select(change => change.ToArray())],
            };

    /// <summary>
    /// Evaluates the rates at the start of the step, and the Jacobian if the old one has grown stale.
    /// </summary>
    private Failure? Prepare(ref bool isFresh)
    {
        var failure = system.Rates(Time, State, rates, withPartials: needsJacobian);
        if (failure is null && needsJacobian)
        {
            equations.Linearize();
            (isFresh, needsJacobian, changeSinceJacobian) = (true, false, 0);
        }

        return failure;
    }

    private void ChooseNextLength(double last, double growth)
    {
        var keepsLength = !needsJacobian && growth is > Safety and < WorthwhileGrowth;

        // A step that a limit has cut short says nothing against a longer one.
        var wanted = keepsLength ? last : growth * last;
        Length = Math.Min(LongestStep, growth >= 1 ? Math.Max(Length, wanted) : wanted);
    }

    /// <summary>The changes up to the stages, from the last step's polynomial.</summary>
    private Real64[][] Predicted(double length)
    {
        var changes = equations.NewStages();
        if (Last is not { } last || length > MaxGrowth * 1.1 * last.Length)
        {
            return changes;
        }

        for (var stage = 0; stage < changes.Length; stage++)
        {
            var ahead = 1 + (RadauTableau.Nodes[stage] * length / last.Length);
            for (var known = 0; known < changes.Length; known++)
            {
                var factor = RadauTableau.Basis(known, ahead) - RadauTableau.Basis(known, 1);
                StepPolynomial.Add(changes[stage], factor, last.Changes[known]);
            }
        }

        return changes;
    }
}
