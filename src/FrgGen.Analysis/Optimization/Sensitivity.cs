using FrgGen.Accuracy;
using FrgGen.Search;
using MathNet.Numerics;

namespace FrgGen.Analysis.Optimization;

internal enum Exponent
{
    Nu,
    Eta,
    Omega,
}

/// <summary>An extremum over α, with the numerical error of its value.</summary>
internal sealed record StationaryPoint(double Alpha, double Value, double Error, bool IsMinimum);

/// <summary>The exponents at one α, by <see cref="Exponent"/>.</summary>
internal sealed record AlphaSample(double Alpha, double[] Values);

/// <param name="Samples">By ascending α.</param>
/// <param name="Points">By <see cref="Exponent"/>, each with its principal point first.</param>
/// <param name="Warnings">Where the branch ended inside the range.</param>
internal sealed record SensitivityResult(IReadOnlyList<AlphaSample> Samples, IReadOnlyList<IReadOnlyList<StationaryPoint>> Points, IReadOnlyList<string> Warnings);

/// <summary>The principle of minimal sensitivity: follows a fixed point in α, and finds where each exponent is stationary.</summary>
internal sealed class Sensitivity
{
    private const double Spacing = 0.2;
    private const double FineSpacing = 0.02;
    private const double SampleTolerance = 1e-7;

    private readonly SolveOptions options;
    private readonly List<(Waypoint Point, AlphaSample Sample)> samples = [];
    private readonly List<string> warnings = [];

    private Sensitivity(SolveOptions options) => this.options = options with { Eigenvalues = 1 };

    public static SensitivityResult Find(IFlowModel model, SolveOptions options, (double From, double To)? range, Progress? progress, CancellationToken cancellation)
    {
        var problem = Problem.Create(model.Definition, options, cancellation);
        if (problem.Model.RegulatorDerivatives < 0)
        {
            throw new ArgumentException($"{problem.Model.Name} has no loop integral, and so does not depend on alpha.");
        }

        var (from, to) = range ?? (0.15 * problem.Regulator.NaturalAlpha, 10 * problem.Regulator.NaturalAlpha);
        Array.ForEach([from, to], end => Problem.Create(model.Definition, options with { Alpha = end }, cancellation));
        var steps = Math.Max(6, (int)Math.Ceiling(Math.Log(to / from) / Spacing));
        double[] alphas = [.. Generate.LinearSpaced(steps + 1, Math.Log(from), Math.Log(to)).Select(Math.Exp)];
        var middle = Enumerable.Range(0, alphas.Length).MinBy(i => Math.Abs(Math.Log(alphas[i] / problem.Regulator.NaturalAlpha)));
        var start = Locator.Find(problem with { Alpha = alphas[middle] }, options.Start);

        var search = new Sensitivity(options);
        var total = alphas.Length + 3;
        search.Walk(start, alphas[middle..], () => progress?.Invoke(search.samples.Count, total));
        search.Walk(start, [.. alphas[..middle].Reverse()], () => progress?.Invoke(search.samples.Count, total));
        search.samples.Sort((a, b) => a.Sample.Alpha.CompareTo(b.Sample.Alpha));
        if (search.samples.Count < 3)
        {
            throw new SolveException(Failure.NoConvergence, search.warnings[0]);
        }

        var points = new List<IReadOnlyList<StationaryPoint>>();
        foreach (var exponent in Enum.GetValues<Exponent>())
        {
            // Of several, the principal point is the one nearest to that of ν, and for ν the one nearest to the regulator's natural α.
            var anchor = points.Count > 0 && points[0].Count > 0 ? points[0][0].Alpha : alphas[middle];
            points.Add([.. search.Extrema((int)exponent).OrderBy(point => Math.Abs(Math.Log(point.Alpha / anchor)))]);
            progress?.Invoke(alphas.Length + points.Count, total);
        }

        // Higher orders often end inside the wide default range. That is news only if nothing was found before.
        return new([.. search.samples.Select(entry => entry.Sample)], points, range is null && points[0].Count > 0 ? [] : search.warnings);
    }

