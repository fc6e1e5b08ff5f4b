using FrgGen.Arithmetic;
using FrgGen.Equations;
using FrgGen.FixedPoints;
using FrgGen.Loops;
using FrgGen.Physics;
using FrgGen.Spectra;

namespace FrgGen.Search;

/// <summary>
/// A fixed point on a small Chebyshev grid, good to about five digits: what the search and the continuation move about.
/// </summary>
/// <param name="Problem">The equations.</param>
/// <param name="Profile">The solution, or a guess for it.</param>
internal sealed record RoughFixedPoint(FixedPointProblem Problem, Profile Profile)
{
    private const int IntervalsFromUniform = 24;
    private const int MostRegrids = 12;

    // The relative size of the last Chebyshev coefficients at which a function counts as resolved.
    private const double ResolvedTail = 1e-4;

    /// <summary>The grid is never made coarser than this.</summary>
    public int FewestIntervals { get; init; } = 16;

    /// <summary>
    /// That of Newton's method. Beside a crossing, two points of a model with anisotropies differ by very little, and
    /// the tangent of a branch is only as good as the point is beside that difference.
    /// </summary>
    public double Tolerance => Anisotropy.Has(Problem.Model) ? 1e-9 : 1e-7;

    public double ExtraLoopDigits { get; init; }

    public Resolution Resolution =>
        ResolutionFor(
            Profile.Extent,
            Math.Clamp(
                Profile.Grid == GridKind.Chebyshev ? Profile.Intervals : IntervalsFromUniform,
                FewestIntervals,
                MostIntervals
            )
        );

    /// <summary>The matrices are dense, so a model with more functions gets fewer points.</summary>
    private int MostIntervals => Math.Clamp(300 / Problem.Model.Functions.Count, 64, 150);

    /// <summary>
    /// Towards d = 2 the propagator nears its pole, where a rough quadrature would find solutions that do not exist.
    /// </summary>
    private double LoopDigits => ExtraLoopDigits + Math.Clamp(5 + (7 * (2.9 - Problem.Dimension.High)), 5, 9);

    public bool IsIsotropic => Anisotropy.IsIsotropic(Problem.Model, Profile) == true;

    /// <summary>Whether the potential's minima are plainly not on the background.</summary>
    public bool IsSaddle => Anisotropy.IsSaddle(Problem.Model, Profile, Measure().Rho0?.High ?? 0);

    /// <summary>The shortest grid that holds ρ₀ and the normalization point with room to move.</summary>
    public static double LeastExtent(FixedPointProblem problem, double rho0) =>
        1.25 * Math.Max(1, problem.RhoEta.High) * rho0;

    /// <summary>
    /// Whether the grid is long and fine enough for the solution to be one of the differential equation.
    /// </summary>
    public bool IsTrustworthy() => Tail() < 30 * ResolvedTail && !Measure().Suppression.IsBelow(Suppression.Rough / 2);

    /// <summary>
    /// Whether a grid with a quarter more points gives the same V(0), which is the value most sensitive to the grid.
    /// </summary>
    public bool SurvivesRefinement()
    {
        const double Agreement = 1e-3;
        var finer = Settle(ResolutionFor(Profile.Extent, 5 * Resolution.Intervals / 4), out _);
        var size = Profile.Values[0].Take((Profile.Intervals / 2) + 1).Max(value => Math.Abs(value.High));
        return finer is not null
            && Math.Abs((finer.Profile.Values[0][0] - Profile.Values[0][0]).High) < Agreement * size;
    }

    /// <summary>The same functions, with those above some order frozen.</summary>
    public RoughFixedPoint FreeUpTo(int order) => this with { Problem = Problem with { FreeOrder = order } };

    /// <summary>Solves on the profile's own grid.</summary>
    public RoughFixedPoint? Settle(out Obstacle? obstacle) => Settle(Resolution, out obstacle);

    /// <summary>
    /// Moves the end of the grid to where it is hidden, and adds points until the functions are resolved.
    /// </summary>
    public RoughFixedPoint Regrid()
    {
        var current = this;
        for (var round = 0; round < MostRegrids && current.OnBetterGrid() is { } better; round++)
        {
            current = better;
        }

        return current;
    }

    /// <summary>
    /// The solution on a grid that is finer, and stays so. The open end amplifies the discretization error by e^S, and
    /// in a flow that is far from linear there, Newton's method then fails although the functions look resolved.
    /// </summary>
    public RoughFixedPoint? WithMorePoints()
    {
        var intervals = Math.Min(MostIntervals, 3 * Resolution.Intervals / 2);
        var finer = this with { FewestIntervals = intervals };
        return intervals > Resolution.Intervals ? finer.Settle(out _) ?? finer.WithMorePoints() : null;
    }

    /// <summary>The solution with the suppression and ρ₀ measured, but no eigenvalues.</summary>
    public GridSolution Measure() => Problem.Shared.Get(this, MeasureAnew);

