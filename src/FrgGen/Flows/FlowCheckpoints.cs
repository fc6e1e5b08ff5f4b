using System.Diagnostics;

namespace FrgGen.Flows;

/// <summary>Hands the rows of a long flow to <see cref="FlowOptions.Checkpoint"/>. It only reads the flow.</summary>
internal sealed class FlowCheckpoints(FlowOptions flow)
{
    // The flow runs so many times as long as a checkpoint took before the next, which keeps their cost below 5%.
    private const int WorkPerCheckpoint = 20;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private TimeSpan wait = flow.CheckpointInterval;
    private FlowComparison? furthest;
    private int savedRows;

    /// <summary>A flow that is repeated with more digits starts anew, so the run with the most rows is handed on.</summary>
    public void Offer(FlowComparison run)
    {
        furthest = furthest?.RowCount > run.RowCount ? furthest : run;
        if (flow.Checkpoint is null || furthest.RowCount <= savedRows || clock.Elapsed < wait)
        {
            return;
        }

        clock.Restart();
        savedRows = furthest.RowCount;
        flow.Checkpoint(furthest.Result());
        wait = TimeSpan.FromTicks(Math.Max(flow.CheckpointInterval.Ticks, WorkPerCheckpoint * clock.Elapsed.Ticks));
        clock.Restart();
    }
}
