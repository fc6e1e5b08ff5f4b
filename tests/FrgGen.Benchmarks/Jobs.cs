using FrgGen.Models;

namespace FrgGen.Benchmarks;

/// <summary>The solves that are timed, all through the public API and on one thread.</summary>
internal static class Jobs
{
    private const double HeadlineRho0 = 4.173087;

    private static readonly Dictionary<string, (IFlowModel Model, double N, string? Below)> Orders = new()
    {
        ["on-lpa"] = (new ONLocalPotential(), 2, null),
        ["on-de2"] = (new ONSecondOrder(), 2, "on-lpa"),
        ["ising-de2"] = (new IsingSecondOrder(), 1, null),
        ["ising-de4"] = (new IsingFourthOrder(), 1, "ising-de2"),
        ["ising-de4-strict"] = (new IsingFourthOrderStrict(), 1, "ising-de2"),
        ["on-de4-strict"] = (new ONFourthOrderStrict(), 2, "on-de2"),
        ["on-de4"] = (new ONFourthOrder(), 2, "on-de2"),
        ["ising-de6-strict"] = (new IsingSixthOrderStrict(), 1, "ising-de4-strict"),
    };

    /// <summary>
    /// The O(2) model at second order with the paper's numerics, from V = 0.4 (ρ/ρ₀ − 1), unit kinetic terms and η =
    /// 0.04. Nothing is kept between calls.
    /// </summary>
    public static Solution Headline(int intervals = 70, Precision precision = Precision.Double) =>
        Solver.Solve(
            new ONSecondOrder(),
            new SolveOptions
            {
                N = 2,
                Threads = 1,
                Precision = precision,
                Numerics = new Numerics { Rho0 = HeadlineRho0, Intervals = intervals },
                Start = Profile.Sample(
                    3.5 * HeadlineRho0,
                    0.04,
                    new Dictionary<string, Func<double, double>>
                    {
                        ["V"] = rho => 0.4 * ((rho / HeadlineRho0) - 1),
                        ["Zs"] = _ => 1,
                        ["Zp"] = _ => 1,
                    }
                ),
            }
        );

    /// <summary>The same model as users solve it: no guess, 1e-8, and an error on every number.</summary>
    public static Solution Automatic() => Solver.Solve(new ONSecondOrder(), new SolveOptions { N = 2, Threads = 1 });

    /// <summary>
    /// The O(2) model from V = 0.1 (ρ − 6) to t = 2, with Wetterich's regulator at α = 2: a bare flow at the paper's
    /// grid, or with no numerics an automatic one.
    /// </summary>
    public static FlowResult Trajectory(Numerics? numerics) =>
        Solver.Flow(
            new ONSecondOrder(),
            new FlowOptions
            {
                Coupling = 0.1,
                Kappa = 6,
                Until = 2,
                At = [0.5, 1, 2],
            },
            new SolveOptions
            {
                N = 2,
                Regulator = Regulator.Wetterich,
                Alpha = 2,
                Threads = 1,
                Numerics = numerics,
            }
        );

    /// <summary>
    /// A model with the options for one solve at the paper's numerics, from the fixed point of the order below.
    /// </summary>
    public static (IFlowModel Model, SolveOptions Options) FromBelow(
        string name,
        Precision precision = Precision.Double
    )
    {
        var (model, n, below) = Orders[name];
        var options = new SolveOptions
        {
            N = n,
            Regulator = Regulator.Exponential,
            Threads = 1,
        };
        var start = Solver.Solve(Orders[below ?? name].Model, options with { Numerics = new Numerics() }).FixedPoint;
        return (
            model,
            options with
            {
                Start = start,
                Precision = precision,
                Numerics = new Numerics { Rho0 = Solver.Solve(model, options).Rho0!.Value.Value },
            }
        );
    }
}
