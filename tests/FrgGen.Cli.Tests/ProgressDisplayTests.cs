using FrgGen.Cli.Terminals;

namespace FrgGen.Cli.Tests;

/// <summary>What a log file shows of a long job, on a clock that the test moves.</summary>
public class ProgressDisplayTests
{
    [Fact]
    public void A_report_from_the_quiet_time_is_shown_when_that_is_over()
    {
        using var log = new StringWriter();
        var clock = new ManualClock();
        using var display = new ProgressDisplay(log, isScreen: false, TimeSpan.FromSeconds(2), clock);
        display.Report(new("Searching"));
        clock.Advance(seconds: 1);
        Assert.Empty(Lines(log));
        clock.Advance(seconds: 1);
        Assert.Equal(["Searching"], Lines(log));
    }

    [Fact]
    public void A_slow_job_shows_life_within_seconds_and_then_ever_less_often()
    {
        using var log = new StringWriter();
        var clock = new ManualClock();
        using (var display = new ProgressDisplay(log, isScreen: false, TimeSpan.Zero, clock))
        {
            display.Report(new("Solving", 0.01));
            clock.Advance(seconds: 80);
            display.Report(new("Solving", 0.2));
        }

        clock.Advance(seconds: 100);
        int[] seconds = [3, 6, 12, 24, 48, 78];
        Assert.Equal([.. seconds.Select(time => $"Solving: 1% ({time} s)"), "Solving: 20%"], Lines(log));
    }

    private static string[] Lines(StringWriter log) =>
        log.ToString().Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Its one timer fires every second, even once it is disposed, as a real one may do once more.</summary>
    private sealed class ManualClock : TimeProvider
    {
        private long now;
        private TimerCallback? tick;

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => now;

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            tick = callback;
            return base.CreateTimer(callback, state, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        }

        public void Advance(int seconds)
        {
            for (var end = now + seconds; now < end; )
            {
                now++;
                tick?.Invoke(null);
            }
        }
    }
}
