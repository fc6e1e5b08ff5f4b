namespace FrgGen.Flows;

/// <summary>
/// Finds the transition of a bare action whose flow cannot be held at a fixed point: bisects κ between the two phases,
/// and looks for evidence that the transition is of first order.
/// </summary>
internal sealed class PhaseBoundary(FixedPointProblem problem, SolveOptions options, FlowOptions flow, BareAction bare)
{
    // The bisection ends at this width, as a share of κ. Flows of seven digits resolve no less.
    private const double Narrow = 1e-4;

    // The search for the other phase starts this near, and quadruples its distance up to 250 times κ.
    private const double FirstDistance = 0.004;
    private const int Widenings = 9;

    // Two minima on both sides are evidence only if the sides are this near, as a share of κ.
    private const double Adjacent = 0.05;

    // A flow that the bisection reaches has left the critical surface long before this time.
    private const double Latest = 40;

    private static readonly FlowAccuracy Accuracy = new(7);

    private readonly List<Trial> trials = [];

    /// <summary>Null if the two phases were not both found, and no flow has come near a transition.</summary>
    /// <param name="guess">A κ near the transition.</param>
    /// <param name="cause">Why the search for a critical flow has failed.</param>
    /// <param name="hasRunAway">Whether an anisotropic flow was followed along the critical surface until then.</param>
    /// <param name="flows">The number of flows that it took.</param>
    public CriticalResult? Find(double guess, string cause, bool hasRunAway, int flows)
    {
        var unit = Math.Abs(guess) > 0 ? Math.Abs(guess) : 1;
        Try(guess);
        for (var i = 0; i < Widenings && Bracket() is null; i++)
        {
            Try(guess - (FirstDistance * Math.Pow(4, i) * unit));
            Try(guess + (FirstDistance * Math.Pow(4, i) * unit));
        }

        while (NextKappa() is { } kappa)
        {
            Try(kappa);
        }

        var isAnisotropic = bare.IsAnisotropic(guess);
        var evidence = Coexistence() ?? (hasRunAway && Bracket() is not null ? LackOfStablePoint() : null);
        return Bracket() is null && !hasRunAway
            ? null
            : new(problem.Model, problem.Describe(options), flow)
            {
                Transition = evidence is null ? Transition.Undecided : Transition.FirstOrder,
                Kappa = Bracket() is var (low, high)
                    ? new((low + high) / 2, ((high - low) / 2) + (Narrow * Math.Max(Math.Abs(low), Math.Abs(high))))
                    : CriticalResult.Unknown,
                Flows = flows + trials.Count,
                Warnings =
                [
                    $"The flow {(evidence is null ? "has not settled at a" : "passes no")} fixed point, so there are no exponents. {cause}.",
                    evidence ?? "That alone is no proof of a first-order transition.",
                    .. isAnisotropic && Anisotropy.Masses(problem.Model) > 1
                        ? [CriticalSearch.SeveralMasses]
                        : Array.Empty<string>(),
                    Bracket() is null
                        ? "No two values of kappa were found that end in different phases."
                        : "The error of kappa spans the nearest flows that end in different phases.",
                ],
            };
    }

    /// <summary>The nearest two values of κ with different phases.</summary>
    private (double Low, double High)? Bracket()
    {
        var decided = trials.Where(trial => trial.Phase != Phase.Undecided).OrderBy(trial => trial.Kappa).ToList();
        return decided
            .Zip(decided.Skip(1))
            .Where(pair => pair.First.Phase != pair.Second.Phase)
            .Select(pair => ((double, double)?)(pair.First.Kappa, pair.Second.Kappa))
            .FirstOrDefault();
    }

    /// <summary>
    /// The middle of the bracket. Where flows within it have broken down, the two gaps beside those are narrowed, until
    /// they are small beside the bracket.
    /// </summary>
    private double? NextKappa()
    {
        const int MaxTrials = 60;
        if (Bracket() is not var (low, high) || trials.Count >= MaxTrials)
        {
            return null;
        }

        double[] within =
        [
            .. trials.Select(trial => trial.Kappa).Where(kappa => kappa >= low && kappa <= high).Order(),
        ];
        var (from, to) = within[1] - low > high - within[^2] ? (low, within[1]) : (within[^2], high);
        return to - from > Math.Max(Narrow * Math.Abs(to), (high - low) / 5) ? (from + to) / 2 : null;
    }

    private string? Coexistence() =>
        Bracket() is var (low, high)
        && high - low < Adjacent * Math.Abs(high)
        && trials.Where(trial => trial.Kappa == low || trial.Kappa == high).All(trial => trial.HasTwoMinima)
            ? "On both sides of the transition the potential keeps two minima, which exchange their depths: it is of "
                + "first order."
            : null;

    /// <summary>With several masses one field can order alone, at a fixed point that the list does not hold.</summary>
    private string? LackOfStablePoint() =>
        Anisotropy.Masses(problem.Model) == 1
        && SolveException.OrNull(() => FixedPointList.Find(problem, options with { Tolerance = 1e-4 }))
            is { IsComplete: true } list
        && !list.Points.Any(point => point.IsStable)
            ? "The list of fixed points is complete and holds no stable one, so in this truncation the transition is "
                + "of first order."
            : null;

    private void Try(double kappa)
    {
        problem.Progress?.Report(new(Invariant($"Looking for both phases: kappa = {kappa:G6}")));
        var detector = new PhaseDetector(problem, new(problem, bare.IsAnisotropic(kappa)), Accuracy.StepTolerance);
        var path = Start(kappa);
        Snapshot? last = null;
        for (var i = 0; detector.Phase == Phase.Undecided && i * PhaseDetector.Interval < Latest; i++)
        {
            if ((last = path?.At(i * PhaseDetector.Interval, Latest)) is null)
            {
                break;
            }

            detector.Add(last);
        }

        trials.Add(new(kappa, detector.Phase, last is { HasTwoMinima: true }));
    }

    /// <summary>Null where this κ gives no admissible start.</summary>
    private Trajectory? Start(double kappa)
    {
        try
        {
            FlowStart.CheckBounded(bare, kappa);
            bare.CheckRegularity(problem, kappa);
            return new(problem, Accuracy, new(problem, Accuracy), FlowStart.OnGrid(problem, bare, kappa, Accuracy));
        }
        catch (Exception exception) when (exception is SolveException or ArgumentException)
        {
            return null;
        }
    }

    private sealed record Trial(double Kappa, Phase Phase, bool HasTwoMinima);
}
