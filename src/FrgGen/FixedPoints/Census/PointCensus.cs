namespace FrgGen.FixedPoints;

/// <summary>
/// Finds the fixed points of an ansatz that are born below four dimensions, and accounts for each: it arrives at the
/// wanted d and N, vanishes at a fold, or is reported as lost. docs/background/accuracy.md describes the method.
/// </summary>
internal sealed class PointCensus(FixedPointProblem wanted)
{
    // A walk that does not add up is repeated with steps of this share.
    private const double ShortStride = 0.25;

    // A point counts once its exponents have stayed put to this. Those of a solution that runs into a pole, or that is
    // an artefact of its grid, move by a tenth or more.
    private const double Confirmed = 0.01;

    // Values of N above the folds of the usual matrix models. Near d = 4 those lie at 21.8 for O(N)×O(2), and about
    // ten higher for each further vector.
    private static readonly double[] LargeN = [40, 100];

    private readonly FixedPointProblem problem = wanted with { Relevant = 1 };
    private readonly DistinctPoints reached = new();
    private readonly List<RoughFixedPoint> confirmed = [];
    private readonly List<Branch> fromLargeN = [];
    private readonly List<Branch> ofPairs = [];
    private readonly List<Func<AbsentFixedPoint>> absent = [];

    // The points at their birth, and their way down. The search of the anisotropic points begins by setting them.
    private PointsNearFourDimensions nearFour = null!;
    private ContinuationInDimension continuation = null!;

    /// <summary>
    /// The points found so far, by their relevant directions. With equal counts the anisotropic come first, among
    /// them those with their minima on the background, and then the smaller second eigenvalue.
    /// </summary>
    public List<RoughFixedPoint> Points =>
        [
            .. confirmed.OrderBy(point =>
                (
                    point.Problem.Relevant,
                    point.IsIsotropic,
                    point.IsSaddle,
                    point.WithEigenvalues(2).Modes[1].Value.Re.High
                )
            ),
        ];

    /// <summary>The fates of the points that are not listed. Folds are located only once this is read.</summary>
    public List<AbsentFixedPoint> Absent => absent.ConvertAll(describe => describe());

    /// <summary>Whether the search, once it has ended, has lost no point.</summary>
    public bool IsComplete { get; private set; } = true;

    /// <summary>
    /// Not finding a stable point is evidence only if none was lost, and if one loop has none either. Two points that
    /// cross in the full theory can miss each other in a truncation, and then vanish at a fold for a wide range of d.
    /// </summary>
    public bool SuggestsFirstOrder => IsComplete && !HasStablePoint && nearFour?.Points.Any(IsStable) != true;

    /// <summary>Why the isotropic point was not reached, if it was not.</summary>
    public SolveException? IsotropicFailure { get; private set; }

    private bool HasStablePoint => confirmed.Exists(IsStable);

    /// <summary>The census after its whole search.</summary>
    public static PointCensus Of(FixedPointProblem problem)
    {
        var census = new PointCensus(problem);
        _ = census.Search().Count();
        return census;
    }

    /// <summary>Each point as it is found, the isotropic one first. A caller that has its point may stop.</summary>
    public IEnumerable<RoughFixedPoint> Search()
    {
        if (Isotropic() is { } isotropic)
        {
            yield return isotropic;
        }

        if (!problem.Model.BranchesMayCross || problem.Dimension.High >= 4)
        {
            yield break;
        }

        nearFour = PointsNearFourDimensions.Of(problem);
        continuation = new ContinuationInDimension(nearFour, problem);
        Func<IEnumerable<RoughFixedPoint>>[] stages =
        [
            () => Admit(continuation.Walk(stride: 1)),
            () => Admit(continuation.IsInDoubt ? continuation.Walk(ShortStride) : []),
            FoundBeside,
            () => Admit(StableFromBelow().Concat(Partners())),
        ];
        foreach (var point in stages.SelectMany(stage => stage()))
        {
            yield return point;
        }

        Account();
    }

