namespace FrgGen.Flows;

/// <summary>
/// Finds the transition of a bare action whose flow cannot be held at a fixed point: bisects κ between the two phases,
/// and looks for evidence that the transition is of first order.
/// </summary>
internal sealed class PhaseBoundary(FixedPointProblem problem, SolveOptions options, FlowOptions flow, BareAction bare)
{
    // The bisection ends at this width, as a share of κ. Flows of seven digits resolve no less.
    private const double Narrow = 1e-4;

    // Two minima on both sides are evidence only if the sides are this near, as a share of κ.
    private const double Adjacent = 0.05;

    private static readonly FlowAccuracy Accuracy = FlowAccuracy.Moderate;
    private static readonly FlowAccuracy Finer = new(Accuracy.Digits + FlowAccuracy.Gap);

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
        for (var distance = Math.Sqrt(Narrow); distance < 1 / Narrow && Bracket() is null; distance *= 4)
        {
            Try(guess - (distance * unit));
            Try(guess + (distance * unit));
        }

        while (NextKappa(unit) is { } kappa)
        {
            Try(kappa);
        }

        var confirmed = Confirmed();
        var isAnisotropic = bare.IsAnisotropic(guess);
        var coexistence = Coexistence();
        var evidence = coexistence ?? (hasRunAway && Bracket() is not null ? LackOfStablePoint() : null);
        return Bracket() is null && !hasRunAway
            ? null
            : new(problem.Model, problem.Describe(options), flow)
            {
                Transition = evidence is null ? Transition.Undecided : Transition.FirstOrder,
                Kappa = confirmed ?? CriticalResult.Unknown,
                Flows = flows + trials.Count,
                Remarks =
                [
                    Note(
                        "not-settled",
                        $"The flow {(evidence is null ? "has not settled at a" : "passes no")} fixed point, so there are no exponents. {cause}."
                    ),
                    coexistence is null && evidence is not null
                        ? Doubt("no-stable-point", $"{evidence} A higher order may have a stable point.")
                        : Note(
                            "order-of-transition",
                            evidence ?? "That alone is no proof of a first-order transition."
                        ),
                    .. isAnisotropic && problem.Model.Traits.Masses > 1 ? new[] { CriticalSearch.SeveralMasses } : [],
                    Note(
                        "bracketed-kappa",
                        confirmed is null
                            ? $"No two values of kappa were found that end in different phases{(Bracket() is null ? "" : " on finer grids too")}."
                            : "The error of kappa spans the nearest flows that end in different phases."
                    ),
                ],
            };
    }

    /// <summary>
    /// The running κ after each window of a <see cref="SteeredFlow"/>, for as long as the flows on both sides of the
    /// transition stay within its longest move of each other.
    /// </summary>
    public List<double> CommonCourse()
    {
        List<double> course = [];
        var (below, above) = Bracket() is var (low, high)
            ? (Start(low, Accuracy), Start(high, Accuracy))
            : (null, null);
        for (var time = 0.0; time < FlowStart.Longest; time += SteeredFlow.Window)
        {
            if (
                below?.At(time, FlowStart.Longest)?.RunningKappa is not { } one
                || above?.At(time, FlowStart.Longest)?.RunningKappa is not { } other
                || !(Math.Abs(one - other) < SteeredFlow.LongestMove * Math.Max(1, Math.Abs(one)))
            )
            {
                break;
            }

            course.Add((one + other) / 2);
        }

        return course;
    }

    /// <summary>The middle of the bracket, with an error that is widened, up to a hundredfold, until finer flows at its ends have those phases too.</summary>
    private ValueWithError? Confirmed()
    {
        if (Bracket() is not var (low, high))
        {
            return null;
        }

        var (middle, error) = (
            (low + high) / 2,
            ((high - low) / 2) + (Narrow * Math.Max(Math.Abs(low), Math.Abs(high)))
        );
        bool Keeps(double end, double kappa) =>
            Flow(kappa, Finer).Phase == trials.First(trial => trial.Kappa == end).Phase;
        for (var widest = error / Math.Sqrt(Narrow); error < widest; error *= 4)
        {
            if (Keeps(low, middle - error) && Keeps(high, middle + error))
            {
                return new(middle, error);
            }
        }

        return null;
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
    private double? NextKappa(double unit)
    {
        if (Bracket() is not var (low, high))
        {
            return null;
        }

        double[] within =
        [
            .. trials.Select(trial => trial.Kappa).Where(kappa => kappa >= low && kappa <= high).Order(),
        ];
        var (from, to) = within[1] - low > high - within[^2] ? (low, within[1]) : (within[^2], high);
        return to - from > Math.Max(Narrow * Math.Max(Math.Abs(to), Narrow * unit), (high - low) / 5)
            ? (from + to) / 2
            : null;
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
        problem.Model.Traits.Masses == 1
        && SolveException.OrNull(() => PointCensus.Of(problem)) is { SuggestsFirstOrder: true }
            ? "The list of fixed points is complete and holds no stable one, so in this truncation the transition is "
                + "of first order."
            : null;

    private void Try(double kappa) => trials.Add(Flow(kappa, Accuracy));

    private Trial Flow(double kappa, FlowAccuracy accuracy)
    {
        problem.Progress?.Report(new(Invariant($"Looking for both phases: kappa = {kappa:G6}")));
        var detector = new PhaseDetector(problem, new(problem), new(problem, bare.IsAnisotropic(kappa)), later: null);
        var path = Start(kappa, accuracy);
        Snapshot? last = null;
        for (var i = 0; detector.Phase == Phase.Undecided && i * PhaseDetector.Interval < FlowStart.Longest; i++)
        {
            if ((last = path?.At(i * PhaseDetector.Interval, FlowStart.Longest)) is null)
            {
                break;
            }

            detector.Add(last, path!.Survey);
        }

        return new(kappa, detector.Phase, last is { HasTwoMinima: true });
    }

    /// <summary>Null where this κ gives no admissible start.</summary>
    private Trajectory? Start(double kappa, FlowAccuracy accuracy)
    {
        try
        {
            FlowStart.CheckBounded(bare, kappa);
            bare.CheckRegularity(problem, kappa);
            return new(problem, accuracy, FlowStart.OnGrid(problem, bare, kappa, accuracy));
        }
        catch (Exception exception) when (exception is SolveException or ArgumentException)
        {
            return null;
        }
    }

    private sealed record Trial(double Kappa, Phase Phase, bool HasTwoMinima);
}
