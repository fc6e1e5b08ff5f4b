using MathNet.Numerics.Interpolation;
using MathNet.Numerics.RootFinding;

namespace FrgGen.FixedPoints;

/// <summary>
/// Finds the fixed points of the potential's flow as the values of σ = V(0) from which the solution never ends.
/// </summary>
internal sealed class Shooter
{
    // Ten values of σ for each of eight decades.
    private const int SamplesPerSign = 80;

    // Two more than the most relevant directions that can be asked for.
    private const int MaxZeros = 10;

    // The loops are then below the error of the integrator.
    private const double LoopDigits = 13;

    // A search for one start needs fewer digits, and gives up after so much work: about three seconds.
    private const double SeedLoopDigits = 7;
    private const long SeedBudget = 100_000_000;
    private const int SeedIntervals = 96;

    // A change in the number of zeros is bracketed to this share of σ before it is refined.
    private const double NarrowBracket = 1e-6;

    private static readonly ShotAccuracy Fine = new(Tolerance: 1e-13, BoundaryExponent: 31);
    private static readonly ShotAccuracy Rough = new(Tolerance: 1e-12, BoundaryExponent: 27);

    private readonly FixedPointProblem problem;
    private readonly PotentialFlow flow;
    private readonly double scanTolerance;
    private readonly List<(double Sigma, double End)> spikes = [];
    private readonly List<ShootingFixedPoint> found = [];

    private Shooter(FixedPointProblem problem, double loopDigits, double scanTolerance)
    {
        this.scanTolerance = scanTolerance;
        this.problem = problem;
        flow = new PotentialFlow(problem, loopDigits);
    }

    /// <summary>The whole analysis, for a model that has the potential alone.</summary>
    public static ShootingResult Run(FixedPointProblem problem, SolveOptions options)
    {
        OptionCheck.Require(
            problem.Model.Functions is [{ Derivatives: 2 }],
            $"Shooting needs one second-order equation for the potential alone, such as on-lpa, and "
                + $"{problem.Model.Name} is not one. Solve it on a grid."
        );

        (problem with { Relevant = 1 }).CheckExistence();
        var shooter = new Shooter(problem, LoopDigits, scanTolerance: 1e-8);
        foreach (var bracket in shooter.Brackets())
        {
            shooter.Converge(bracket);
        }
        return new ShootingResult(problem.Model, problem.Describe(options))
        {
            FixedPoints = [.. shooter.found.OrderBy(point => point.Relevant)],
            Spikes = [.. shooter.spikes.OrderBy(spike => spike.Sigma)],
            Remarks = [.. shooter.MissingPoints()],
        };
    }

    /// <summary>A start for the wanted fixed point, from V with every other function frozen.</summary>
    public static Profile? Seed(FixedPointProblem problem)
    {
        var shooter = new Shooter(problem with { Progress = null }, SeedLoopDigits, scanTolerance: 1e-6);
        return shooter
            .Brackets(() => shooter.flow.Work < SeedBudget)
            .Select(bracket => shooter.Refine(bracket, Rough))
            .FirstOrDefault(point => point?.Relevant == problem.Relevant)
            ?.Seed;
    }

    private static CubicSpline Spline(OutwardSolution shot) =>
        CubicSpline.InterpolateHermiteSorted(
            [.. shot.Steps.Select(step => step.Rho)],
            [.. shot.Steps.Select(step => step.Start.Value)],
            [.. shot.Steps.Select(step => step.Start.Slope)]
        );

    private static ShootingFixedPoint WithErrors(ShootingFixedPoint fine, ShootingFixedPoint rough)
    {
        // What rounding leaves after a few thousand steps.
        const double MinError = 1e-12;
        static ValueWithError Compare(ValueWithError value, ValueWithError other) =>
            value with
            {
                Error = Math.Abs(value.Value - other.Value) + MinError,
            };
        return fine with
        {
            Sigma = Compare(fine.Sigma, rough.Sigma),
            Rho0 = fine.Rho0 is { } rho0 && rough.Rho0 is { } other ? Compare(rho0, other) : null,
            Eigenvalues = [.. fine.Eigenvalues.Zip(rough.Eigenvalues, Compare)],
        };
    }

    /// <summary>The last zero at which V rises, before some step.</summary>
    private static ValueWithError? Minimum(OutwardSolution shot, CubicSpline potential, int lastStep)
    {
        var rising = shot.Steps.FindLastIndex(lastStep, step => step.Start.Value < 0);
        return
            rising >= 0
            && Brent.TryFindRoot(
                potential.Interpolate,
                shot.Steps[rising].Rho,
                shot.Steps[rising + 1].Rho,
                1e-13,
                100,
                out var root
            )
            ? new(root, 0)
            : null;
    }

    private IEnumerable<Remark> MissingPoints() =>
        from relevant in Enumerable.Range(1, OptionCheck.MaxRelevant)
        where problem.Model.Traits.HasCanonicalDimensions && found.Count > 0
        where (problem with { Relevant = relevant }).UpperCriticalDimension > problem.Dimension.High + 1e-9
        where !found.Exists(point => point.Relevant == relevant)
        select Note(
            "missing-spike",
            $"A fixed point with {relevant} relevant directions branches off above this dimension, but shows no "
                + "spike. It may have ended in a fold, or its spike is too thin."
        );

    /// <summary>
    /// Negative σ reach to the propagator's pole, where there is one. Both signs crowd towards the Gaussian point, as
    /// the multicritical points do.
    /// </summary>
    private double[][] Samples()
    {
        var gap = flow.At(0, 0, 0, 0).Gap;
        var hasPole = gap < 1e100;
        double[] sizes =
        [
            .. Enumerable.Range(0, SamplesPerSign + 1).Select(i => Math.Pow(10, -6 + (8.0 * i / SamplesPerSign))),
        ];
        var negative = Array.ConvertAll(sizes, size => hasPole ? -gap * size / (1 + size) : -size);
        var positive = Array.ConvertAll(sizes, size => hasPole ? gap * size / (1 + (size / 3)) : size);
        return [negative, positive];
    }