    private GridSolution MeasureAnew()
    {
        using var workspace = new Workspace();
        var grid = new Discretization<Real64>(Problem, Resolution, workspace);
        var system = new FlowSystem<Real64>(Problem, grid, Resolution.Loop);
        var x = grid.Unknowns(Profile, Problem.Model);
        system.Residual(x, new Real64[x.Length], withPartials: true);
        return new GridSolution(Resolution, Profile, system.Minimum()?.Widened, [], Suppression.Of(system, Profile));
    }

    /// <summary>The same point, with its own number of relevant directions in its problem.</summary>
    public RoughFixedPoint Recounted()
    {
        const int Spare = 3;
        for (var count = Problem.Relevant + Spare; ; count *= 2)
        {
            var solution = WithEigenvalues(count);
            if (solution.Relevant < count)
            {
                return this with { Problem = Problem with { Relevant = solution.WithoutBorderModes().Relevant } };
            }
        }
    }

    /// <summary>The solution with so many rough eigenvalues.</summary>
    public GridSolution WithEigenvalues(int count) =>
        GridSolver.Solve(Problem, Resolution, Precision.Double, Profile, new SpectrumRequest(count, 0));

    /// <summary>The solution with its rough eigenvalues up to that of ω, and with what each stands for.</summary>
    public GridSolution WithKinds() =>
        GridSolver.Solve(Problem, Resolution, Precision.Double, Profile, new(Problem.Relevant + 1, 0) { Kinds = true });

    /// <summary>
    /// The last two Chebyshev coefficients of a function, relative to its size in the inner half of the grid.
    /// </summary>
    private static double Tail(DoubleDouble[] values)
    {
        var n = values.Length - 1;
        double Coefficient(int k)
        {
            var sum = 0.0;
            for (var j = 0; j <= n; j++)
            {
                sum += values[j].High * Math.Cos(Math.PI * j * k / n) * (j == 0 || j == n ? 1 : 2) / n;
            }

            return Math.Abs(sum);
        }

        return Math.Max(Coefficient(n - 1), Coefficient(n)) / Profile.InnerSize(values);
    }

    /// <summary>
    /// That of V or the normalized function. The others are smaller corrections, and would ask for points that the
    /// search does not need.
    /// </summary>
    private double Tail()
    {
        var kinetic = Profile.IndexOf(Profile.Normalized);
        return Math.Max(Tail(Profile.Values[0]), kinetic >= 0 ? Tail(Profile.Values[kinetic]) : 0);
    }

    private Resolution ResolutionFor(double extent, int intervals) =>
        new(GridKind.Chebyshev, extent, intervals, LoopRule.For(Problem, LoopDigits) with { SmoothInDimension = true });

    private RoughFixedPoint? Settle(Resolution resolution, out Obstacle? obstacle)
    {
        using var workspace = new Workspace();
        var grid = new Discretization<Real64>(Problem, resolution, workspace);
        var system = new FlowSystem<Real64>(Problem, grid, resolution.Loop);
        var x = grid.Unknowns(Profile, Problem.Model);
        var failure = Newton<Real64>.Solve(
            system,
            x,
            new NewtonLimits(Tolerance, MostJacobians: 15, LeastDamping: 1.0 / 32)
        );
        obstacle = failure is null ? null : system.Explain(failure.Value);
        return obstacle is null ? this with { Profile = grid.ToProfile(x) } : null;
    }

    private RoughFixedPoint? OnBetterGrid() =>
        BetterResolutions()
            .Select(resolution => Settle(resolution, out _))
            .FirstOrDefault(settled => settled is not null);

    /// <summary>Grids to try, boldest first; none if the present one will do.</summary>
    private IEnumerable<Resolution> BetterResolutions()
    {
        var measured = Measure();
        var wantedExtent = Math.Max(
            measured.Suppression.ExtentFor(Suppression.Rough),
            LeastExtent(Problem, measured.Rho0?.High ?? 0)
        );

        // A solution can be continued only a little past its grid, and a few percent are not worth a solve.
        var stretch = Math.Clamp(wantedExtent / Profile.Extent, 0.5, 1.25);
        // At large N the suppression rises so steeply that a few percent matter after all.
        var misplaced = stretch is < 0.94 or > 1.06 || measured.Suppression.IsBelow(0.75 * Suppression.Rough);

        var intervals = Resolution.Intervals;
        var moreIntervals = Math.Min(MostIntervals, intervals + 4);
        var tail = Tail();
        var tooCoarse = tail > ResolvedTail && moreIntervals > intervals;
        if (misplaced)
        {
            yield return ResolutionFor(stretch * Profile.Extent, tooCoarse && stretch > 1 ? moreIntervals : intervals);
            yield return ResolutionFor(Math.Cbrt(stretch) * Profile.Extent, moreIntervals);
        }

        if (tooCoarse)
        {
            yield return ResolutionFor(Profile.Extent, moreIntervals);
        }

        if (tail < ResolvedTail / 1000 && intervals > FewestIntervals)
        {
            yield return ResolutionFor(Profile.Extent, Math.Max(FewestIntervals, 3 * intervals / 4));
        }
    }
}
