using System.Diagnostics;

namespace FrgGen.Benchmarks;

/// <summary>Medians of wall time, as the C++ baseline takes them.</summary>
internal static class Timing
{
    private const double WarmUpSeconds = 5;

    /// <summary>
    /// The median in milliseconds of each job. The jobs take turns, so that a busy spell of the machine slows them
    /// alike.
    /// </summary>
    public static double[] Medians(double seconds, params Action[] jobs)
    {
        // The JIT compiles hot methods again in the background, in several stages.
        Sample(WarmUpSeconds, jobs);
        return [.. Sample(seconds, jobs).Select(times => times.Order().ElementAt(times.Count / 2))];
    }

    /// <summary>The job runs on a new thread, which has no workspace left over from another solve.</summary>
    public static double AllocatedMegabytes(Action job)
    {
        var bytes = 0L;
        var thread = new Thread(() =>
        {
            job();
            bytes = GC.GetAllocatedBytesForCurrentThread();
        });
        thread.Start();
        thread.Join();
        return bytes / 1e6;
    }

    private static List<double>[] Sample(double seconds, Action[] jobs)
    {
        var times = Array.ConvertAll(jobs, _ => new List<double>());
        for (var (total, round) = (Stopwatch.StartNew(), 0); round < 5 || total.Elapsed.TotalSeconds < seconds; round++)
        {
            foreach (var (job, own) in jobs.Zip(times))
            {
                var turn = Stopwatch.StartNew();
                do
                {
                    var start = Stopwatch.GetTimestamp();
                    job();
                    own.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
                } while (turn.ElapsedMilliseconds < 50);
            }
        }

        return times;
    }
}
