using FrgGen.Accuracy;
using FrgGen.FixedPoints;
using FrgGen.Physics;
using FrgGen.Search;
using FrgGen.Spectra;
using MathNet.Numerics;

namespace FrgGen.Optimization;

/// <summary>A fixed point at one α, with the values of its branch's quantities.</summary>
internal sealed record AlphaSample(double Alpha, RoughFixedPoint Point, double[] Values);

/// <summary>A fixed point followed through values of α that are equally spaced in log α.</summary>
internal sealed class AlphaBranch
{
    /// <summary>The spacing in log α, at most.</summary>
    public const double Spacing = 0.2;

    /// <summary>About the error of a sample.</summary>
    public const double SampleTolerance = 1e-7;

    // The tolerance of a stationary value: the usual one, and its range at the high orders.
    private const double UsualTolerance = 1e-8;
    private const double TightestAtHighOrder = 2e-7;
    private const double LoosestAtHighOrder = 1e-6;

    private readonly SolveOptions options;
    private readonly List<string> ends = [];

    /// <param name="problem">The equations, at any α.</param>
    /// <param name="options">The numerics.</param>
    /// <param name="range">The range of α.</param>
    /// <param name="advance">Gets each share of the samples as it is done.</param>
    public AlphaBranch(
        FixedPointProblem problem,
        SolveOptions options,
        (double From, double To) range,
        Action<double> advance
    )
    {
        this.options = options with { Eigenvalues = 1, Eigenfunctions = false };
        Problem = problem;
        var steps = Math.Max(6, (int)Math.Ceiling(Math.Log(range.To / range.From) / Spacing));
        double[] alphas =
        [
            .. Generate.LinearSpaced(steps + 1, Math.Log(range.From), Math.Log(range.To)).Select(Math.Exp),
        ];
        var middle = Enumerable
            .Range(0, alphas.Length)
            .MinBy(i => Math.Abs(Math.Log(alphas[i] / NaturalAlpha.Of(problem))));
        var start = Locator.Find(problem with { Alpha = alphas[middle], Progress = null }, options.Start, Sampled);

        // From here on the cores work on different values of α.
        var alone = start.Point with { Problem = start.Point.Problem with { Threads = 1 } };
        double[][] ways = [alphas[(middle + 1)..], [.. alphas[..middle].Reverse()]];
        var walks = Workers.Map(ways, problem.Threads, way => Walk(alone, way, () => advance(1.0 / alphas.Length)));
        Samples = [.. Enumerable.Reverse(walks[1].Samples), start with { Point = alone }, .. walks[0].Samples];
        ends.AddRange(walks.Select(walk => walk.End).OfType<string>());
        if (Samples.Count < 3)
        {
            throw new SolveException(Failure.NoConvergence, ends[0]);
        }
    }

    public FixedPointProblem Problem { get; }

    /// <summary>
    /// Past fourth order the default tolerance costs many refinements, and the truncation errors are a hundred times
    /// this one.
    /// </summary>
    private double Tolerance =>
        IsHighOrder && options.Tolerance >= UsualTolerance
            ? Math.Clamp(options.Tolerance, TightestAtHighOrder, LoosestAtHighOrder)
            : Math.Min(options.Tolerance, UsualTolerance);

    private bool IsHighOrder =>
        Problem.Model.Functions.Any(function =>
            function.Order > TruncationError.LastFastOrder && !Problem.IsFrozen(function)
        );

    /// <summary>The quantities: ν, η, ω, the model's outputs, and y where there is a rank.</summary>
    public IReadOnlyList<string> Names =>
        ["nu", "eta", "omega", .. Problem.Model.Outputs, .. ExtraNames(options)];

    /// <summary>By ascending α.</summary>
    public IReadOnlyList<AlphaSample> Samples { get; }

    /// <summary>Where and why the branch ended inside the range.</summary>
    public IReadOnlyList<string> Ends => ends;

