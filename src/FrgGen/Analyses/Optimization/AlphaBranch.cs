using System.Collections.Concurrent;
using FrgGen.Flows;
using MathNet.Numerics;

namespace FrgGen.Analyses;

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

    // The spacing in log α of the three solves around an extremum. A wider one spares flows a second round.
    private const double FineSpacing = 0.02;
    private const double FineSpacingOfFlows = 0.08;

    private static readonly string[] Exponents = ["nu", "eta", "omega"];

    private readonly string[] ofFlows;
    private readonly List<Remark> ends = [];
    private readonly ConcurrentBag<(double Alpha, Remark Remark)> remarks = [];
    private readonly Lazy<(AlphaSample Sample, ValueWithError[] Ratios)> refinedRatios;
    private SolveOptions options;

    /// <param name="problem">The equations, at any α.</param>
    /// <param name="wanted">The point to follow.</param>
    /// <param name="options">The numerics.</param>
    /// <param name="range">The range of α.</param>
    /// <param name="withFlows">Whether the equation of state is followed too.</param>
    /// <param name="advance">Gets each share of the samples as it is done.</param>
    public AlphaBranch(
        FixedPointProblem problem,
        PointRequest wanted,
        SolveOptions options,
        (double From, double To) range,
        bool withFlows,
        Action<double> advance
    )
    {
        ofFlows = withFlows
            ?
            [
                .. EquationOfState.Couplings,
                .. EquationOfState.OfBothPhases(problem with { Relevant = options.Relevant }),
            ]
            : [];
        this.options = options with { Eigenvalues = 1, Eigenfunctions = false };
        (Problem, Observed) = (problem, Observables.Of(problem.Model, options));
        Names = [.. Exponents, .. Observed.Select(observable => observable.Name), .. ofFlows];
        var steps = Math.Max(6, (int)Math.Ceiling(Math.Log(range.To / range.From) / Spacing));
        double[] alphas =
        [
            .. Generate.LinearSpaced(steps + 1, Math.Log(range.From), Math.Log(range.To)).Select(Math.Exp),
        ];
        var middle = Enumerable
            .Range(0, alphas.Length)
            .MinBy(i => Math.Abs(Math.Log(alphas[i] / NaturalAlpha.Of(problem))));
        var start = FixedPointFinder.Find(problem with { Alpha = alphas[middle], Progress = null }, wanted, point =>
        {
            Relevant = point.Problem.Relevant;
            OmegaIndex = wanted.CounterpartOf?.Relevant ?? Relevant;
            this.options = this.options with { Eigenvalues = problem.Model.BranchesMayCross ? OmegaIndex + 1 : 1 };
            return Sampled(point);
        });

        refinedRatios = new(() => (start, EquationOfState.RefinedRatios(start.Point, this.options)));
        Keep(start.Point, withFlows ? AmplitudeRatios.OnMissing(start.Point.Problem) : []);
        Keep(start.Point, PhysicalRemarks.Of(start.Point));

        // From here on the cores work on different values of α.
        var alone = start.Point with { Problem = start.Point.Problem with { Threads = 1 } };
        double[][] ways = [alphas[(middle + 1)..], [.. alphas[..middle].Reverse()]];

        // With flows a branch takes so long that the last of several would leave the other cores idle.
        var threads = withFlows ? options.Threads : problem.Threads;
        var walks = Workers.Map(ways, threads, way => Walk(alone, way, () => advance(1.0 / alphas.Length)));
        Samples = [.. Enumerable.Reverse(walks[1].Samples), start with { Point = alone }, .. walks[0].Samples];
        foreach (var sample in Samples)
        {
            var missing = string.Join(
                ", ",
                ofFlows.Where((_, i) => double.IsNaN(sample.Values[^(ofFlows.Length - i)]))
            );
            Keep(
                sample.Point,
                missing is "" ? [] : [Note("branch-ends", $"The ordered phase does not give {missing}.")]
            );
        }

        ends.AddRange(walks.Select(walk => walk.End).OfType<Remark>());
        if (Samples.Count < 3)
        {
            throw new SolveException(Failure.NoConvergence, ends[0].Message);
        }
    }

    public FixedPointProblem Problem { get; }

    /// <summary>The number of relevant directions at the natural α, where the point was picked.</summary>
    public int Relevant { get; private set; }

    /// <summary>The place of ω's eigenvalue where the point was first picked, which may be in another truncation.</summary>
    private int OmegaIndex { get; set; }

    /// <summary>Whether the point's potential depends on ρ alone.</summary>
    public bool IsIsotropic => Samples[0].Point.IsIsotropic;

    /// <summary>
    /// Says so if the point crosses another within the range. Its eigenvalue is then too small for the truncation to
    /// tell its sign.
    /// </summary>
    public Remark? ChangeOfStability =>
        Samples
            .Zip(Samples.Skip(1))
            .FirstOrDefault(pair => pair.First.Point.Problem.Relevant != pair.Second.Point.Problem.Relevant)
            is ({ } before, { } after)
            ? Doubt(
                "stability-undecided",
                $"The point goes from {before.Point.Problem.Relevant} to {after.Point.Problem.Relevant} relevant "
                    + $"directions between alpha = {before.Alpha:G3} and {after.Alpha:G3}, so this truncation does "
                    + $"not decide its stability. omega stays with one eigenvalue, and may be negative."
            )
            : null;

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

    private SolveOptions FineOptions => options.Numerics is null ? options with { Tolerance = Tolerance } : options;

    /// <summary>The quantities: ν, η, ω, the observables, and those of the flows.</summary>
    public IReadOnlyList<string> Names { get; }

    private Observable[] Observed { get; }

    /// <summary>By ascending α.</summary>
    public IReadOnlyList<AlphaSample> Samples { get; }

    /// <summary>
    /// The remarks of the solves so far whose numbers may be reported. Of each kind it is the one nearest to the natural α.
    /// </summary>
    public IEnumerable<Remark> Remarks =>
        remarks
            .OrderBy(entry => Math.Abs(Math.Log(entry.Alpha / NaturalAlpha.Of(Problem))))
            .ThenBy(entry => entry.Remark.Code, StringComparer.Ordinal)
            .DistinctBy(entry => entry.Remark.Code)
            .Select(entry => entry.Remark.At(Invariant($"At alpha = {entry.Alpha:G3}")));

    /// <summary>Where and why the branch ended inside the range.</summary>
    public IReadOnlyList<Remark> Ends => ends;

    /// <summary>Null for ν, η, ω and the quantities of the flows.</summary>
    public Observable? ObservableOf(int quantity) => Observed.ElementAtOrDefault(quantity - Exponents.Length);

    /// <summary>The longest run of samples that have a quantity. The ordered phase of a high order can be out of reach at a poor α.</summary>
    public IReadOnlyList<AlphaSample> SamplesWith(int quantity) =>
        Samples
            .Select(
                (_, first) => Samples.Skip(first).TakeWhile(sample => double.IsFinite(sample.Values[quantity])).ToList()
            )
            .MaxBy(run => run.Count)!;

    public double SpacingAround(int quantity) => IndexInFlow(quantity) < 0 ? FineSpacing : FineSpacingOfFlows;

    /// <summary>One quantity with its error.</summary>
    public ValueWithError Converged(RoughFixedPoint point, int quantity)
    {
        if (IndexInFlow(quantity) is >= 0 and var index)
        {
            var (rough, ratio) = (
                Interpolated(quantity, point.Problem.Alpha.High),
                index - EquationOfState.Couplings.Length
            );
            if (ratio < 0)
            {
                return EquationOfState.RefinedCoupling(index, rough, point, options);
            }

            // The ratios are dear, and have bars of a percent. So the finer flows at one α measure the error of all samples.
            var (sample, fine) = (refinedRatios.Value.Sample, refinedRatios.Value.Ratios[ratio]);
            var ofCurve = Math.Abs(rough - Interpolated(quantity, point.Problem.Alpha.High, nearest: 4));
            var error = fine.Error + ofCurve + (RowErrors.Safety * Math.Abs(fine.Value - sample.Values[quantity]));
            return double.IsFinite(error)
                ? new(rough, error)
                : throw new SolveException(
                    Failure.NoConvergence,
                    $"The ordered phase does not give {Names[quantity]}."
                );
        }

        return WithError(EstimatesOf(Converged(point))[quantity]);
    }

    /// <summary>One quantity at a point, and at two values of α beside it.</summary>
    public ValueWithError[] Around(RoughFixedPoint point, int quantity)
    {
        var step = Math.Exp(SpacingAround(quantity));
        double[] alphas = [point.Problem.Alpha.High / step, point.Problem.Alpha.High * step];
        if (IndexInFlow(quantity) < 0)
        {
            return Array.ConvertAll(Around(point, alphas), values => WithError(values[quantity]));
        }

        // A flow is dear, so the samples give the differences. Most of their error cancels there.
        var (middle, rough) = (Converged(point, quantity), Interpolated(quantity, point.Problem.Alpha.High));
        ValueWithError Beside(double alpha) =>
            middle with
            {
                Value = middle.Value + Interpolated(quantity, alpha) - rough,
            };
        return [Beside(alphas[0]), middle, Beside(alphas[1])];
    }

    private static ValueWithError WithError(Estimate estimate) => new(estimate.Value, estimate.Error);

    /// <summary>A quantity between the samples, from a polynomial in log α through the nearest ones.</summary>
    private double Interpolated(int quantity, double alpha, int nearest = 6)
    {
        var near = SamplesWith(quantity)
            .OrderBy(sample => Math.Abs(Math.Log(sample.Alpha / alpha)))
            .Take(nearest)
            .ToList();
        return Interpolate
            .Polynomial(near.Select(sample => Math.Log(sample.Alpha)), near.Select(sample => sample.Values[quantity]))
            .Interpolate(Math.Log(alpha));
    }

    /// <summary>The place of a quantity among those of the equation of state, or a negative number.</summary>
    private int IndexInFlow(int quantity) => quantity - (Names.Count - ofFlows.Length);

    /// <summary>
    /// The fixed point with its errors. A solve that misses the tolerance still serves, since its
    /// error is passed on.
    /// </summary>
    private MeasuredSolution Converged(RoughFixedPoint point)
    {
        var counted = Counted(point);
        var measured = Refinement.Measure(counted, FineOptions);
        Keep(point, [.. measured.Solution.Remarks, .. PhysicalRemarks.OfOneSolve(counted.Problem, measured.OnGrid)]);
        return measured;
    }

    private void Keep(RoughFixedPoint point, IEnumerable<Remark> own) =>
        own.ToList().ForEach(remark => remarks.Add((point.Problem.Alpha.High, remark)));

    /// <summary>With anisotropies, an eigenvalue may have changed its sign on the way to a point.</summary>
    private static RoughFixedPoint Counted(RoughFixedPoint point) =>
        point.Problem.Model.BranchesMayCross ? point.Recounted() : point;

    /// <summary>Past a crossing, ω stays with the eigenvalue that it had before.</summary>
    private Estimate[] EstimatesOf(MeasuredSolution measured)
    {
        var solution = measured.Solution;
        var omega =
            solution.Options.Relevant == OmegaIndex
                ? solution.Omega
                : solution.Eigenvalues[OmegaIndex].Re with
                {
                    Digits = -solution.Eigenvalues[OmegaIndex].Re.Digits,
                };
        return [solution.Nu, solution.Eta, omega, .. solution.Observed.Select(entry => entry.Value)];
    }

    /// <summary>
    /// The quantities at a point with their errors, and at two values of α beside it. Where it can, it solves those on
    /// the same grid: that costs a fraction, and most of the error cancels in the differences.
    /// </summary>
    private Estimate[][] Around(RoughFixedPoint point, double[] alphas)
    {
        if (options is not { Numerics: null, Precision: Precision.Double })
        {
            var sides = Array.ConvertAll(alphas, alpha =>
                EstimatesOf(Converged(new Continuation(point, ParameterAxis.Alpha).MoveTo(alpha)))
            );
            return [sides[0], EstimatesOf(Converged(point)), sides[1]];
        }

        var measured = Converged(point);
        var (solution, grid, _) = measured;
        Estimate[] Beside(double alpha)
        {
            var problem = point.Problem with { Alpha = alpha };
            var modes = Math.Max(OmegaIndex, solution.Options.Relevant) + 1;
            var request = new SpectrumRequest(modes, modes) { Kinds = true, Observables = Observed };
            var values = ValuesOf(
                GridSolver
                    .Solve(problem, grid.Resolution, Precision.Double, grid.Profile, request)
                    .WithoutBorderModes(),
                problem
            );
            return [.. EstimatesOf(measured).Zip(values, (estimate, value) => estimate with { Digits = value })];
        }

        return [Beside(alphas[0]), EstimatesOf(measured), Beside(alphas[1])];
    }

    private (List<AlphaSample> Samples, Remark? End) Walk(RoughFixedPoint start, double[] alphas, Action report)
    {
        var samples = new List<AlphaSample>();
        var continuation = new Continuation(start, ParameterAxis.Alpha);
        foreach (var alpha in alphas)
        {
            try
            {
                samples.Add(Sampled(Counted(continuation.MoveTo(alpha))));
                report();
            }
            catch (SolveException exception)
            {
                return (
                    samples,
                    Note("branch-ends", $"The search stops short of alpha = {alpha:G3}. {exception.Message}")
                );
            }
        }

        return (samples, null);
    }

    /// <summary>One solve with no error control usually does.</summary>
    private AlphaSample Sampled(RoughFixedPoint point)
    {
        var quick = options.Numerics is null ? SolveException.OrNull(() => Quick(point)) : null;
        var values = quick
            ?? Array.ConvertAll(EstimatesOf(Refinement.Measure(point, FineOptions)), estimate => estimate.Value);
        return new(
            point.Problem.Alpha.High,
            point,
            ofFlows is [] ? values : [.. values, .. EquationOfState.Once(point, options)]
        );
    }

    private double[] Quick(RoughFixedPoint point)
    {
        var quick = options with { Tolerance = SampleTolerance, Precision = Precision.Double };
        return ValuesOf(ErrorControl.Once(point, quick, Observables.Request(point.Problem, quick)), point.Problem);
    }

    /// <summary>The quantities of one solve, whose errors are not known.</summary>
    private double[] ValuesOf(GridSolution run, FixedPointProblem problem)
    {
        problem = problem.Model.BranchesMayCross ? problem with { Relevant = run.Relevant } : problem;
        run.CheckIdentity(problem);
        return
        [
            .. EstimatesOf(MeasuredSolution.Of(problem, options, Observed, run, _ => default))
                .Select(estimate => estimate.Value),
        ];
    }
}
