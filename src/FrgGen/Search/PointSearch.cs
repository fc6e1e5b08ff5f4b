using FrgGen.Physics;

namespace FrgGen.Search;

/// <summary>
/// Finds the fixed points of an ansatz that are born below four dimensions. Each is followed down in d from its
/// one-loop couplings. Some exist there only at large N, and are then followed in N too; and where one of those meets a
/// fold in N, the other side is a point as well.
/// </summary>
internal sealed class PointSearch(FixedPointProblem wanted)
{
    // Two rough points are one if V(0) and the first anisotropy at the origin differ by less than these shares.
    private const double SamePotential = 1e-3;
    private const double SameAnisotropy = 0.03;

    // The one-loop couplings are tried at these distances from d = 4, until Newton's method takes them.
    private static readonly double[] Distances = [0.2, 0.07, 0.02];

    // Values of N above the folds of the usual matrix models, which near d = 4 lie at about 22 for O(N)×O(2).
    private static readonly double[] LargeN = [40, 100];

    private readonly FixedPointProblem problem = wanted with { Relevant = 1, Point = null };
    private readonly List<RoughFixedPoint> found = [];

    /// <summary>Why the isotropic point was not reached, if it was not.</summary>
    private SolveException? failure;

    private bool HasVectors => Anisotropy.HasVectors(problem.Model);

    /// <summary>
    /// The points by their relevant directions. With equal counts the anisotropic come first, and then the smaller
    /// second eigenvalue.
    /// </summary>
    public static List<RoughFixedPoint> All(FixedPointProblem problem)
    {
        var search = new PointSearch(problem);
        var points = search.Search().ToList();
        return points.Count > 0
            ? Sorted(points)
            : throw problem.ExpectedFailure()
                ?? search.failure
                ?? new SolveException(
                    Failure.NoConvergence,
                    "No fixed point could be followed down from four dimensions."
                );
    }

    /// <summary>The point that a problem asks for, by its number or else by its relevant directions.</summary>
    public static RoughFixedPoint Pick(FixedPointProblem problem)
    {
        if (problem.Point is { } number)
        {
            var all = All(problem);
            return number <= all.Count
                ? all[number - 1]
                : throw new SolveException(
                    Failure.NoFixedPoint,
                    Invariant(
                        $"There is no point {number}: only {all.Count} {(all.Count == 1 ? "was" : "were")} "
                            + $"found. 'frggen points' lists them."
                    )
                );
        }

        var search = new PointSearch(problem);
        // At most one anisotropic point is stable, so the search for that can stop early.
        return search
            .Search()
            .FirstOrDefault(point => problem.Relevant == 1 && point.Problem.Relevant == 1 && !IsIsotropic(point))
            ?? Sorted(search.found).Find(point => point.Problem.Relevant == problem.Relevant)
            ?? throw search.NoneWith(problem.Relevant);
    }

    public static bool IsIsotropic(RoughFixedPoint point) =>
        Anisotropy.IsIsotropic(point.Problem.Model, point.Profile) == true;

    private static List<RoughFixedPoint> Sorted(List<RoughFixedPoint> points) =>
        [
            .. points.OrderBy(point =>
                (point.Problem.Relevant, IsIsotropic(point), point.WithEigenvalues(2).Modes[1].Value.Re.High)
            ),
        ];

    private static bool AreSame(RoughFixedPoint a, RoughFixedPoint b) =>
        IsIsotropic(a) == IsIsotropic(b)
        && a.Problem.Relevant == b.Problem.Relevant
        && Math.Abs((a.Profile.Values[0][0] / b.Profile.Values[0][0]).High - 1) < SamePotential
        && Anisotropy
            .Functions(a.Problem.Model)
            .Take(IsIsotropic(a) ? 0 : 1)
            .All(function =>
                Math.Abs((a.Profile.At(function.Name, 0) / b.Profile.At(function.Name, 0)) - 1) < SameAnisotropy
            );

    private SolveException NoneWith(int relevant)
    {
        var counts = string.Join(", ", found.Select(point => point.Problem.Relevant).Order());
        return found.Count == 0 && failure is not null
            ? failure
            : new(
                Failure.NoFixedPoint,
                relevant == 1
                    ? $"No stable fixed point was found, which suggests a first-order transition. "
                        + $"Those found have {counts} relevant directions; 'frggen points' lists them."
                    : Invariant(
                        $"No fixed point with {relevant} relevant directions was found. "
                            + $"Those found have {counts}; 'frggen points' lists them."
                    )
            );
    }

