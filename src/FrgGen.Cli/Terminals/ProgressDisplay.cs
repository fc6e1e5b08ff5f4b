using Spectre.Console;

namespace FrgGen.Cli.Terminals;

/// <summary>
/// Shows reports as a bar on a screen. In a log file it writes a line for each stage and for each fifth of the work, and
/// repeats the last report with the time so far whenever the log has been silent for a while.
/// </summary>
internal sealed class ProgressDisplay : IProgress<ProgressReport>, IDisposable
{
    private const int LinesPerJob = 5;

    // A log may be silent for as long as the job has run, within these bounds. So it shows life within seconds, and a
    // job of an hour still writes only two pages.
    private static readonly TimeSpan ShortestSilence = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan TickInterval = TimeSpan.FromSeconds(0.5);

    private readonly TextWriter writer;
    private readonly bool isScreen;
    private readonly TimeSpan delay;
    private readonly TimeProvider clock;
    private readonly long start;
    private readonly Lock gate = new();
    private readonly TaskCompletionSource finished = new();
    private ITimer? timer;
    private ProgressReport? latest;
    private (string? Stage, int Part, TimeSpan Time) logged;
    private ProgressTask? bar;
    private Task? drawing;

    /// <param name="writer">Standard error.</param>
    /// <param name="isScreen">Whether that is a screen.</param>
    /// <param name="delay">How long to stay quiet. The last report from that time is shown when it is over.</param>
    /// <param name="clock">The time; by default the system's.</param>
    public ProgressDisplay(TextWriter writer, bool isScreen, TimeSpan delay, TimeProvider? clock = null)
    {
        (this.writer, this.isScreen, this.delay) = (writer, isScreen, delay);
        this.clock = clock ?? TimeProvider.System;
        start = this.clock.GetTimestamp();
    }

    public void Report(ProgressReport value)
    {
        lock (gate)
        {
            latest = value;
            timer ??= clock.CreateTimer(_ => Tick(), null, TickInterval, TickInterval);
            Show();
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            latest = null;
            timer?.Dispose();
        }

        finished.SetResult();
        drawing?.Wait();
    }

    private void Tick()
    {
        try
        {
            lock (gate)
            {
                Show();
            }
        }
        catch (IOException)
        {
            // On the timer's thread this would end the process, and lose the job for the sake of its log.
        }
    }

    private void Show()
    {
        var elapsed = clock.GetElapsedTime(start);
        if (latest is not { } report || elapsed < delay)
        {
            return;
        }

        if (isScreen)
        {
            Draw(report);
        }
        else
        {
            Log(report, elapsed);
        }
    }

    private void Log(ProgressReport report, TimeSpan elapsed)
    {
        var part = (int)((LinesPerJob * (report.Fraction ?? 0)) + 1e-9);
        var isNews = report.Fraction is null ? report.Stage != logged.Stage : part > logged.Part;
        var silence = Math.Clamp(logged.Time.Ticks, ShortestSilence.Ticks, LongestSilence.Ticks);
        if (isNews || (elapsed - logged.Time).Ticks >= silence)
        {
            var share = report.Fraction is { } fraction ? $": {(int)((100 * fraction) + 1e-9)}%" : "";
            writer.WriteLine(report.Stage + share + (isNews ? "" : $" ({(int)elapsed.TotalSeconds} s)"));
            logged = (report.Stage, part, elapsed);
        }
    }

    /// <summary>
    /// The bar appears with the first report, so that a job with nothing to tell does not pay for it.
    /// </summary>
    private void Draw(ProgressReport report)
    {
        drawing ??= Screen
            .On(writer, isScreen: true)
            .Progress()
            .AutoClear(true)
            .Columns(
                new TaskDescriptionColumn(),
                new ProgressBarColumn { Width = 20 },
                new PercentageColumn(),
                new ElapsedTimeColumn()
            )
            .StartAsync(context =>
            {
                bar = context.AddTask(Markup.Escape(report.Stage), maxValue: 1);
                return finished.Task;
            });
        bar!.Description = Markup.Escape(report.Stage);
        bar.IsIndeterminate = report.Fraction is null;
        bar.Value = report.Fraction ?? 0;
    }
}
