namespace FrgGen.Flows;

/// <summary>
/// Runs a flow beside a finer one, in step, so that each row has its error as it comes, and so that the
/// flow ends where the two part.
/// </summary>
internal sealed class FlowComparison
{
    // A mass that has not settled so long after the phase was known never will.
    private const double LongestWait = 12;

    // A phase with nothing to measure must still last for this time.
    private const double ShortestWait = 2;

    private readonly FixedPointProblem problem;
    private readonly SolveOptions options;
    private readonly FlowOptions flow;
    private readonly (Trajectory Path, PhaseDetector Detector)[] runs;
    private readonly List<FlowRow> rows = [];
    private readonly RowErrors errors;
    private readonly GoldstoneModes goldstones;
    private readonly double digits;

    // The run that gives the phase's limit, and says where the rows end: the finer one, unless numerics are fixed.
    private readonly int leading;
    private FailureCause? breakdown;

    // The flow soon after its start, and at the last time.
    private Profile? early;
    private Snapshot? last;

    // The rows end at this time if the pole is no longer resolved. The minimum lies far from the pole, and is followed
    // on for its limit.
    private double? rowsEnd;

    // The largest error of the rows that the tolerance covers.
    private double largestError;

    /// <param name="problem">The equations.</param>
    /// <param name="options">The tolerance, and a saved start.</param>
    /// <param name="flow">The start and the times.</param>
    /// <param name="bare">The bare action, unless the start is a saved one.</param>
    /// <param name="accuracies">That of the rows, and unless no errors are wanted, that of the finer flow.</param>
    public FlowComparison(
        FixedPointProblem problem,
        SolveOptions options,
        FlowOptions flow,
        BareAction? bare,
        FlowAccuracy[] accuracies
    )
    {
        (this.problem, this.options, this.flow) = (problem, options, flow);
        (errors, digits) = (RowErrors.Against(accuracies[^1]), accuracies[0].Digits);
        leading = accuracies[0].Fixed is null ? 1 : 0;
        End = flow.FirstTime;
        goldstones = new(
            problem,
            bare?.IsAnisotropic(flow.Kappa ?? 0) ?? Anisotropy.IsIsotropic(problem.Model, options.Start!) == false
        );
        Trajectory Start(FlowAccuracy accuracy) =>
            new(
                problem,
                accuracy,
                new GridPolicy(problem, accuracy),
                options.Start ?? FlowStart.OnGrid(problem, bare!, flow.Kappa ?? 0, accuracy),
                flow.FirstTime,
                flow.From?.LogZ ?? 0
            );
        runs = Array.ConvertAll(accuracies, accuracy =>
            (Start(accuracy), new PhaseDetector(problem, goldstones, accuracy.StepTolerance))
        );
        runs[^1].Path.Rougher = accuracies[0].Fixed is null ? runs[0].Path : null;
    }

    /// <summary>The last time that was reached.</summary>
    public double End { get; private set; }

    public int RowCount => rows.Count;

    /// <summary>Is called after each step and each row.</summary>
    public Action<FlowComparison>? Advanced { get; init; }

    /// <summary>
    /// Whether a flow has broken down at the end of its grid. In the ordered phase that is where the minimum leaves it.
    /// </summary>
    public bool BrokeAtEnd => Phase != Phase.Ordered && runs.Any(run => run.Path.BrokeAtEnd);

    private Phase Phase =>
        runs.All(run => run.Detector.Phase == runs[0].Detector.Phase) ? runs[0].Detector.Phase : Phase.Undecided;

    /// <summary>The mass or the magnetization.</summary>
    private ValueWithError? Limit =>
        Phase != Phase.Undecided
        && runs[leading].Detector.Limit is { } own
        && runs[^(1 + leading)].Detector.Limit is { } other
            ? own with
            {
                Error =
                    runs.Length == 1 ? double.NaN : own.Error + (RowErrors.Safety * Math.Abs(own.Value - other.Value)),
            }
            : null;

