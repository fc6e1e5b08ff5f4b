namespace FrgGen;

/// <summary>What a computation is doing. Reports may come from any thread, but never two at once.</summary>
/// <param name="Stage">The present step, in words.</param>
/// <param name="Fraction">The share of the whole work that is done, from 0 to 1, where that is known.</param>
public readonly record struct ProgressReport(string Stage, double? Fraction = null);

/// <summary>
/// Passes reports on at once. <see cref="Progress{T}"/> would post them to other threads, out of order.
/// </summary>
internal sealed class ProgressRelay(Action<ProgressReport> report) : IProgress<ProgressReport>
{
    public void Report(ProgressReport value) => report(value);
}