    /// <summary>The first step of the search.</summary>
    public RoughFixedPoint? Isotropic()
    {
        try
        {
            var point = SearchRoutes.First(problem, SearchRoutes.FromGaussianPoint(problem), found =>
                Refinement.Checked(found.Recounted())
            );
            reached.Add(point);
            confirmed.Add(point);
            return point;
        }
        catch (SolveException exception)
        {
            IsotropicFailure = exception;
            Lose(() => new(Absence.Lost, $"The isotropic point was lost. {exception.Message}"));
            return null;
        }
    }

    /// <summary>
    /// The points that no one-loop zero leads to: pairs that are born at a fold, and a point from whose branch the
    /// walk has jumped. None is expected if every zero is real and has arrived at a point of its own.
    /// </summary>
    private IEnumerable<RoughFixedPoint> FoundBeside()
    {
        var mayHavePairs = MayHavePairs();
        if (!mayHavePairs && continuation.AddsUp(reached))
        {
            yield break;
        }

        foreach (var point in Admit(mayHavePairs && problem.Model.HasVectors ? FromLargeN() : []))
        {
            yield return point;
        }

        problem.Progress?.Report(new("Searching beside the points that were found"));
        for (var i = 0; i < confirmed.Count; i++)
        {
            foreach (var neighbour in SourceHomotopy.Of(confirmed[i]))
            {
                // An expansion about a saddle has solutions of its own. One counts only where a point is missing.
                if (
                    (!neighbour.IsSaddle || !continuation.AddsUp(reached))
                    && SolveException.OrNull(neighbour.Recounted) is { } point
                    && !reached.Holds(point)
                    && IsConfirmed(point)
                )
                {
                    reached.Add(point);
                    confirmed.Add(point);
                    yield return point;
                }
            }
        }
    }

    private bool MayHavePairs() => nearFour.ComplexZeros > 0 || continuation.Branches.Any(branch => branch.HasFold);

    /// <summary>
    /// A stable point that vanishes at one fold in d and returns at the next tells nothing about the dimensions between:
    /// that is how a truncation shows two points that cross.
    /// </summary>
    private IEnumerable<RoughFixedPoint> StableFromBelow()
    {
        if (HasStablePoint || !MayHavePairs() || confirmed.Find(point => point.IsIsotropic) is not { } isotropic)
        {
            yield break;
        }

        foreach (var branch in PairsBornAtFolds.FromBelow(isotropic))
        {
            if (branch.End is { } point)
            {
                yield return point;
            }
            else if (continuation.Branches.Any(own => own.HasFold))
            {
                Lose(() => branch.Gap());
            }
        }
    }

    /// <summary>
    /// The search of last resort for pairs, which is slow: one of them may be the stable point that is missing, or have
    /// been found without its partner.
    /// </summary>
    private IEnumerable<RoughFixedPoint> Partners()
    {
        var mayHavePairs = MayHavePairs();
        bool IsBornNearFour(RoughFixedPoint point) =>
            continuation.Branches.Any(branch => branch.End is { } end && DistinctPoints.AreSame(end, point));
        bool LacksNeighbour(RoughFixedPoint point) =>
            point.IsIsotropic ? !HasStablePoint : !IsBornNearFour(point) && !AddsUp();
        for (var i = 0; mayHavePairs && i < confirmed.Count; i++)
        {
            using var branches = fromLargeN
                .Where(branch => branch.HasFold && branch.Axis == ParameterAxis.Dimension)
                .Select(branch => PairsBornAtFolds.AboveFold(branch, problem))
                .OfType<Branch>()
                .Concat(PairsBornAtFolds.Beside(confirmed[i]))
                .GetEnumerator();
            while (LacksNeighbour(confirmed[i]) && branches.MoveNext())
            {
                ofPairs.Add(branches.Current);
                if (branches.Current.End is { } point)
                {
                    yield return point;
                }
            }
        }
    }

