namespace FrgGen.FixedPoints;

/// <summary>
/// A fixed point on a small Chebyshev grid, good to about five digits: what the search and the continuation move about.
/// </summary>
/// <param name="Problem">The equations.</param>
/// <param name="Profile">The solution, or a guess for it.</param>
internal sealed record RoughFixedPoint(FixedPointProblem Problem, Profile Profile)
{
    // A start on a uniform grid says nothing of the points that it needs, so it gets half more than the fewest.
    private const int IntervalsFromUniform = 24;

    // Each round adds four intervals, which takes the smallest grid to the largest that every model may have.
    private const int MaxRegrids = 12;

    // The relative size of the last Chebyshev coefficients at which a function counts as resolved.
    private const double ResolvedTail = 1e-4;

    /// <summary>The grid is never made coarser than this.</summary>
    public int MinIntervals { get; init; } = 16;

    /// <summary>
    /// That of Newton's method. Beside a crossing, two points of a model with anisotropies differ by very little, and
    /// the tangent of a branch is only as good as the point is beside that difference.
    /// </summary>
    public double Tolerance => Problem.Model.BranchesMayCross ? 1e-9 : 1e-7;

    public double ExtraLoopDigits { get; init; }

    public Resolution Resolution =>
        ResolutionFor(
            Profile.Extent,
            Math.Clamp(
                Profile.Grid == GridKind.Chebyshev ? Profile.Intervals : IntervalsFromUniform,
                MinIntervals,
                MaxIntervals
            )
        );

    private ResolutionRule Rule => ResolutionRule.Rough(Problem, ExtraLoopDigits);

    private int MaxIntervals => Rule.MaxIntervals;

    /// <summary>The next size of a grid that is too coarse.</summary>
    private int MoreIntervals => Math.Min(MaxIntervals, Resolution.Intervals + 4);

    public bool IsIsotropic => Anisotropy.IsIsotropic(Problem.Model, Profile) == true;

    /// <summary>Whether the potential's minima are clearly not on the background.</summary>
    public bool IsSaddle => Anisotropy.IsSaddle(Problem.Model, Profile, Measure().Rho0?.High ?? 0);

    /// <summary>
    /// Whether the grid is long and fine enough for the solution to be one of the differential equation.
    /// </summary>
    public bool IsTrustworthy() =>
        Tail() < 30 * ResolvedTail && !Measure().BoundaryExponent.IsBelow(Rule.BoundaryExponent / 2);

    /// <summary>
    /// Whether a grid with a quarter more points gives the same V(0), which is the value most sensitive to the grid.
    /// </summary>
    public bool SurvivesRefinement()
    {
        // A hundred times the error of a rough solution. One that belongs to its grid moves by far more.
        const double Agreement = 1e-3;
        var finer = Converge(ResolutionFor(Profile.Extent, 5 * Resolution.Intervals / 4), out _);
        var size = Profile.Values[0].Take((Profile.Intervals / 2) + 1).Max(value => Math.Abs(value.High));
        return finer is not null
            && Math.Abs((finer.Profile.Values[0][0] - Profile.Values[0][0]).High) < Agreement * size;
    }

    /// <summary>The same functions, with those above some order frozen.</summary>
    public RoughFixedPoint FreeUpTo(int order) => this with { Problem = Problem with { FreeOrder = order } };

    /// <summary>Solves on the profile's own grid.</summary>
    public RoughFixedPoint? Converge(out FailureCause? failureCause) => Converge(Resolution, out failureCause);

    /// <summary>
    /// Moves the end of the grid to where it is hidden, and adds points until the functions are resolved.
    /// </summary>
    public RoughFixedPoint Regrid()
    {
        var current = this;
        for (var round = 0; round < MaxRegrids; round++)
        {
            current = GridExtension.InStages(current, point => point.WantedStretch(), Stretched);
            if (
                current.WantedIntervals() is not { } intervals
                || current.Converge(current.ResolutionFor(current.Profile.Extent, intervals), out _) is not { } next
            )
            {
                break;
            }

            current = next;
        }

        return current;
    }

