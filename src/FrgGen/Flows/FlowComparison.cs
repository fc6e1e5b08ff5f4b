using FrgGen.Equations;
using FrgGen.Physics;
using FrgGen.Stepping;

namespace FrgGen.Flows;

/// <summary>
/// Runs a flow beside one of another accuracy, in step, so that each row has its error as it comes, and so that the
/// flow ends where the two part.
/// </summary>
internal sealed class FlowComparison
{
    // A mass that has not settled so long after the phase was plain never will.
    private const double LongestWait = 12;

    private readonly FixedPointProblem problem;
    private readonly SolveOptions options;
    private readonly FlowOptions flow;
    private readonly (Trajectory Path, PhaseWatch Watch)[] runs;
    private readonly List<FlowRow> rows = [];
    private readonly RowErrors errors;
    private Obstacle? breakdown;

    // The rows end at this time if the pole is no longer resolved. The minimum lies far from the pole, and is followed
    // on for its limit.
    private double? rowsEnd;

    // The largest error of the rows that the tolerance covers.
    private double largestError;

    /// <param name="problem">The equations.</param>
    /// <param name="options">The tolerance, and a saved start.</param>
    /// <param name="flow">The start and the times.</param>
    /// <param name="accuracies">That of the reported flow, and unless it is a bare one, that of the other.</param>
    public FlowComparison(FixedPointProblem problem, SolveOptions options, FlowOptions flow, FlowAccuracy[] accuracies)
    {
        (this.problem, this.options, this.flow) = (problem, options, flow);
        errors = new(accuracies.MaxBy(accuracy => accuracy.Digits)!);
        Trajectory Start(FlowAccuracy accuracy) =>
            new(
                problem,
                accuracy,
                new GridPolicy(problem, accuracy),
                options.Start ?? FlowStart.Quartic(problem, flow.Coupling!.Value, flow.Kappa!.Value, accuracy)
            );
        runs = Array.ConvertAll(accuracies, accuracy => (Start(accuracy), new PhaseWatch(problem)));
    }

    /// <summary>The last time that was reached.</summary>
    public double End { get; private set; }

    public int RowCount => rows.Count;

    private Phase Phase =>
        runs.All(run => run.Watch.Phase == runs[0].Watch.Phase) ? runs[0].Watch.Phase : Phase.Undecided;

    /// <summary>The mass or the magnetization.</summary>
    private ValueWithError? Limit =>
        Phase != Phase.Undecided && runs[0].Watch.Limit is { } own && runs[^1].Watch.Limit is { } other
            ? own with
            {
                Error =
                    runs.Length == 1 ? double.NaN : own.Error + (RowErrors.Safety * Math.Abs(own.Value - other.Value)),
            }
            : null;

    private double LastWanted => flow.Until ?? flow.At?.Max() ?? 0;

    private bool IsRelaxed => Phase == Phase.Ordered && (End >= LastWanted || rowsEnd is not null);

    /// <summary>
    /// False if the flow was given up, as soon as it was clear that more digits are needed and would help.
    /// </summary>
    public bool Run(string stage, bool mayGiveUp)
    {
        foreach (var (time, isWatched, isRow) in Times())
        {
            var snapshots = Array.ConvertAll(runs, run => run.Path.At(time, flow.Until ?? FlowStart.Latest));
            breakdown = runs.Select(run => run.Path.Breakdown).FirstOrDefault(obstacle => obstacle is not null);
            if (breakdown is not null || !TryRecord(snapshots!, isWatched, isRow))
            {
                return !(mayGiveUp && Phase == Phase.Undecided);
            }

            End = time;
            Array.ForEach(runs, run => run.Path.IsRelaxed = IsRelaxed);
            problem.Progress?.Report(
                flow.Until is > 0 and var until
                    ? new(stage, time / until)
                    : new(Invariant($"{stage}: t = {Math.Floor(time)}"))
            );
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
            MeetsTolerance = largestError <= options.Tolerance,
            Failure =
                Phase == Phase.Undecided
                    ? breakdown?.ToException(
                        Invariant($"after t = {End}, before the phase was plain"),
                        "Try another start, regulator or rho-eta."
                    )
                    : null,
        };
        return result with { Warnings = [.. Warnings(result)] };
    }

    /// <summary>The times of the watch, and those of the rows.</summary>
    private IEnumerable<(double Time, bool IsWatched, bool IsRow)> Times()
    {
        var until = flow.Until ?? FlowStart.Latest;
        HashSet<double> watched =
        [
            .. Enumerable
                .Range(0, 1 + (int)((until / PhaseWatch.Interval) + 1e-9))
                .Select(i => Math.Min(until, Math.Round(i * PhaseWatch.Interval, 9))),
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
        var row = errors.Row(snapshots[0], RowErrors.ValuesOf(snapshots[0]), other);
        if (errors.HaveParted)
        {
            breakdown = new(
                Failure.ToleranceNotMet,
                Phase == Phase.Undecided
                    ? "The flow is critical within its error, or unstable: two resolutions part"
                    : "Two resolutions part"
            );
            return false;
        }

        if (rowsEnd is null && Phase == Phase.Ordered && !runs[0].Path.ResolvesPole)
        {
            rowsEnd = End;
        }

        largestError = IsRelaxed ? largestError : Math.Max(largestError, errors.Largest);
        for (var i = 0; i < runs.Length && isWatched; i++)
        {
            runs[i].Watch.Add(snapshots[i]);
        }

        if (isRow && rowsEnd is null)
        {
            rows.Add(row);
        }

        return true;
    }

    private bool IsMeasured()
    {
        var watch = runs[0].Watch;
        return Phase != Phase.Undecided
            && (
                watch.Limit is { } limit && limit.Error < options.Tolerance / 10 * Math.Min(1, limit.Value)
                || End > watch.PlainSince + LongestWait
            );
    }

    private IEnumerable<string> Warnings(FlowResult result)
    {
        var cause = rowsEnd is null ? breakdown?.Cause : "A propagator is nearer to its pole than the loop resolves";
        if (cause is not null && result.Failure is null && result.End < LastWanted)
        {
            yield return Invariant($"{cause} after t = {result.End}, so there are no later rows.");
        }

        if (result.Phase != Phase.Undecided && Limit is null && flow.Until is null)
        {
            yield return $"The {(Phase == Phase.Symmetric ? "mass" : "minimum")} has not settled enough to be "
                + $"extrapolated to k = 0.";
        }

        if (largestError > options.Tolerance)
        {
            yield return Invariant(
                $"The errors reach {largestError:0.0e0}, which is above the tolerance. Each number has its own."
            );
        }
    }
}
