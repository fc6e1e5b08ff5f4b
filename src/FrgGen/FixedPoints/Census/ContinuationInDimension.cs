namespace FrgGen.FixedPoints;

/// <summary>The anisotropic points of one N, followed from their birth down to the wanted dimension.</summary>
internal sealed class ContinuationInDimension(PointsNearFourDimensions nearFour, FixedPointProblem goal)
{
    private readonly List<Branch> branches = [];

    /// <summary>One for each anisotropic point that is born, as of the last walk.</summary>
    public IReadOnlyList<Branch> Branches => branches;

    /// <summary>
    /// Whether a step may have changed branches, or come too near a crossing: two branches have arrived at one point,
    /// or one has ended alone although its minima are on the background.
    /// </summary>
    public bool IsInDoubt =>
        branches.Exists(branch =>
            branch.End is { } end
                ? branches.Exists(other =>
                    other != branch && other.End is { } same && DistinctPoints.AreSame(end, same)
                )
                : !HasPartner(branch) && !branch.LastReached.IsSaddle
        );

    /// <summary>A report for each fold, which names both of its branches.</summary>
    public static IEnumerable<Func<AbsentFixedPoint>> Folds(IEnumerable<Branch> branches)
    {
        var folded = branches.Where(branch => branch.HasFold).ToList();
        while (folded is [var first, ..])
        {
            var partner = folded.Skip(1).FirstOrDefault(first.Meets);
            folded.RemoveAll(branch => branch == first || branch == partner);
            yield return () => first.Fold(partner);
        }
    }

    /// <summary>Follows every branch anew, and passes on each point as it arrives.</summary>
    /// <param name="stride">A factor on the usual lengths of the steps.</param>
    public IEnumerable<RoughFixedPoint> Walk(double stride)
    {
        branches.Clear();
        foreach (var start in nearFour.Points.Where(point => !point.IsIsotropic))
        {
            branches.Add(new Branch(start, ParameterAxis.Dimension, goal, stride));
            if (branches[^1].End is { } end)
            {
                yield return end;
            }
        }

        foreach (var lone in branches.FindAll(branch => branch.Vanishes && !HasPartner(branch)))
        {
            var onward = branches[branches.IndexOf(lone)] = SolveException.OrNull(lone.PastSecondFold) ?? lone;
            if (onward.End is { } end)
            {
                yield return end;
            }
        }
    }

    /// <summary>
    /// Two checks on the points that were reached. There is one for each branch that has not ended on the way. And the
    /// sum of (−1)^relevant is what it was at birth: a crossing exchanges two of its terms, and a fold removes or adds
    /// two that cancel.
    /// </summary>
    /// <param name="reached">The points.</param>
    /// <param name="others">Branches of another walk that have ended at a fold, and whose partners are here.</param>
    public bool AddsUp(IReadOnlyList<RoughFixedPoint> reached, params IEnumerable<Branch> others)
    {
        var ended = branches.FindAll(branch => branch.End is null);
        var index = reached.Sum(Branch.IndexOf) + ended.Concat(others).Sum(branch => branch.FinalIndex);
        return reached.Count + ended.Count >= nearFour.Points.Count && index == nearFour.Points.Sum(Branch.IndexOf);
    }

    private bool HasPartner(Branch branch) => branches.Exists(other => other != branch && branch.Meets(other));
}
