using System.Diagnostics;
using Spectre.Console;

namespace FrgGen.Cli.Terminals;

/// <summary>
/// Shows reports as a bar on a screen. In a log file it writes a line for each stage, and for each fifth of the work.
/// </summary>
internal sealed class ProgressDisplay(TextWriter writer, bool isScreen, TimeSpan delay)
    : IProgress<ProgressReport>,
        IDisposable
{
    private const int LinesPerJob = 5;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly TaskCompletionSource finished = new();
    private (string? Stage, int Part) logged;
    private ProgressTask? bar;
    private Task? drawing;

    public void Report(ProgressReport value)
    {
        if (clock.Elapsed < delay)
        {
            return;
        }

        if (isScreen)
        {
            Draw(value);
        }
        else
        {
            Log(value);
        }
    }

    public void Dispose()
    {
        finished.SetResult();
        drawing?.Wait();
    }

    private void Log(ProgressReport report)
    {
        var part = (int)(LinesPerJob * (report.Fraction ?? 0) + 1e-9);
        if (report.Fraction is null ? report.Stage != logged.Stage : part > logged.Part)
        {
            writer.WriteLine(
                report.Fraction is { } fraction ? $"{report.Stage}: {(int)((100 * fraction) + 1e-9)}%" : report.Stage
            );
            logged = (report.Stage, part);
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