    /// <summary>
    /// A pair of complex zeros is real at large N. Its points are followed down in d there, and then in N, where they
    /// arrive or meet at their fold.
    /// </summary>
    private IEnumerable<RoughFixedPoint> FromLargeN()
    {
        var candidates = LargeN.Where(n => n > problem.N.High).Select(n => problem with { N = n, RhoEta = 0 });
        if (candidates.MaxBy(PointsNearFourDimensions.CountRealZeros) is not { } large)
        {
            yield break;
        }

        var (before, ofLargeN) = (reached.Count, PointsNearFourDimensions.Of(large));
        var branches = fromLargeN;
        foreach (var start in ofLargeN.Points.Where(point => !point.IsIsotropic))
        {
            var inDimension = new Branch(start, ParameterAxis.Dimension, large);
            branches.Add(inDimension.End is { } end ? new Branch(end, ParameterAxis.Components, problem) : inDimension);
            if (branches[^1].End is { } point)
            {
                yield return point;
            }
        }

        // The other zeros are real at this N too, and have been followed directly.
        var unaccounted =
            ofLargeN.RealZeros
            - nearFour.RealZeros
            - (reached.Count - before)
            - branches.Count(branch => branch.Vanishes);
        var inComponents = branches.Where(branch => branch.Axis == ParameterAxis.Components && branch.Vanishes);
        absent.AddRange(ofLargeN.RealZeros > nearFour.RealZeros ? ContinuationInDimension.Folds(inComponents) : []);
        foreach (var branch in branches.Where(branch => unaccounted > 0 && branch.IsLost))
        {
            Lose(() => branch.Loss());
        }
    }

    private static bool IsStable(RoughFixedPoint point) => point.Problem.Relevant == point.Problem.Model.Traits.Masses;

    private static bool IsConfirmed(RoughFixedPoint point) =>
        SolveException.OrNull(() => Refinement.Roughly(point)) is { LargestError: < Confirmed };

    /// <summary>Passes on the points that are new, once a fine grid has confirmed them.</summary>
    private IEnumerable<RoughFixedPoint> Admit(IEnumerable<RoughFixedPoint> candidates) =>
        candidates.Where(point =>
        {
            var isAdmitted = reached.Add(point) && IsConfirmed(point);
            confirmed.AddRange(isAdmitted ? [point] : []);
            return isAdmitted;
        });

    private void Account()
    {
        absent.AddRange(nearFour.Absent.Select(entry => (Func<AbsentFixedPoint>)(() => entry)));
        IsComplete &= nearFour.Absent.All(entry => entry.Fate != Absence.Lost);

        // A fold about a saddle is a fact of the truncation alone. If no stable point is left, it may have taken that.
        var hasStablePoint = continuation
            .Branches.Concat(fromLargeN)
            .Select(branch => branch.End)
            .Concat(confirmed.Where(point => point.IsIsotropic))
            .Any(point => point is not null && IsStable(point));
        var ended = continuation
            .Branches.Where(branch => branch.End is null)
            .ToLookup(branch => branch.Vanishes || (branch.HasFold && hasStablePoint));
        absent.AddRange(ContinuationInDimension.Folds(ended[true].Concat(FoldedPartner())));
        foreach (
            var branch in ended[false]
                .Concat(ended[false].Any() || FoldedPartner().Any() ? [] : ofPairs.Where(pair => pair.IsLost).Take(1))
        )
        {
            Lose(() => branch.Loss());
        }

        foreach (var point in reached.Except(confirmed))
        {
            Lose(() => Branch.Unconfirmed(point));
        }

        if (IsComplete && !AddsUp())
        {
            Lose(() =>
                new(
                    Absence.Lost,
                    "The numbers of relevant directions do not add up as they do near d = 4. "
                        + "A point that is not in the list has crossed one that is, and may have taken its stability."
                )
            );
        }
    }

    /// <summary>A point of a pair may have lost its partner at a second fold, in d or in N.</summary>
    private bool AddsUp() =>
        continuation.AddsUp(reached)
        || FoldedPartner().Any()
        || continuation.AddsUp(
            reached,
            fromLargeN.Where(branch => branch.Vanishes && branch.Axis == ParameterAxis.Components)
        );

    private IEnumerable<Branch> FoldedPartner() =>
        ofPairs
            .Where(branch =>
                branch.HasFold
                && branch.Start.Problem.Relevant > problem.Model.Traits.Masses
                && continuation.AddsUp(reached, branch)
            )
            .Take(1);

    private void Lose(Func<AbsentFixedPoint> describe)
    {
        absent.Add(describe);
        IsComplete = false;
    }
}
