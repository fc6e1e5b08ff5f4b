namespace FrgGen.FixedPoints;

/// <summary>A solution with its errors, beside the solve that gave its numbers.</summary>
internal sealed record MeasuredSolution(Solution Solution, GridSolution OnGrid)
{
    public MeasuredSolution Warn(params IEnumerable<string> warnings) =>
        this with
        {
            Solution = Solution with { Warnings = [.. Solution.Warnings, .. warnings] },
        };
}