    private OutwardSolution Shoot(double sigma, double tolerance, int maxZeros)
    {
        problem.Cancellation.ThrowIfCancellationRequested();
        return new(flow, linear: problem.Model.Traits.HasPotential, sigma, tolerance, maxZeros);
    }

    private ZeroCount CountZeros(double sigma)
    {
        var shot = Shoot(sigma, scanTolerance, MaxZeros);
        spikes.Add((sigma, shot.End));
        return new(sigma, shot.Zeros);
    }

    /// <summary>
    /// A narrow bracket around each change in the number of zeros, for as long as the search may go on.
    /// </summary>
    private IEnumerable<Bracket> Brackets(Func<bool>? mayGoOn = null)
    {
        foreach (var (side, sigmas) in Samples().Index())
        {
            var pending = new Stack<(ZeroCount A, ZeroCount B)>();
            var last = CountZeros(sigmas[0]);
            for (var i = 1; i < sigmas.Length && mayGoOn?.Invoke() != false; i++)
            {
                pending.Push((last, last = CountZeros(sigmas[i])));
                while (mayGoOn?.Invoke() != false && pending.TryPop(out var pair))
                {
                    if (Narrow(pair.A, pair.B, pending) is { } bracket)
                    {
                        yield return bracket;
                    }
                }

                problem.Progress?.Report(new("Shooting", (side + ((double)i / SamplesPerSign)) / 2));
            }
        }
    }

    /// <summary>The bracket, if it holds a change and is narrow. A wide one is halved.</summary>
    private Bracket? Narrow(ZeroCount a, ZeroCount b, Stack<(ZeroCount, ZeroCount)> pending)
    {
        if (a.Zeros == b.Zeros)
        {
            return null;
        }

        if (Math.Abs(a.Sigma - b.Sigma) > NarrowBracket * Math.Abs(a.Sigma))
        {
            var middle = CountZeros((a.Sigma + b.Sigma) / 2);
            pending.Push((middle, b));
            pending.Push((a, middle));
            return null;
        }

        // The scan's own error may have moved the change out of the bracket, so that is widened again.
        var (few, many) = a.Zeros < b.Zeros ? (a, b) : (b, a);
        var margin = 100 * (many.Sigma - few.Sigma);
        return new Bracket(few.Sigma - margin, many.Sigma + margin, few.Zeros);
    }

    private void Converge(Bracket bracket)
    {
        if (
            Refine(bracket, Fine) is not { } fine
            || Refine(bracket, Rough) is not { } rough
            || rough.Relevant != fine.Relevant
        )
        {
            return;
        }

        if (
            !found.Exists(known =>
                Math.Abs(known.Sigma.Value - fine.Sigma.Value) < Math.Abs(bracket.Many - bracket.Few) / 2
            )
        )
        {
            found.Add(WithErrors(fine, rough));
        }
    }

    /// <summary>
    /// Bisects to the last digit. It is a fixed point if the shots on both sides stay together until they are unstable
    /// by e^depth.
    /// </summary>
    private ShootingFixedPoint? Refine(Bracket bracket, ShotAccuracy accuracy)
    {
        var (few, many, zeros) = bracket;
        OutwardSolution From(double sigma) => Shoot(sigma, accuracy.Tolerance, zeros);
        (few, many) = Interval.Bisect(few, many, sigma => From(sigma).Zeros <= zeros);
        var (shot, beyond) = (From(few), From(many));
        var seedEnd = shot.Steps.FindIndex(step => step.BoundaryExponent > ResolutionRule.RoughExponent);
        var deepEnd = shot.Steps.FindIndex(step => step.BoundaryExponent > accuracy.BoundaryExponent);
        var isBracketed = shot.Zeros <= zeros && beyond.Zeros > zeros;
        if (!isBracketed || deepEnd < 0 || beyond.End < shot.Steps[deepEnd].Rho)
        {
            return null;
        }

        var (extent, edge) = (shot.Steps[seedEnd].Rho, shot.Steps[seedEnd].Start.Value);
        var staysTogether = Math.Abs(Spline(beyond).Interpolate(extent) - edge) < 1e-3 * Math.Abs(edge);
        var spectrum = new ShootingSpectrum(shot, accuracy.BoundaryExponent);
        var relevant = spectrum.CountAbove(0);
        double[] eigenvalues = [.. Enumerable.Range(0, relevant + 1).Select(spectrum.Eigenvalue)];
        if (!staysTogether || relevant == 0 || eigenvalues.Any(double.IsNaN))
        {
            return null;
        }

        spikes.Add((few, shot.End));
        var potential = Spline(shot);
        var seed = Profile.Sample(extent, SeedIntervals, 0, [problem.Model.Functions[0].Name], (_, rho) =>
            potential.Interpolate(rho)
        );
        return new ShootingFixedPoint(seed)
        {
            Sigma = new(few, 0),
            Rho0 = Minimum(shot, potential, seedEnd),
            Eigenvalues = [.. eigenvalues.Select(value => new ValueWithError(value, 0))],
        };
    }

    private readonly record struct ZeroCount(double Sigma, int Zeros);

    /// <summary>Two values of σ: one whose solution has so many zeros, and one whose solution has more.</summary>
    private readonly record struct Bracket(double Few, double Many, int Zeros);

    /// <summary>The relative error of a step, and the boundary exponent S out to which a solution must hold.</summary>
    private readonly record struct ShotAccuracy(double Tolerance, double BoundaryExponent);
}
