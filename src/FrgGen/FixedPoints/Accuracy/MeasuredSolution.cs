namespace FrgGen.FixedPoints;

/// <summary>A solution with its errors, beside the solve that gave its numbers.</summary>
internal sealed record MeasuredSolution(Solution Solution, GridSolution OnGrid)
{
    public MeasuredSolution With(params IEnumerable<Remark> remarks) => this with { Solution = Solution.With(remarks) };
}
