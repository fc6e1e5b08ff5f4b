using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace FrgGen.Problem;

/// <summary>Spreads independent solves over the cores.</summary>
internal static class Workers
{
    /// <summary>
    /// The results in the order of the items. If several fail, the first one's exception is thrown, whatever the
    /// threads did.
    /// </summary>
    public static TResult[] Map<TItem, TResult>(IReadOnlyList<TItem> items, int threads, Func<TItem, TResult> work)
    {
        var results = new TResult[items.Count];
        var failures = new ExceptionDispatchInfo?[items.Count];
        var indices = Partitioner.Create(Enumerable.Range(0, items.Count), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(indices, new ParallelOptions { MaxDegreeOfParallelism = threads }, (i, loop) =>
        {
            try
            {
                results[i] = work(items[i]);
            }
            catch (Exception exception)
            {
                failures[i] = ExceptionDispatchInfo.Capture(exception);
                loop.Break();
            }
        });
        failures.FirstOrDefault(failure => failure is not null)?.Throw();
        return results;
    }
}

/// <summary>Adds up the parts of a job that several threads finish, and reports the share that is done.</summary>
internal sealed class ProgressSum
{
    private readonly IProgress<ProgressReport>? progress;
    private readonly string stage;
    private readonly Lock gate = new();
    private double done;

    /// <summary>Reports the start at once, since the first part may take minutes.</summary>
    public ProgressSum(IProgress<ProgressReport>? progress, string stage)
    {
        (this.progress, this.stage) = (progress, stage);
        Add(0);
    }

    public void Add(double share)
    {
        lock (gate)
        {
            done = Math.Min(1, done + share);
            progress?.Report(new(stage, done));
        }
    }

    public void Finish() => Add(1);
}