    private static Estimate[] Exponents(Solution solution) => [solution.Nu, solution.Eta, solution.Omega];

    private void Walk(Waypoint start, double[] alphas, Action report)
    {
        var continuation = new Continuation(start, Axis.Alpha);
        foreach (var alpha in alphas)
        {
            try
            {
                var point = continuation.MoveTo(alpha);
                samples.Add((point, new AlphaSample(alpha, Sample(point))));
                report();
            }
            catch (SolveException exception)
            {
                warnings.Add(FormattableString.Invariant($"The search stops short of alpha = {alpha:G3}. {exception.Message}"));
                return;
            }
        }
    }

    private double[] Sample(Waypoint point)
    {
        if (options.Numerics is not null)
        {
            return [.. Exponents(Solver.Finish(point, options)).Select(estimate => estimate.Value)];
        }

        var run = ErrorControl.Once(point, options with { Tolerance = SampleTolerance, Precision = Precision.Double });
        run.CheckIdentity(point.Problem, "");
        return [1 / run.Modes[0].Value.Re.High, run.Eta.High, -run.Modes[point.Problem.Relevant].Value.Re.High];
    }

    private IEnumerable<StationaryPoint> Extrema(int exponent)
    {
        double[] logs = [.. samples.Select(entry => Math.Log(entry.Sample.Alpha))];
        double[] values = [.. samples.Select(entry => entry.Sample.Values[exponent])];
        for (var i = 1; i + 1 < samples.Count; i++)
        {
            var (before, after, spacing) = (values[i] - values[i - 1], values[i + 1] - values[i], logs[i + 1] - logs[i]);
            var curvature = (after - before) / (spacing * spacing);

            // An exponent that does not depend on α, such as η in the LPA, has only noise.
            if (before > 0 != after > 0 && Math.Abs(curvature) > 30 * SampleTolerance
                && Refine(samples[i].Point, exponent, logs[i] - ((before + after) / (2 * spacing * curvature)), curvature) is { } point)
            {
                yield return point;
            }
        }
    }

    /// <summary>
    /// Moves a parabola through three converged solves to the extremum. Where two eigenvalues cross, ω has a kink and no stationary point:
    /// there the curvature grows as the spacing shrinks, or vanishes beside the kink.
    /// </summary>
    private StationaryPoint? Refine(Waypoint near, int exponent, double centre, double expectedCurvature)
    {
        var continuation = new Continuation(near, Axis.Alpha);
        for (var round = 0; round < 4; round++)
        {
            var at = centre;
            Estimate[] three = [.. Enumerable.Range(-1, 3).Select(k => Exponents(Solve(continuation.MoveTo(Math.Exp(at + (k * FineSpacing)))))[exponent])];
            var (slope, bend) = ((three[2].Value - three[0].Value) / 2, three[2].Value - (2 * three[1].Value) + three[0].Value);
            var offset = -slope / bend;
            if (bend / (FineSpacing * FineSpacing * expectedCurvature) is not (> 0.25 and < 4) || Math.Abs(offset) * FineSpacing > Spacing)
            {
                return null;
            }

            centre += offset * FineSpacing;
            if (Math.Abs(offset) < 1)
            {
                // The cubic term that the parabola lacks is smaller than its own by about the spacing.
                var error = (2 * three.Max(estimate => estimate.Error)) + (Math.Abs(bend) * FineSpacing * (Math.Abs(offset) + FineSpacing));
                return new(Math.Exp(centre), three[1].Value + (slope * offset / 2), error, bend > 0);
            }
        }

        return null;
    }

    /// <summary>A solve that misses the tolerance still serves, since its error goes into that of the stationary value.</summary>
    private Solution Solve(Waypoint point) =>
        options.Numerics is null ? ErrorControl.Refine(point, options with { Tolerance = Math.Min(options.Tolerance, 1e-8) }) : Solver.Finish(point, options);
}
