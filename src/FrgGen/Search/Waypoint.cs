using FrgGen.Arithmetic;
using FrgGen.Equations;
using FrgGen.Loops;

namespace FrgGen.Search;

/// <summary>A fixed point on a small Chebyshev grid, good to about five digits: what the search and the continuation move about.</summary>
/// <param name="Problem">The equations.</param>
/// <param name="Profile">The solution, or a guess for it.</param>
/// <param name="FreeOrder">Functions of a higher order in derivatives are frozen.</param>
internal sealed record Waypoint(Problem Problem, Profile Profile, int FreeOrder)
{
    public const double Tolerance = 1e-7;
    public const int FewestIntervals = 16;

    /// <summary>The <see cref="Suppression"/> at which the grid ends.</summary>
    public const double Depth = 16;

    private const int MostIntervals = 64;
    private const double ResolvedTail = 1e-4;

    public Scheme Scheme => SchemeFor(Profile.Extent, Profile.Grid == GridKind.Chebyshev ? Math.Clamp(Profile.Intervals, FewestIntervals, MostIntervals) : 24);

    /// <summary>Towards d = 2 the propagator nears its pole, where a rough quadrature would find solutions that do not exist.</summary>
    private double Digits => Math.Clamp(5 + (7 * (2.9 - Problem.Dimension.High)), 5, 9);

    /// <summary>The shortest grid that holds ρ₀ and the normalization point with room to move.</summary>
    public static double LeastExtent(Problem problem, double rho0) => 1.25 * Math.Max(1, problem.RhoEta.High) * rho0;

    /// <summary>Whether the grid is long and fine enough for the solution to be one of the differential equation.</summary>
    public bool IsTrustworthy() => Tail() < 30 * ResolvedTail && !(Measure().Suppression.AtEnd < Depth / 2);

    /// <summary>Solves on the profile's own grid.</summary>
    public Waypoint? Settle(out Failure failure) => Settle(Scheme, out failure);

    /// <summary>Moves the end of the grid to where it is hidden, and adds points until the functions are resolved.</summary>
    public Waypoint Regrid()
    {
        var current = this;
        for (var round = 0; round < 12 && current.BetterSchemes().Select(scheme => current.Settle(scheme, out _)).FirstOrDefault(next => next is not null) is { } better; round++)
        {
            current = better;
        }

        return current;
    }

    /// <summary>The solution with the suppression and ρ₀ measured, but no eigenvalues.</summary>
    public Run Measure()
    {
        var grid = new Discretization<Real64>(Problem, Scheme);
        var system = new FlowSystem<Real64>(Problem, grid, Scheme.Loop, FreeOrder);
        var x = grid.Unknowns(Profile, Problem.Model);
        system.Residual(x, new Real64[x.Length], withPartials: true);
        return new Run(Scheme, Profile, grid.Mesh.Minimum(system.Potential)?.Widened, [], Suppression.Of(system.Flow));
    }

    /// <summary>The last Chebyshev coefficients of a function, relative to its size in the inner half of the grid.</summary>
    private static double Tail(DoubleDouble[] values)
    {
        var n = values.Length - 1;
        var (tail, size) = (0.0, 0.0);
        for (var k = n - 1; k <= n; k++)
        {
            var sum = 0.0;
            for (var j = 0; j <= n; j++)
            {
                sum += values[j].High * Math.Cos(Math.PI * j * k / n) * (j == 0 || j == n ? 1 : 2) / n;
                size = Math.Max(size, 2 * j <= n ? Math.Abs(values[j].High) : 0);
            }

            tail = Math.Max(tail, Math.Abs(sum));
        }

        return tail / size;
    }

    /// <summary>That of V or the normalized function. The others are smaller corrections, and would ask for points that the search does not need.</summary>
    private double Tail() => Math.Max(Tail(Profile.Values[0]), Profile.IndexOf(Profile.Normalized) is >= 0 and var kinetic ? Tail(Profile.Values[kinetic]) : 0);

    private Scheme SchemeFor(double extent, int intervals) => new(GridKind.Chebyshev, extent, intervals, LoopRule.For(Problem, Digits) with { SmoothInDimension = true });

    private Waypoint? Settle(Scheme scheme, out Failure failure)
    {
        var grid = new Discretization<Real64>(Problem, scheme);
        var x = grid.Unknowns(Profile, Problem.Model);
        var obstacle = Newton.Solve(new FlowSystem<Real64>(Problem, grid, scheme.Loop, FreeOrder), x, Tolerance, mostJacobians: 15, leastDamping: 1.0 / 32);
        failure = obstacle ?? default;
        return obstacle is null ? this with { Profile = grid.ToProfile(x) } : null;
    }

    /// <summary>Grids to try, boldest first; none if the present one will do.</summary>
    private IEnumerable<Scheme> BetterSchemes()
    {
        var measured = Measure();
        var wanted = Math.Max(measured.Suppression.ExtentFor(Depth), LeastExtent(Problem, measured.Rho0?.High ?? 0));
        var ratio = Math.Clamp(wanted / Profile.Extent, 0.5, 1.25);
        var (intervals, more) = (Scheme.Intervals, Math.Min(MostIntervals, Scheme.Intervals + 4));
        var tail = Tail();
        var rough = tail > ResolvedTail && more > intervals;
        if (ratio is < 0.94 or > 1.06)
        {
            yield return SchemeFor(ratio * Profile.Extent, rough && ratio > 1 ? more : intervals);
            yield return SchemeFor(Math.Cbrt(ratio) * Profile.Extent, more);
        }

        if (rough)
        {
            yield return SchemeFor(Profile.Extent, more);
        }

        if (tail < ResolvedTail / 1000 && intervals > FewestIntervals)
        {
            yield return SchemeFor(Profile.Extent, Math.Max(FewestIntervals, 3 * intervals / 4));
        }
    }
}
