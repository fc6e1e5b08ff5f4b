using FrgGen.Accuracy;
using FrgGen.Physics;
using FrgGen.Search;
using MathNet.Numerics;

namespace FrgGen.Optimization;

/// <summary>A fixed point at one α, with the quantities in the order of <see cref="AlphaBranch.Names"/>.</summary>
internal sealed record AlphaSample(double Alpha, RoughFixedPoint Point, double[] Values);

/// <summary>A fixed point followed through values of α that are equally spaced in log α.</summary>
internal sealed class AlphaBranch
{
    /// <summary>The spacing in log α, at most.</summary>
    public const double Spacing = 0.2;

    /// <summary>About the error of a sample.</summary>
    public const double SampleTolerance = 1e-7;

    private readonly SolveOptions options;
    private readonly List<AlphaSample> samples = [];
    private readonly List<string> ends = [];

    /// <param name="problem">The equations, at any α.</param>
    /// <param name="options">The numerics.</param>
    /// <param name="range">The range of α.</param>
    /// <param name="report">Gets the share of the samples that is done.</param>
    public AlphaBranch(
        FixedPointProblem problem,
        SolveOptions options,
        (double From, double To) range,
        Action<double> report
    )
    {
        this.options = options with { Eigenvalues = 1, Eigenfunctions = false };
        var steps = Math.Max(6, (int)Math.Ceiling(Math.Log(range.To / range.From) / Spacing));
        double[] alphas =
        [
            .. Generate.LinearSpaced(steps + 1, Math.Log(range.From), Math.Log(range.To)).Select(Math.Exp),
        ];
        var middle = Enumerable
            .Range(0, alphas.Length)
            .MinBy(i => Math.Abs(Math.Log(alphas[i] / problem.Regulator.NaturalAlpha)));
        StartingAlpha = alphas[middle];
        var start = Locator.Find(problem with { Alpha = StartingAlpha }, options.Start);
        void Report() => report((double)samples.Count / alphas.Length);
        Walk(start, alphas[middle..], Report);
        Walk(start, alphas[..middle].Reverse(), Report);
        samples.Sort((a, b) => a.Alpha.CompareTo(b.Alpha));
        if (samples.Count < 3)
        {
            throw new SolveException(Failure.NoConvergence, ends[0]);
        }
    }

    public IReadOnlyList<string> Names { get; } = ["nu", "eta", "omega"];

    public double StartingAlpha { get; }

    /// <summary>By ascending α.</summary>
    public IReadOnlyList<AlphaSample> Samples => samples;

    /// <summary>Where and why the branch ended inside the range.</summary>
    public IReadOnlyList<string> Ends => ends;

    /// <summary>
    /// The quantities with their errors. A solve that misses the tolerance still serves, since its error is passed on.
    /// </summary>
    public Estimate[] Converged(RoughFixedPoint point)
    {
        var solution = Refinement.Of(
            point,
            options.Numerics is null ? options with { Tolerance = Math.Min(options.Tolerance, 1e-8) } : options
        );
        return [solution.Nu, solution.Eta, solution.Omega];
    }

    private void Walk(RoughFixedPoint start, IEnumerable<double> alphas, Action report)
    {
        var continuation = new Continuation(start, ParameterAxis.Alpha);
        foreach (var alpha in alphas)
        {
            try
            {
                var point = continuation.MoveTo(alpha);
                samples.Add(new AlphaSample(alpha, point, Sample(point)));
                report();
            }
            catch (SolveException exception)
            {
                ends.Add(Invariant($"The search stops short of alpha = {alpha:G3}. {exception.Message}"));
                return;
            }
        }
    }

    private double[] Sample(RoughFixedPoint point)
    {
        if (options.Numerics is not null)
        {
            return Array.ConvertAll(Converged(point), estimate => estimate.Value);
        }

        var solution = ErrorControl.Once(
            point,
            options with
            {
                Tolerance = SampleTolerance,
                Precision = Precision.Double,
            }
        );
        solution.CheckIdentity(point.Problem, "");
        return
        [
            1 / solution.Modes[0].Value.Re.High,
            solution.Eta.High,
            -solution.Modes[point.Problem.Relevant].Value.Re.High,
        ];
    }
}