    private bool HasNoMass => last is not null && PhaseCaveats.HasNoMass(problem.Model, Phase, last);

    private double LastWanted => flow.Until ?? flow.At?.Max() ?? 0;

    private bool OnlyExtrapolates => rowsEnd is not null || (Phase == Phase.Ordered && End >= LastWanted);

    /// <summary>
    /// Whether more digits could carry a flow that has broken down to its phase. They take it little nearer to the pole.
    /// </summary>
    private bool NeedsDigitsForPhase =>
        Phase == Phase.Undecided
        && rowsEnd is null
        && (errors.HaveDiverged || goldstones.ReasonForNoOrder is null || !runs[leading].Path.IsNearPole);

    /// <summary>
    /// False if the flow was given up, as soon as it was clear that more digits are needed and would help.
    /// </summary>
    public bool Run(string stage, bool mayGiveUp)
    {
        foreach (var (time, isWatched, isRow) in Times())
        {
            // One step of a large model can take seconds, so each one is reported.
            runs[^1].Path.Stepped = reached => Report(stage, Math.Min(reached, time));
            var snapshots = Array.ConvertAll(runs, run => run.Path.At(time, FlowStart.LastTime(flow)));
            breakdown = runs.Select(run => run.Path.Breakdown).FirstOrDefault(failureCause => failureCause is not null);
            if (breakdown is not null || !TryRecord(snapshots!, isWatched, isRow))
            {
                return !(mayGiveUp && NeedsDigitsForPhase);
            }

            End = time;
            Array.ForEach(runs, run => run.Path.OnlyExtrapolates = OnlyExtrapolates);
            Report(stage, time);
            if (
                mayGiveUp
                && largestError > options.Tolerance
                && Array.TrueForAll(snapshots, snapshot => snapshot!.IsResolved)
            )
            {
                return false;
            }

            if (flow.Until is null && time >= LastWanted && isWatched && IsMeasured())
            {
                break;
            }
        }

        return true;
    }

    /// <summary>The flow as far as it has come.</summary>
    public FlowResult Result()
    {
        var result = new FlowResult(problem.Model, problem.Describe(options), flow)
        {
            Phase = Phase,
            Mass = Phase == Phase.Symmetric ? Limit : null,
            Magnetization = Phase == Phase.Ordered ? Limit : null,
            Rows = [.. rows],
            End = rowsEnd ?? End,
            Digits = digits,
            MeetsTolerance = largestError <= options.Tolerance,
            Failure =
                Phase == Phase.Undecided
                    ? breakdown?.ToException(
                        Invariant($"after t = {End}, before the phase was known"),
                        problem.Model.Traits.MayLackMinimum
                            ? "Try another start or regulator."
                            : "Try another start, regulator or rho-eta."
                    )
                    : null,
        };
        return FlowUnits.Convert(
            result with
            {
                Remarks =
                [
                    .. FlowStart.ChangedSettings(problem, flow.From),
                    .. goldstones.OnIsotropy(early),
                    .. last is null ? [] : PhaseCaveats.Of(problem.Model, Phase, last),
                    .. Remarks(result),
                ],
            }
        );
    }

    private void Report(string stage, double time)
    {
        Advanced?.Invoke(this);
        problem.Progress?.Report(
            flow.Until is > 0 and var until
                ? new(Invariant($"{stage}, t = {time:G3}"), time / until)
                : new(Invariant($"{stage}: t = {Math.Floor(time)}"))
        );
    }

    /// <summary>The times at which the phase is looked at, and those of the rows.</summary>
    private IEnumerable<(double Time, bool IsWatched, bool IsRow)> Times()
    {
        var until = FlowStart.LastTime(flow);
        HashSet<double> watched =
        [
            .. Enumerable
                .Range(0, 1 + (int)(((until - flow.FirstTime) / PhaseDetector.Interval) + 1e-9))
                .Select(i =>
                    Math.Clamp(Math.Round(flow.FirstTime + (i * PhaseDetector.Interval), 9), flow.FirstTime, until)
                ),
        ];
        HashSet<double> listed = flow.At is null ? [.. watched, until] : [.. flow.At];
        return watched
            .Union(listed)
            .Union([until])
            .Order()
            .Select(time => (time, watched.Contains(time), listed.Contains(time)));
    }

