using FrgGen.Search;
using MathNet.Numerics.Interpolation;
using MathNet.Numerics.RootFinding;

namespace FrgGen.Shooting;

/// <summary>A number, and its change from a rougher integration.</summary>
internal readonly record struct Shot(double Value, double Error);

/// <summary>A fixed point found by shooting, with its relevant eigenvalues and the first irrelevant one, and a start for the grid solver.</summary>
internal sealed record ShotFixedPoint(Shot Sigma, Shot? Rho0, int Relevant, IReadOnlyList<Shot> Eigenvalues, Profile Seed);

/// <summary>The fixed points, and for the spike plot where the solution from each σ ends.</summary>
internal sealed record ShootingResult(IReadOnlyList<ShotFixedPoint> FixedPoints, IReadOnlyList<(double Sigma, double End)> Spikes);

/// <summary>Finds the fixed points of the potential's flow as the values of σ = V(0) from which the solution never ends.</summary>
internal sealed class Shooter(Problem problem)
{
    private const int SamplesPerSign = 80;
    private const int MostZeros = 10;
    private const double ScanTolerance = 1e-8;

    private readonly PotentialFlow flow = new(problem, 13);
    private readonly List<(double Sigma, double End)> spikes = [];

    public static ShootingResult Search(Problem problem)
    {
        var shooter = new Shooter(problem);
        var found = new List<ShotFixedPoint>();
        foreach (var sigmas in shooter.Samples())
        {
            var counts = Array.ConvertAll(sigmas, sigma => shooter.Scan(sigma));
            for (var i = 1; i < sigmas.Length; i++)
            {
                shooter.Isolate((sigmas[i - 1], counts[i - 1]), (sigmas[i], counts[i]), found);
            }
        }

        return new([.. found.OrderBy(point => point.Relevant)], [.. shooter.spikes.OrderBy(spike => spike.Sigma)]);
    }

    /// <summary>Negative σ reach to the propagator's pole, where there is one. Both signs crowd towards the Gaussian point, as the multicritical points do.</summary>
    private double[][] Samples()
    {
        var gap = flow.At(0, 0, 0, 0).Gap;
        var hasPole = gap < 1e100;
        double[] sizes = [.. Enumerable.Range(0, SamplesPerSign + 1).Select(i => Math.Pow(10, -6 + (8.0 * i / SamplesPerSign)))];
        return [Array.ConvertAll(sizes, size => hasPole ? -gap * size / (1 + size) : -size), Array.ConvertAll(sizes, size => hasPole ? gap * size / (1 + (size / 3)) : size)];
    }

    private Trajectory Shoot(double sigma, double tolerance, int mostZeros)
    {
        problem.Cancellation.ThrowIfCancellationRequested();
        return new(flow, problem.Model.Symmetry is not null, sigma, tolerance, mostZeros);
    }

    private int Scan(double sigma)
    {
        var shot = Shoot(sigma, ScanTolerance, MostZeros);
        spikes.Add((sigma, shot.End));
        return shot.Zeros;
    }

    private void Isolate((double Sigma, int Zeros) a, (double Sigma, int Zeros) b, List<ShotFixedPoint> found)
    {
        if (a.Zeros == b.Zeros)
        {
            return;
        }

        if (Math.Abs(a.Sigma - b.Sigma) > 1e-6 * Math.Abs(a.Sigma))
        {
            var sigma = (a.Sigma + b.Sigma) / 2;
            var middle = (sigma, Scan(sigma));
            Isolate(a, middle, found);
            Isolate(middle, b, found);
            return;
        }

        // The scan's own error may have moved the change out of the bracket, so that is widened again.
        var (few, many) = a.Zeros < b.Zeros ? (a, b) : (b, a);
        var margin = 100 * (many.Sigma - few.Sigma);
        if (Refine(few.Sigma - margin, many.Sigma + margin, few.Zeros, 1e-13, 31) is { } fine
            && Refine(few.Sigma - margin, many.Sigma + margin, few.Zeros, 1e-12, 27) is { } rough
            && rough.Relevant == fine.Relevant
            && !found.Exists(known => Math.Abs(known.Sigma.Value - fine.Sigma.Value) < Math.Abs(margin)))
        {
            static Shot Compare(Shot value, Shot other) => value with { Error = Math.Abs(value.Value - other.Value) + 1e-12 };
            found.Add(fine with
            {
                Sigma = Compare(fine.Sigma, rough.Sigma),
                Rho0 = fine.Rho0 is { } rho0 && rough.Rho0 is { } other ? Compare(rho0, other) : null,
                Eigenvalues = [.. fine.Eigenvalues.Zip(rough.Eigenvalues, Compare)],
            });
        }
    }

    /// <summary>Bisects to the last digit. It is a fixed point if the shots on both sides stay together until they are unstable by e^depth.</summary>
    private ShotFixedPoint? Refine(double few, double many, int zeros, double tolerance, double depth)
    {
        for (var middle = (few + many) / 2; middle != few && middle != many; middle = (few + many) / 2)
        {
            (few, many) = Shoot(middle, tolerance, zeros).Zeros > zeros ? (few, middle) : (middle, many);
        }

        var (shot, beyond) = (Shoot(few, tolerance, zeros), Shoot(many, tolerance, zeros));
        var (inner, outer) = (shot.Steps.FindIndex(step => step.Depth > Waypoint.Depth), shot.Steps.FindIndex(step => step.Depth > depth));
        if (outer < 0 || beyond.Zeros <= zeros || shot.Zeros > zeros || beyond.End < shot.Steps[outer].Rho)
        {
            return null;
        }

        var potential = Spline(shot);
        var (extent, edge) = (shot.Steps[inner].Rho, shot.Steps[inner].Start.Value);
        var spectrum = new ShotSpectrum(shot, depth);
        var relevant = spectrum.CountAbove(0);
        Shot[] eigenvalues = [.. Enumerable.Range(0, relevant + 1).Select(index => new Shot(spectrum.Eigenvalue(index), 0))];
        if (!(Math.Abs(Spline(beyond).Interpolate(extent) - edge) < 1e-3 * Math.Abs(edge)) || relevant == 0 || eigenvalues.Any(value => double.IsNaN(value.Value)))
        {
            return null;
        }

        spikes.Add((few, shot.End));
        var rising = shot.Steps.FindLastIndex(inner, step => step.Start.Value < 0);
        Shot? rho0 = rising >= 0 && Brent.TryFindRoot(potential.Interpolate, shot.Steps[rising].Rho, shot.Steps[rising + 1].Rho, 1e-13, 100, out var root) ? new Shot(root, 0) : null;
        var seed = Profile.Sample(extent, 0, new Dictionary<string, Func<double, double>> { [problem.Model.Functions[0].Name] = potential.Interpolate });
        return new ShotFixedPoint(new Shot(few, 0), rho0, relevant, eigenvalues, seed);
    }

    private static CubicSpline Spline(Trajectory shot) => CubicSpline.InterpolateHermiteSorted(
        [.. shot.Steps.Select(step => step.Rho)], [.. shot.Steps.Select(step => step.Start.Value)], [.. shot.Steps.Select(step => step.Start.Slope)]);
}
