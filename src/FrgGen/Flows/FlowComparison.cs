namespace FrgGen.Flows;

/// <summary>
/// Runs a flow beside another, in step, so that each row has its error as it comes, and so that the
/// rows end where the two part.
/// </summary>
internal sealed class FlowComparison
{
    private readonly FixedPointProblem problem;
    private readonly SolveOptions options;
    private readonly FlowOptions flow;
    private readonly FlowAccuracy finer;
    private readonly GoldstoneModes goldstones;
    private readonly RowErrors errors;
    private readonly List<FlowRow> rows = [];

    // The flow whose numbers are reported, and the one that measures their errors.
    private readonly WatchedFlow[] runs;

    // The flow soon after its start, and the other flow at the time of the last row.
    private Profile? early;
    private Snapshot? otherAtLastRow;

    // The last time for which there can be a row, and why there is none later.
    private double rowsEnd;
    private FailureCause? endOfRows;
    private bool hasRows = true;

    // The largest error of the rows that the tolerance covers.
    private double largestError;

    /// <param name="problem">The equations.</param>
    /// <param name="options">The tolerance, and a saved start.</param>
    /// <param name="flow">The start and the times.</param>
    /// <param name="bare">The bare action, unless the start is a saved one.</param>
    /// <param name="accuracies">That of the rows, and unless no errors are wanted, that of the other flow.</param>
    public FlowComparison(
        FixedPointProblem problem,
        SolveOptions options,
        FlowOptions flow,
        BareAction? bare,
        FlowAccuracy[] accuracies
    )
    {
        (this.problem, this.options, this.flow) = (problem, options, flow);
        finer = accuracies.MaxBy(accuracy => accuracy.Digits)!;
        (errors, End, rowsEnd) = (new(finer, flow.From?.Error ?? 0), flow.FirstTime, flow.FirstTime);
        goldstones = new(
            problem,
            bare?.IsAnisotropic(flow.Kappa ?? 0) ?? Anisotropy.IsIsotropic(problem.Model, options.Start!) == false
        );
        var focus = new Focus { Field = FlowUnits.RescaledField(problem, flow) };

        // An end that the user has chosen may be too near. The other flow ends a tenth sooner, and so shows that.
        Snapshot Start(FlowAccuracy accuracy, int place) =>
            place > 0 && bare?.Extent is { } extent ? new(0, bare.Sample(flow.Kappa ?? 0, 0.9 * extent), 0)
            : bare is not null ? FlowStart.OnGrid(problem, bare, flow.Kappa ?? 0, accuracy, focus.Field)
            : place > 0 && flow.From?.Other is { } other ? other
            : new(flow.FirstTime, options.Start!, flow.From?.LogZ ?? 0) { IsSaved = true };
        runs =
        [
            .. accuracies.Select(
                (accuracy, place) =>
                    new WatchedFlow(
                        problem,
                        accuracy,
                        place == 0 ? WindowRule.Late : WindowRule.Early,
                        Start(accuracy, place),
                        goldstones,
                        focus
                    )
            ),
        ];
    }

    /// <summary>The last time that was reached.</summary>
    public double End { get; private set; }

    public int RowCount => rows.Count;

    /// <summary>Is called after each step and each row.</summary>
    public Action<FlowComparison>? Advanced { get; init; }

    /// <summary>Two flows reach a singularity at slightly different times, so one that has run away is enough.</summary>
    private Phase Phase =>
        Array.Exists(runs, run => run.HasRunAway) ? Phase.Ordered
        : runs.All(run => run.Phase == runs[0].Phase) ? runs[0].Phase
        : Phase.Undecided;

    private double LastWanted => flow.Until ?? flow.At?.Max() ?? 0;

    /// <summary>There more digits cost much and gain little.</summary>
    private bool IsNearPole => runs[0].Whole.Survey.SmallestGap < WindowRule.Early.Gap;

    /// <summary>Whether the flow has given what it was run for: its phase, or else the state in a field.</summary>
    private bool HasAnswer =>
        flow.Field is null ? Phase != Phase.Undecided : Limit(Measurable.Magnetization) is not null;

    /// <summary>
    /// False if the flow was given up, as soon as it was clear that more digits are needed and would help.
    /// </summary>
    public bool Run(string stage, bool mayGiveUp)
    {
        foreach (var (time, isWatched, isRow) in Times())
        {
            // One step of a large model can take seconds, so each one is reported.
            runs[0].Path.Stepped = _ => Report(stage, End);
            var before = runs[0].Last;
            var isWatchable =
                !isWatched
                || Array.TrueForAll(Array.ConvertAll(runs, run => run.Watch(time, FlowStart.LastTime(flow))), goesOn =>
                    goesOn
                );
            hasRows = hasRows && TryRecord(time, isRow, before);
            if (mayGiveUp && hasRows && largestError > options.Tolerance && !IsNearPole)
            {
                return false;
            }

            if (!isWatchable || (errors.HaveDiverged && Phase != Phase.Ordered))
            {
                return !mayGiveUp || HasAnswer || !errors.HaveDiverged;
            }

            Report(stage, End = time);
            var isMeasured = isWatched && runs[0].IsMeasured(options.Tolerance / RowErrors.Safety);
            if (
                isMeasured
                && (!hasRows || (flow.Until is null && time >= LastWanted))
                && (HasAnswer || flow.Field is not null || runs[0].Misfit is not null)
            )
            {
                break;
            }
        }

        return true;
    }