    /// <summary>Each point as it is found, the isotropic one first.</summary>
    private IEnumerable<RoughFixedPoint> Search()
    {
        var isotropic = Isotropic();
        foreach (var candidate in Anisotropic(isotropic).Prepend(isotropic))
        {
            if (
                candidate is not null
                && SolveException.OrNull(candidate.Recounted) is { } point
                && !found.Exists(known => AreSame(known, point))
                && (IsIsotropic(point) || point.HasStableEigenvalues())
            )
            {
                found.Add(point);
                yield return point;
            }
        }
    }

    private RoughFixedPoint? Isotropic()
    {
        foreach (var route in Routes.FromGaussianPoint(problem))
        {
            try
            {
                if (route.Follow() is { } point)
                {
                    return point;
                }
            }
            catch (SolveException exception)
            {
                failure ??= exception;
            }
        }

        return null;
    }

    private IEnumerable<RoughFixedPoint?> Anisotropic(RoughFixedPoint? isotropic)
    {
        if (!Anisotropy.Has(problem.Model) || problem.Dimension.High >= 4)
        {
            yield break;
        }

        foreach (var start in BornAt(problem.N))
        {
            yield return SolveException.OrNull(() => Descend(start));
        }

        // A branch that crosses the isotropic one is easily lost to it.
        foreach (var neighbour in isotropic is null ? [] : BranchSwitch.Beside(isotropic))
        {
            yield return neighbour;
        }

        foreach (
            var start in HasVectors
                ? LargeN
                    .Where(n => n > problem.N.High)
                    .Select(n => BornAt(n).ToList())
                    .FirstOrDefault(starts => starts.Count > 1)
                    ?? []
                : []
        )
        {
            yield return SolveException.OrNull(() =>
                new Continuation(Descend(start), ParameterAxis.Components).MoveTo(problem.N)
            );
        }

        foreach (var known in HasVectors ? found.FindAll(point => !IsIsotropic(point)) : [])
        {
            yield return SolveException.OrNull(() => RoundTheFold(known));
        }
    }

    /// <summary>
    /// The anisotropic points just below four dimensions, with only their terms without derivatives free.
    /// </summary>
    private IEnumerable<RoughFixedPoint> BornAt(DoubleDouble n)
    {
        problem.Progress?.Report(new(Invariant($"Searching for anisotropic points at N = {n}")));
        List<Profile> Guesses(FixedPointProblem near) =>
            GaussianBranch.Start(near) is { } gaussian ? [.. QuarticCouplings.Guesses(near, gaussian)] : [];
        var ladder = Distances
            .Select(distance =>
                problem with
                {
                    N = n,
                    RhoEta = 0,
                    Dimension = Math.Max(4 - distance, problem.Dimension.High),
                }
            )
            .Select(near => (Near: near, Guesses: new Lazy<List<Profile>>(() => Guesses(near))))
            .ToList();

        RoughFixedPoint? Settled(FixedPointProblem near, Profile? guess) =>
            guess is not null
            && new RoughFixedPoint(near, guess).FreeUpTo(0).Settle(out _) is { } point
            && GaussianBranch.Resembles(point.Profile, guess)
            && !IsIsotropic(point)
                ? point.Regrid()
                : null;
        return Enumerable
            .Range(0, ladder[0].Guesses.Value.Count)
            .Select(i =>
                ladder
                    .Select(rung => Settled(rung.Near, rung.Guesses.Value.ElementAtOrDefault(i)))
                    .FirstOrDefault(point => point is not null)
            )
            .OfType<RoughFixedPoint>();
    }

    /// <summary>The functions with derivatives are freed near d = 4, where they are small and move no fold.</summary>
    private RoughFixedPoint Descend(RoughFixedPoint start) =>
        Routes.ToNormalizationPoint(
            problem,
            new Continuation(Climb.To(problem.FreeOrder, start), ParameterAxis.Dimension).MoveTo(problem.Dimension)
        );

    /// <summary>The point that this one meets at a smaller N, if it meets one.</summary>
    private RoughFixedPoint? RoundTheFold(RoughFixedPoint point)
    {
        var continuation = new Continuation(point, ParameterAxis.Components);
        if (problem.N.High <= 1 || continuation.TryMoveTo(1) is not null)
        {
            return null;
        }

        continuation.Turn();
        return continuation.MoveTo(problem.N);
    }
}
