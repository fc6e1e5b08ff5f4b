namespace FrgGen.Flows;

/// <summary>The outcome of comparing flows at two levels of accuracy.</summary>
/// <param name="Result">What they give.</param>
/// <param name="IsEnough">Whether no higher level is needed.</param>
/// <param name="Error">Of several outcomes, the last one with the smallest error is kept.</param>
internal sealed record Comparison<TResult>(TResult Result, bool IsEnough, double Error = 0);

/// <summary>Repeats a comparison of two flows at rising levels of accuracy, until its result is good enough.</summary>
internal static class MoreDigits
{
    /// <param name="levels">The levels, the roughest first.</param>
    /// <param name="compare">
    /// Compares the flows of a level and the next. It gets the best outcome so far, and gives null if more digits are
    /// of no use.
    /// </param>
    public static TResult Repeat<TResult>(
        IReadOnlyList<FlowAccuracy> levels,
        Func<FlowAccuracy, FlowAccuracy, Comparison<TResult>?, Comparison<TResult>?> compare
    )
    {
        Comparison<TResult>? best = null;
        for (var level = 1; level < levels.Count && best is not { IsEnough: true }; level++)
        {
            if (compare(levels[level - 1], levels[level], best) is not { } next)
            {
                break;
            }

            best = best?.Error < next.Error && !next.IsEnough ? best : next;
        }

        return best!.Result;
    }
}