    /// <summary>
    /// The solution on a grid that is finer, and stays so. The open end amplifies the discretization error by e^S, and
    /// in a flow that is far from linear there, Newton's method then fails although the functions look resolved.
    /// </summary>
    public RoughFixedPoint? WithMorePoints()
    {
        var intervals = Math.Min(MaxIntervals, 3 * Resolution.Intervals / 2);
        var finer = this with { MinIntervals = intervals };
        return intervals > Resolution.Intervals ? finer.Converge(out _) ?? finer.WithMorePoints() : null;
    }

    /// <summary>The solution with the boundary exponent and ρ₀ measured, but no eigenvalues.</summary>
    public GridSolution Measure() => Problem.Shared.Get(this, MeasureAnew);

    private GridSolution MeasureAnew()
    {
        using var workspace = new Workspace();
        var system = new FlowSystem<Real64>(Problem, Resolution, workspace);
        var x = system.Grid.Unknowns(Profile, Problem.Model);
        system.Residual(x, new Real64[x.Length], withPartials: true);
        return new GridSolution(
            Resolution,
            Profile,
            system.Minimum()?.Widened,
            [],
            BoundaryErrorExponent.Of(system, Profile)
        );
    }

    /// <summary>The same point, with its own number of relevant directions in its problem.</summary>
    public RoughFixedPoint Recounted()
    {
        // Modes of the border may stand among the leading ones.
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

    /// <summary>The solution with its rough eigenvalues up to that of ω, with what each stands for, and with some observables.</summary>
    public GridSolution WithKinds(IReadOnlyList<Observable> observables, int atLeast = 0) =>
        GridSolver.Solve(
            Problem,
            Resolution,
            Precision.Double,
            Profile,
            new(Math.Max(Problem.Relevant + 1, atLeast), 0) { Kinds = true, Observables = observables }
        );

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
        new(GridKind.Chebyshev, extent, intervals, Rule.Loop with { SmoothInDimension = true });

    private RoughFixedPoint? Converge(Resolution resolution, out FailureCause? failureCause)
    {
        using var workspace = new Workspace();
        var system = new FlowSystem<Real64>(Problem, resolution, workspace);
        var x = system.Grid.Unknowns(Profile, Problem.Model);
        var failure = Newton<Real64>.Solve(
            system,
            x,
            new NewtonLimits(Tolerance, MaxJacobians: 15, MinDamping: 1.0 / 32)
        );
        failureCause = failure is null ? null : system.Explain(failure.Value);
        return failureCause is null ? this with { Profile = system.Grid.ToProfile(x) } : null;
    }

    /// <summary>A longer grid gets more points if it is short of them, and so does a second try.</summary>
    private static RoughFixedPoint? Stretched(RoughFixedPoint point, double stretch, bool isSecondTry)
    {
        var needsPoints = isSecondTry || (stretch > 1 && point.Tail() > ResolvedTail);
        var intervals = needsPoints ? point.MoreIntervals : point.Resolution.Intervals;
        return point.Converge(point.ResolutionFor(stretch * point.Profile.Extent, intervals), out _);
    }

    /// <summary>The factor on the extent to try next, or null if the grid ends near enough to where it should.</summary>
    private double? WantedStretch()
    {
        // A rough solution can be extrapolated further than a precise one.
        var measured = Measure();
        var stretch = Math.Clamp(Rule.ExtentFor(measured) / Profile.Extent, 0.5, 1.25);

        // A few percent are not worth a solve, except at large N, where S rises steeply.
        var isMisplaced =
            stretch is < 0.94 or > 1.06 || measured.BoundaryExponent.IsBelow(0.75 * Rule.BoundaryExponent);
        return isMisplaced ? stretch : null;
    }

    /// <summary>More intervals if the functions are not resolved, fewer if they are so by far, and otherwise null.</summary>
    private int? WantedIntervals()
    {
        var (present, tail) = (Resolution.Intervals, Tail());
        var wanted =
            tail > ResolvedTail ? MoreIntervals
            : tail < ResolvedTail / 1000 ? Math.Max(MinIntervals, 3 * present / 4)
            : present;
        return wanted == present ? null : wanted;
    }
}
