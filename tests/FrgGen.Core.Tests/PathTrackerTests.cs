using FrgGen.FlowEquation;

namespace FrgGen.Core.Tests;

/// <summary>The path is the unit circle, whose height sin θ is the parameter. It has a fold at the top.</summary>
public class PathTrackerTests
{
    private static readonly StepLimits Limits = new(First: 0.4, Longest: 0.6, Shortest: 1e-4, MaxSteps: 200);

    [Theory]
    [InlineData(0.1)]
    [InlineData(-0.9)]
    [InlineData(0.9999)]
    public void It_arrives_at_the_first_point_with_a_value(double goal)
    {
        var (ending, last) = new PathTracker<OnCircle>(Limits).Follow(new(0, goal, Math.Sign(goal)), goal);
        Assert.Equal(PathEvent.Arrival, ending);
        Assert.Equal(Math.Asin(goal), last.Angle, 1e-12);
    }

    [Fact]
    public void It_closes_in_on_a_fold_and_knows_the_point_past_it()
    {
        var tracker = new PathTracker<OnCircle>(Limits);
        var (ending, last) = tracker.Follow(new(0, Goal: 2), goal: 2);
        Assert.Equal(PathEvent.Fold, ending);
        Assert.InRange(last.Angle, (Math.PI / 2) - (2 * Limits.Shortest), Math.PI / 2);
        Assert.InRange(tracker.PastFold!.Angle, Math.PI / 2, (Math.PI / 2) + (2 * Limits.Shortest));
    }

    /// <summary>From the last start, the fold and the return lie within one step.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(1.55)]
    public void A_path_that_starts_at_its_goal_returns_there_through_the_fold(double angle)
    {
        var (ending, last) = new PathTracker<OnCircle>(Limits).Follow(new(angle, Math.Sin(angle)), Math.Sin(angle));
        Assert.Equal(PathEvent.Arrival, ending);
        Assert.Equal(Math.PI - angle, last.Angle, 1e-9);
    }

    [Fact]
    public void A_path_that_ends_is_lost_at_its_end()
    {
        var (ending, last) = new PathTracker<OnCircle>(Limits).Follow(new(0, 0.9) { End = 0.5 }, 0.9);
        Assert.Equal(PathEvent.Loss, ending);
        Assert.Equal(0.5, last.Angle, 2 * Limits.Shortest);
    }

    [Fact]
    public void A_better_discretization_carries_it_on_and_the_caller_can_end_it()
    {
        var start = new OnCircle(0, 0.9) { End = 0.5, CanImprove = true };
        Assert.Equal(PathEvent.Arrival, new PathTracker<OnCircle>(Limits).Follow(start, 0.9).Event);
        Assert.Equal(
            (PathEvent.Loss, start with { Angle = Limits.First }),
            new PathTracker<OnCircle>(Limits).Follow(start, 0.9, _ => false)
        );
    }

    private sealed record OnCircle(double Angle, double Goal, int Sense = 1) : IPathPoint<OnCircle>
    {
        public double End { get; init; } = double.PositiveInfinity;

        public bool CanImprove { get; init; }

        public double Coordinate => Math.Sin(Angle);

        public double Slope => Sense * Math.Cos(Angle);

        public OnCircle? Advance(double distance) =>
            Angle + distance > End ? null : this with { Angle = Angle + (Sense * distance) };

        /// <summary>Like a corrector, it finds the solution on the side of the fold on which it starts, if that is near.</summary>
        public OnCircle? Land(double distance)
        {
            var guess = Angle + (Sense * distance);
            var exact = guess < Math.PI / 2 ? Math.Asin(Goal) : Math.PI - Math.Asin(Goal);
            return Math.Abs(exact - guess) < 0.2 * distance && exact <= End ? this with { Angle = exact } : null;
        }

        public OnCircle? Improved(double distance) =>
            CanImprove && distance < 0.01 ? this with { End = End + 0.25 } : null;
    }
}