    private bool TryRecord(Snapshot[] snapshots, bool isWatched, bool isRow)
    {
        var other = runs.Length == 1 ? null : RowErrors.ValuesOf(snapshots[1]);
        var own = snapshots[0] with { IsResolved = Array.TrueForAll(snapshots, snapshot => snapshot.IsResolved) };
        var row = errors.Row(own, RowErrors.ValuesOf(own), other);
        if (errors.HaveDiverged)
        {
            breakdown = new(
                Failure.ToleranceNotMet,
                Phase == Phase.Undecided && goldstones.ReasonForNoOrder is null && End > 0
                    ? "The flow is critical within its error, or unstable: two resolutions part"
                    : "Two resolutions part"
            );
            return false;
        }

        // A start near the pole may move away from it, and then its rows go on.
        var nearsPole = Phase == Phase.Ordered || row.V0.Value < last?.V0;
        if (rowsEnd is null && nearsPole && !runs[leading].Path.ResolvesPole)
        {
            rowsEnd = End;
        }

        (last, early) = (own, early ?? (row.Time > flow.FirstTime ? row.Functions : null));
        largestError = OnlyExtrapolates ? largestError : Math.Max(largestError, errors.Largest);
        for (var i = 0; i < runs.Length && isWatched; i++)
        {
            runs[i].Detector.Add(snapshots[i]);
        }

        if (isRow && rowsEnd is null)
        {
            rows.Add(row);
        }

        return true;
    }

    /// <summary>Whether the leading run knows its limit well enough, and the other has one to compare it with.</summary>
    private bool IsMeasured()
    {
        var detector = runs[leading].Detector;
        var hasSettled =
            Limit is not null
            && detector.Limit is { } limit
            && limit.Error < options.Tolerance / 10 * Math.Min(1, limit.Value);
        return Phase != Phase.Undecided
            && (hasSettled || End > detector.KnownSince + (HasNoMass ? ShortestWait : LongestWait));
    }

    private IEnumerable<Remark> Remarks(FlowResult result)
    {
        var cause = rowsEnd is null ? breakdown?.Cause : "A propagator is nearer to its pole than the loop resolves";
        var missed = flow.At?.Except(rows.Select(row => row.Time)).Order().Select(time => Invariant($"{time}"));
        if (cause is not null && missed?.Any() == true)
        {
            yield return Note(
                "rows-end",
                $"{cause} after t = {result.End}, so there are no later rows: none at t = {string.Join(", ", missed)}."
            );
        }
        else if (cause is not null && result.Failure is null && result.End < LastWanted)
        {
            yield return Note("rows-end", $"{cause} after t = {result.End}, so there are no later rows.");
        }

        if (result.Phase == Phase.Undecided && goldstones.ReasonForNoOrder is { } reason)
        {
            yield return Note("no-order", reason);
        }

        if (result.Phase == Phase.Ordered && goldstones.Count < 0 && problem.Dimension.High <= 2)
        {
            yield return Note(
                "no-limit",
                "With N < 1 in two dimensions or fewer the minimum grows without bound, so there is no "
                    + "magnetization."
            );
        }
        else if (result.Phase != Phase.Undecided && Limit is null && flow.Until is null && !HasNoMass)
        {
            yield return Note(
                "no-limit",
                $"The {(Phase == Phase.Symmetric ? "mass" : "minimum")} has not settled enough to be "
                    + $"extrapolated to k = 0."
            );
        }

        if (largestError > options.Tolerance)
        {
            yield return Note(
                "tolerance-missed",
                $"The errors reach {largestError:0.0e0}, which is above the tolerance. Each number has its own."
            );
        }
    }
}
