namespace FrgGen.FixedPoints;

/// <summary>
/// The fixed points just below four dimensions: one for each real zero of the one-loop flow. Where two zeros coincide,
/// only the second loop tells their points apart, and one is found as the neighbour of the other.
/// </summary>
internal sealed class PointsNearFourDimensions
{
    // The distances from d = 4 that are tried, until each zero has its own point. The further, the shorter is the way
    // that is left, and the better are the points of a double zero apart.
    private static readonly double[] Distances = [0.2, 0.07, 0.02, 0.006, 0.002];

    private PointsNearFourDimensions(
        List<RoughFixedPoint> points,
        int missing,
        List<OneLoopZero> zeros,
        int complexZeros
    )
    {
        (Points, ComplexZeros, RealZeros) = (points, complexZeros, zeros.Count);
        Absent =
        [
            .. zeros
                .Where(zero => zero.IsFreeAlongBackground)
                .Select(_ => new AbsentFixedPoint(
                    Absence.FreeField,
                    "A point at which the field along the background is free is not listed. It is never stable."
                )),
            .. zeros
                .Where(zero => zero is { IsFreeAlongBackground: false, Shape: [< 0, ..] })
                .Select(_ => new AbsentFixedPoint(
                    Absence.Lost,
                    "A point whose potential falls along the background cannot be followed."
                )),
            .. Enumerable.Repeat(
                new AbsentFixedPoint(Absence.Lost, "A zero of the one-loop flow led to no fixed point near d = 4."),
                missing
            ),
        ];
    }

    /// <summary>The points with their own numbers of relevant directions, the most stable first.</summary>
    public IReadOnlyList<RoughFixedPoint> Points { get; }

    /// <summary>The real zeros that have no point.</summary>
    public IReadOnlyList<AbsentFixedPoint> Absent { get; }

    public int RealZeros { get; }

    /// <summary>Two of these can turn into real points further from four dimensions.</summary>
    public int ComplexZeros { get; }

    public static PointsNearFourDimensions Of(FixedPointProblem problem)
    {
        problem.Progress?.Report(new(Invariant($"Searching for anisotropic points at N = {problem.N}")));
        PointsNearFourDimensions? best = null;
        foreach (var dimension in Distances.Select(distance => Max(4 - distance, problem.Dimension)).Distinct())
        {
            var nearFour = At(problem with { Dimension = dimension, RhoEta = 0 });
            best = best is null || nearFour.Points.Count > best.Points.Count ? nearFour : best;
            if (best.Points.Count >= best.RealZeros - best.Unfollowable)
            {
                break;
            }
        }

        return best!;
    }

    public static int CountRealZeros(FixedPointProblem problem) =>
        new QuarticCouplings(problem with { Dimension = 4 - Distances[0], RhoEta = 0 }).Zeros().Real.Count;

    private int Unfollowable { get; init; }

    private static DoubleDouble Max(DoubleDouble a, DoubleDouble b) => a.High > b.High ? a : b;

    private static PointsNearFourDimensions At(FixedPointProblem near)
    {
        var couplings = new QuarticCouplings(near);
        var (zeros, complex) = couplings.Zeros();
        var followable = zeros.FindAll(zero => zero is { IsFreeAlongBackground: false, Shape: [> 0, ..] });
        var points = new DistinctPoints();
        if (GaussianBranch.Start(near) is { } isotropic)
        {
            points.Add(Completed(near, isotropic));
            foreach (var zero in followable.Where(zero => !zero.IsIsotropic))
            {
                points.Add(Completed(near, Settled(near, couplings.Guess(zero, isotropic.Profile.Extent))));
            }
        }

        for (var i = 0; i < points.Count && points.Count < followable.Count; i++)
        {
            foreach (var neighbour in SourceHomotopy.Of(points[i]).TakeWhile(_ => points.Count < followable.Count))
            {
                points.Add(SolveException.OrNull(neighbour.Recounted));
            }
        }

        var missing = Math.Max(0, followable.Count - points.Count);
        return new([.. points.OrderBy(point => point.Problem.Relevant)], missing, zeros, complex)
        {
            Unfollowable = zeros.Count - followable.Count,
        };
    }

    private static RoughFixedPoint? Settled(FixedPointProblem near, Profile guess) =>
        new RoughFixedPoint(near, guess).FreeUpTo(0).Converge(out _) is { } point
        && GaussianBranch.Resembles(point.Profile, guess)
            ? point.Regrid()
            : null;

    /// <summary>The functions with derivatives are freed near d = 4, where they are small and move no fold.</summary>
    private static RoughFixedPoint? Completed(FixedPointProblem near, RoughFixedPoint? potential) =>
        potential is null
            ? null
            : SolveException.OrNull(() => HigherOrders.RaiseTo(near.FreeOrder, potential).Recounted());
}