    /// <summary>The quantities that only an ansatz has, where they are asked for.</summary>
    public static string[] ExtraNames(SolveOptions options) => options.Rank is null ? [] : ["y"];

    /// <summary>
    /// The quantities with their errors. A solve that misses the tolerance still serves, since its error is passed on.
    /// </summary>
    public Estimate[] Converged(RoughFixedPoint point)
    {
        var solution = Refinement.Of(
            point,
            options.Numerics is null ? options with { Tolerance = Tolerance } : options
        );
        return EstimatesOf(solution);
    }

    private static Estimate[] EstimatesOf(Solution solution) =>
        [
            solution.Nu,
            solution.Eta,
            solution.Omega,
            .. solution.Model.Outputs.Select(name => solution.Outputs[name]),
            .. solution.Sector?.Eigenvalues.Take(1).Select(value => value.Re) ?? [],
        ];

    /// <summary>
    /// The quantities at a point with their errors, and at two values of α beside it. Where it can, it solves those on
    /// the same grid: that costs a fraction, and most of the error cancels in the differences.
    /// </summary>
    public Estimate[][] Around(RoughFixedPoint point, double logStep)
    {
        double[] alphas = [point.Problem.Alpha.High * Math.Exp(-logStep), point.Problem.Alpha.High * Math.Exp(logStep)];
        if (options is not { Numerics: null, Precision: Precision.Double })
        {
            var sides = Array.ConvertAll(alphas, alpha =>
                Converged(new Continuation(point, ParameterAxis.Alpha).MoveTo(alpha))
            );
            return [sides[0], Converged(point), sides[1]];
        }

        var (solution, grid) = ErrorControl.Refine(point, options with { Tolerance = Tolerance });
        Estimate[] Beside(double alpha)
        {
            var problem = point.Problem with { Alpha = alpha };
            var request = new SpectrumRequest(problem.Relevant + 1, problem.Relevant + 1) { Kinds = true };
            var values = ValuesOf(
                GridSolver
                    .Solve(problem, grid.Resolution, Precision.Double, grid.Profile, request)
                    .WithoutBorderModes(),
                problem
            );
            return [.. EstimatesOf(solution).Zip(values, (estimate, value) => estimate with { Digits = value })];
        }

        return [Beside(alphas[0]), EstimatesOf(solution), Beside(alphas[1])];
    }

    private (List<AlphaSample> Samples, string? End) Walk(RoughFixedPoint start, double[] alphas, Action report)
    {
        var samples = new List<AlphaSample>();
        var continuation = new Continuation(start, ParameterAxis.Alpha);
        foreach (var alpha in alphas)
        {
            try
            {
                samples.Add(Sampled(continuation.MoveTo(alpha)));
                report();
            }
            catch (SolveException exception)
            {
                return (samples, Invariant($"The search stops short of alpha = {alpha:G3}. {exception.Message}"));
            }
        }

        return (samples, null);
    }

    /// <summary>One solve with no error control usually does.</summary>
    private AlphaSample Sampled(RoughFixedPoint point)
    {
        var quick = options.Numerics is null ? SolveException.OrNull(() => Quick(point)) : null;
        return new(
            point.Problem.Alpha.High,
            point,
            quick ?? Array.ConvertAll(Converged(point), estimate => estimate.Value)
        );
    }

    private double[] Quick(RoughFixedPoint point)
    {
        var solution = ErrorControl.Once(
            point,
            options with
            {
                Tolerance = SampleTolerance,
                Precision = Precision.Double,
            }
        );
        return ValuesOf(solution, point.Problem);
    }

    private static double[] ValuesOf(GridSolution solution, FixedPointProblem problem)
    {
        solution.CheckIdentity(problem);
        solution.CheckSector(problem);
        return
        [
            solution.Nu.High,
            solution.Eta.High,
            -solution.OmegaMode!.Value.Re.High,
            .. solution.Outputs.Select(output => output.High),
            .. solution.SectorModes.Take(1).Select(mode => mode.Value.Re.High),
        ];
    }
}
