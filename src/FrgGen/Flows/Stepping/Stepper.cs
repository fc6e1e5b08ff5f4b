namespace FrgGen.Flows;

/// <summary>Takes Radau steps of adaptive length on one grid.</summary>
/// <param name="system">The equations.</param>
/// <param name="time">The time to start at.</param>
/// <param name="state">The state there, which obeys its constraints.</param>
internal sealed class Stepper(MovingGridSystem system, double time, Real64[] state)
{
    /// <summary>The grid is looked at between the steps, and the masses grow by e² in this time.</summary>
    public const double LongestStep = 1;

    // A flow that needs a shorter step has broken down. The strongest coupling allowed starts with steps of about 1e-12.
    private const double ShortestStep = 1e-14;

    // A step changes its length by at most this factor, and aims at the second share of what its error allows (Hairer and Wanner).
    private const double MaxGrowth = 3;
    private const double Safety = 0.85;

    private readonly StageEquations equations = new(system);
    private readonly Real64[] rates = new Real64[state.Length];
    private (Real64[]? Nearby, StepPolynomial? Last) before;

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

    /// <summary>Takes one step, which ends at a limit at the latest. Null on success.</summary>
    /// <param name="limit">The limit.</param>
    /// <param name="weights">For each unknown, the inverse of the size against which its error counts.</param>
    /// <param name="tolerance">The error that the step may have.</param>
    public FailureCause? Step(double limit, double[] weights, StepTolerance tolerance)
    {
        if (system.Rates(Time, State, rates, withPartials: true) is { } atStart)
        {
            return system.Explain(atStart);
        }

        equations.Linearize();
        var failure = Failure.NoConvergence;
        for (var maxGrowth = MaxGrowth; Length >= ShortestStep * Math.Max(1, Time); maxGrowth = 1)
        {
            // Equal steps up to the limit leave no tiny one at its end.
            var length = (limit - Time) / Math.Ceiling((limit - Time) / Length);
            var step = new StepPolynomial(Time, length, State, Predicted(length));
            var unsolved = equations.Solve(step, weights, tolerance);
            var error = unsolved is null
                ? equations.Error(step, rates, weights, tolerance.OfError) / tolerance.OfError
                : 0;
            var beside = unsolved is null && error <= 1 ? Beside(step) : null;
            unsolved ??= beside is null ? null : equations.Solve(beside, weights, tolerance);
            if (unsolved is not null)
            {
                (failure, Length) = (unsolved.Value, length / 2);
                continue;
            }

            var growth = Math.Clamp(
                Safety * Math.Pow(error, -1.0 / (RadauTableau.Stages + 1)),
                1 / MaxGrowth,
                maxGrowth
            );
            if (error <= 1)
            {
                before = (Nearby, Last);
                (Time, State, Nearby, Last) = (
                    length == limit - Time ? limit : Time + length,
                    step.End,
                    beside?.End,
                    step
                );

                // A step that a limit has cut short says nothing against a longer one.
                Length = Math.Min(LongestStep, growth >= 1 ? Math.Max(Length, growth * length) : growth * length);
                return null;
            }

            Length = growth * length;
        }

        return system.Explain(failure);
    }

    /// <summary>Goes back to the start of the last step, which is then tried again.</summary>
    public void Undo()
    {
        (Time, State, Length) = (Last!.Time, Last.Start, Math.Min(Length, Last.Length));
        (Nearby, Last) = before;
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

    /// <summary>The changes up to the stages, from the last step's polynomial.</summary>
    private Real64[][] Predicted(double length)
    {
        var changes = equations.NewStages();
        if (Last is not { } last || length > (MaxGrowth + 1) * last.Length)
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
