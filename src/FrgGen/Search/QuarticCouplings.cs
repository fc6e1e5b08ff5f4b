using FrgGen.Arithmetic;
using FrgGen.Evaluation;
using FrgGen.Loops;
using FrgGen.Physics;
using MathNet.Numerics.LinearAlgebra;

namespace FrgGen.Search;

/// <summary>
/// The fixed points that are born at d = 4. Just below it the quartic couplings flow as ε g − Q(g), with a quadratic Q,
/// which is read from the model's own kernel at the origin.
/// </summary>
internal sealed class QuarticCouplings
{
    // Small enough for the cubic terms not to count, and for ρ to be at the origin.
    private const double Small = 1e-4;
    private const int StartsPerCoupling = 150;
    private const int MostIterations = 60;

    private readonly FixedPointProblem problem;
    private readonly PointFlow<Real64> flow;

    // The functions with a quartic coupling: the slope of one with two fields, such as V, or the value of one with
    // four.
    private readonly int[] functions;

    // Q(g)ᵢ = g · forms[i] g.
    private readonly Matrix<double>[] forms;

    private QuarticCouplings(FixedPointProblem problem)
    {
        this.problem = problem with { FreeOrder = 0 };
        var all = problem.Model.Functions;
        functions =
        [
            .. Enumerable
                .Range(0, all.Count)
                .Where(f => all[f] is { Order: 0, Fields: 4 } or { Order: 0, Fields: 2, Derivatives: > 0 }),
        ];
        flow = PointFlow<Real64>.Create(
            this.problem,
            LoopNodes.Create<Real64>(this.problem, LoopRule.For(this.problem, 7)),
            2
        );

        Vector<double> Unit(int i) => Vector<double>.Build.Dense(functions.Length, k => k == i ? 1 : 0);
        var mixed = functions
            .Select(
                (_, i) =>
                    functions
                        .Select((_, j) => (Quadratic(Unit(i) + Unit(j)) - Quadratic(Unit(i) - Unit(j))) / 4)
                        .ToArray()
            )
            .ToArray();
        forms =
        [
            .. functions.Select(
                (_, row) => Matrix<double>.Build.Dense(functions.Length, functions.Length, (i, j) => mixed[i][j][row])
            ),
        ];
    }

    /// <summary>
    /// A guess for each anisotropic fixed point whose potential rises along the background, at a dimension just below
    /// four.
    /// </summary>
    public static IEnumerable<Profile> Guesses(FixedPointProblem problem, RoughFixedPoint isotropic)
    {
        var couplings = new QuarticCouplings(problem);
        return couplings
            .Zeros()
            .Where(g => g[0] > 0 && g.SubVector(1, g.Count - 1).Exists(value => Math.Abs(value) > 1e-3 * g[0]))
            .Select(g => couplings.Guess(g, isotropic.Profile.Extent));
    }

    /// <summary>Every real zero of ε g − Q(g), by Newton's method from a fixed sequence of starts.</summary>
    private List<Vector<double>> Zeros()
    {
        var epsilon = 4 - problem.Dimension.High;
        var random = new MathNet.Numerics.Random.MersenneTwister(1);
        var zeros = new List<Vector<double>>();
        for (var start = 0; start < StartsPerCoupling * (functions.Length - 1); start++)
        {
            var g = Vector<double>.Build.Dense(functions.Length, i =>
                epsilon * Math.Tan(Math.PI * (random.NextDouble() - 0.5)) / forms[i].FrobeniusNorm()
            );
            for (var iteration = 0; iteration < MostIterations && g.ForAll(double.IsFinite); iteration++)
            {
                var halfSlope = Matrix<double>.Build.DenseOfRowVectors(forms.Select(form => form * g));
                var step = ((2 * halfSlope) - (epsilon * Matrix<double>.Build.DenseIdentity(g.Count))).Solve(
                    (halfSlope * g) - (epsilon * g)
                );
                g -= step;
                if (step.L2Norm() < 1e-9 * g.L2Norm())
                {
                    zeros.AddRange(zeros.Exists(known => (known - g).L2Norm() < 1e-4 * g.L2Norm()) ? [] : [g]);
                    break;
                }
            }
        }

        return [.. zeros.OrderByDescending(g => g[0])];
    }

    /// <summary>
    /// The functions with these quartic couplings, and with the masses at which their tadpoles cancel.
    /// </summary>
    private Profile Guess(Vector<double> g, double extent)
    {
        Evaluate(g);
        var guess = problem
            .Model.Functions.Where(function => function.Order == 0)
            .ToDictionary(function => function.Name, _ => new Func<double, double>(_ => 0));
        for (var i = 0; i < functions.Length; i++)
        {
            var (function, coupling, mass) = (
                problem.Model.Functions[functions[i]],
                g[i],
                -flow.Rate(functions[i])[0].Leading / 2
            );
            guess[function.Name] = function.Fields == 2 ? rho => mass + (coupling * rho) : _ => coupling;
        }

        return Profile.Sample(extent, 0, guess);
    }

    /// <summary>Q, from the part of the rates that is even in the couplings.</summary>
    private Vector<double> Quadratic(Vector<double> g) => -(Rates(Small * g) + Rates(-Small * g)) / (2 * Small * Small);

    private Vector<double> Rates(Vector<double> g)
    {
        Evaluate(g);
        double RateOf(int f) =>
            problem.Model.Functions[f].Fields == 4
                ? flow.Rate(f)[0].Leading
                : (flow.Rate(f)[1].Leading - flow.Rate(f)[0].Leading) / Small;
        return Vector<double>.Build.Dense(functions.Length, i => RateOf(functions[i]));
    }

    /// <summary>The rates at the origin and beside it, with no mass and no coupling but the quartic ones.</summary>
    private void Evaluate(Vector<double> g)
    {
        (flow.Rho[0], flow.Rho[1]) = (0, Small);
        for (var f = 0; f < flow.Functions; f++)
        {
            var (function, i) = (problem.Model.Functions[f], Array.IndexOf(functions, f));
            flow.Input(flow.Variable(f))
                .Fill(
                    i < 0 ? function.Frozen
                    : function.Fields == 4 ? g[i]
                    : 0
                );
            if (i >= 0 && function.Fields == 2)
            {
                flow.Input(flow.Variable(f))[1] = g[i] * Small;
                flow.Input(flow.Variable(f, 1)).Fill(g[i]);
            }
        }

        flow.Evaluate(withPartials: false);
    }
}