    /// <summary>The flow as far as it has come.</summary>
    public FlowResult Result()
    {
        var reasons = FlowRemarks.WhyNoOrder(problem, goldstones, runs[0]).ToList();
        var breakdown = runs.Select(run => run.Path.Breakdown).FirstOrDefault(cause => cause is not null)
            ?? (errors.HaveDiverged ? endOfRows : null);
        var isCutShort = !Array.Exists(runs, run => run.HasRunAway) && !runs[0].IsMeasured(options.Tolerance);
        var isExplained = runs[0].Misfit is not null || (flow.Field is null && reasons is not []);
        var result = new FlowResult(problem.Model, problem.Describe(options), flow)
        {
            Phase = Phase,
            Mass = Limit(Measurable.Mass),
            Magnetization = Limit(Measurable.Magnetization),
            Susceptibility = Limit(Measurable.Susceptibility),
            CorrelationLength = Limit(Measurable.CorrelationLength),
            Stiffness =
                goldstones.Count > 0 && !GoldstoneModes.LacksStiffness(problem) ? Limit(Measurable.Stiffness) : null,
            Rows = [.. rows],
            End = rowsEnd,
            Digits = finer.Digits,
            Other = otherAtLastRow,
            MeetsTolerance = largestError <= options.Tolerance,
            Failure =
                HasAnswer || isExplained
                    ? null
                    : breakdown?.ToException(
                        Invariant(
                            $"after t = {End}{(problem.Model.Traits.IsDimensionful ? "" : flow.Field is null ? ", before the phase was known" : ", before the state in the field was known")}"
                        ),
                        flow.Extent is not null ? "Try a larger extent."
                            : Array.Exists(runs, run => run.HasRunAway)
                                ? $"{GoldstoneModes.WhyUnstable} A stronger field keeps the state away from that."
                            : problem.Model.Traits.DependsOnTime
                                ? "If the rates change abruptly at that t, soften them, for instance by a higher temperature."
                            : problem.Model.Traits.MayLackMinimum ? "Try another start or regulator."
                            : "Try another start, regulator or rho-eta."
                    ),
        };
        return FlowUnits.Convert(
            result with
            {
                Remarks =
                [
                    .. FlowRemarks.OfSavedStart(problem, flow.From),
                    .. goldstones.OnIsotropy(early),
                    .. PhaseCaveats.Of(problem.Model, flow.Field is null ? Phase : Phase.Undecided, runs[0].Last),
                    .. FlowRemarks.OfRows(result, endOfRows?.Cause, largestError),
                    .. HasAnswer ? FlowRemarks.OfAnswer(problem, isCutShort ? breakdown : null, End) : [],
                    .. Phase == Phase.Undecided && flow.Field is null ? reasons : [],
                    .. runs[0].Misfit is { } misfit
                        ? [misfit]
                        : FlowRemarks.OfLimits(problem, result, goldstones, runs[0].Last),
                ],
            }
        );
    }

    private ValueWithError? Limit(Measurable quantity) =>
        (flow.Field is null && Phase == Phase.Undecided) || runs[0].State[quantity] is not { } own ? null
        : runs.Length == 1 ? own with { Error = double.NaN }
        : runs[1].State[quantity] is { } other ? RowErrors.Compare(own, other.Value, finer)
        : null;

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

    /// <summary>False once the rows have ended. They need the origin, which is followed past the opening of a window only on request.</summary>
    private bool TryRecord(double time, bool isRow, Snapshot before)
    {
        if (time > LastWanted && runs[0].Path != runs[0].Whole)
        {
            return false;
        }

        var snapshots = Array.ConvertAll(runs, run => run.WholeAt(time, FlowStart.LastTime(flow)));
        endOfRows = Array.TrueForAll(snapshots, snapshot => snapshot is not null)
            ? null
            : runs.Select(run => run.Whole.Breakdown).FirstOrDefault(cause => cause is not null)
                ?? new(Failure.PropagatorPole, "The edge of the convex region has grown too sharp to follow");
        if (endOfRows is not null)
        {
            return false;
        }

        var (own, other) = (snapshots[0]!, snapshots.ElementAtOrDefault(1));
        var row = errors.Row(own, RowErrors.ValuesOf(own), other is null ? null : RowErrors.ValuesOf(other));
        var isCritical = Phase == Phase.Undecided && !IsNearPole && End > 0;

        // A start near the pole may move away from it, and then its rows go on.
        var nearsPole = Phase == Phase.Ordered || own.V0 < before.V0;
        endOfRows =
            errors.HaveDiverged
                ? new(
                    Failure.ToleranceNotMet,
                    $"{(isCritical ? "The flow is critical within its error, or unstable: two" : "Two")} resolutions part"
                )
            : nearsPole && !runs[0].Whole.ResolvesPole
                ? new(Failure.PropagatorPole, "A propagator is nearer to its pole than the loop resolves")
            : null;
        if (endOfRows is not null)
        {
            return false;
        }

        (rowsEnd, early) = (time, early ?? (time > flow.FirstTime ? row.Functions : null));
        largestError = Phase == Phase.Ordered && time > LastWanted ? largestError : errors.Largest;
        if (isRow)
        {
            rows.Add(row);
            otherAtLastRow = other;
        }

        return true;
    }
}
