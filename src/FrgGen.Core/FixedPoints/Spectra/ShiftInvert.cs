using System.Numerics;

namespace FrgGen.FixedPoints;

/// <summary>An eigenvalue, and if asked for, its vector.</summary>
internal sealed record Eigenpair(ComplexDoubleDouble Value, Complex[]? Vector = null);

/// <summary>The leading eigenvalues by Arnoldi's method on (M − σ)⁻¹, which brings out those near σ.</summary>
internal static class ShiftInvert<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    // The second shift stands in where an eigenvalue lies so near the first that it would drown the others.
    private static readonly double[] Shifts = [0.3, 0.71];

    // An eigenvalue this near to the shift would cost the others two digits.
    private const double TooNear = 0.01;

    // No relevant eigenvalue is further from the shift. The stiff modes of a grid's border are, and so never count as
    // leading.
    private const double RelevantRange = 4;

    // The eigenvalues nearest to the shift need not have the largest real parts, so this many more are sorted in.
    private const int Spare = 3;

    // The residuals, in units of the rounding error, at which a precise eigenvalue and any other have converged.
    private const double PreciseResidual = 1e3;
    private const double RoughResidual = 1e7;

    /// <param name="backend">The vectorized operations.</param>
    /// <param name="size">The length of a vector.</param>
    /// <param name="dimension">The number of eigenvalues that the matrix has.</param>
    /// <param name="invert">For a shift, the operator in place, or null if it is singular.</param>
    /// <param name="request">What is wanted.</param>
    /// <param name="start">The vector of the request's hint.</param>
    public static List<Eigenpair> Leading(
        Backend<T> backend,
        int size,
        int dimension,
        Func<double, Action<T[]>?> invert,
        SpectrumRequest request,
        T[]? start = null
    )
    {
        foreach (var shift in Shifts)
        {
            if (invert(shift) is not { } apply)
            {
                continue;
            }

            var basis = new KrylovBasis<T>(backend, apply, Start(size, apply, start));
            if (Iterate(basis, dimension, shift, request) is { } modes)
            {
                return modes;
            }
        }

        throw new SolveException(
            Failure.NoConvergence,
            "The eigenvalues did not converge. Try fewer eigenvalues, a coarser grid, or extended precision."
        );
    }

    /// <summary>
    /// A given vector, or a fixed one with no symmetry. The operator takes it into the subspace where the constraints
    /// hold.
    /// </summary>
    public static T[] Start(int size, Action<T[]>? apply, T[]? given = null)
    {
        const double GoldenRatio = 0.6180339887498949;
        var start = new T[Lanes.Padded(size)];
        for (var i = 0; i < size; i++)
        {
            start[i] = given?[i] ?? 0.5 + (i * GoldenRatio) - Math.Floor(i * GoldenRatio);
        }

        apply?.Invoke(start);
        return start;
    }

    private static List<Eigenpair>? Iterate(KrylovBasis<T> basis, int dimension, double shift, SpectrumRequest request)
    {
        var count = Math.Min(request.Count!.Value, dimension);
        var largestBasis = Math.Min(dimension, 200 + (6 * count));

        // The first basis is the one that usually suffices.
        var firstBasis =
            (T.Precision == Precision.Extended ? 16 : 0)
            + (request.KnownModes is null ? 9 + (3 * count) : 2 + (2 * count));
        for (var size = firstBasis; basis.Count < largestBasis; size += 2 + (size / 4))
        {
            basis.Extend(Math.Min(size, largestBasis));
            if (basis.RitzValues() is not { } ritz)
            {
                return null;
            }

            ritz.Sort((a, b) => b.Rough.Magnitude.CompareTo(a.Rough.Magnitude));
            if (ritz[0].Rough.Magnitude > 1 / TooNear && shift == Shifts[0])
            {
                return null;
            }

            var leading = request.KnownModes is { } knownModes
                ? Nearest(ritz, shift, knownModes)
                : Top(ritz, shift, count);
            bool HasConverged(int i) =>
                basis.Residual(leading[i].Ritz.Rough)
                <= (i < request.Precise ? PreciseResidual : RoughResidual) * T.Epsilon;
            if (basis.Count == dimension || Enumerable.Range(0, leading.Count).All(HasConverged))
            {
                return leading.ConvertAll(entry => new Eigenpair(
                    entry.Value,
                    request.Vectors || request.Kinds ? basis.RitzVector(entry.Ritz.Rough) : null
                ));
            }
        }

        return null;
    }

    /// <summary>
    /// The eigenvalues with the largest real parts, from Ritz values that are sorted by their nearness to the shift.
    /// </summary>
    private static List<Candidate> Top(List<ComplexDoubleDouble> ritz, double shift, int count)
    {
        static bool MayBeRelevant(ComplexDoubleDouble value) =>
            value.Re.High > 0 && value.Rough.Magnitude > 1 / RelevantRange;
        List<Candidate> candidates = [];
        for (var i = 0; i < ritz.Count; i++)
        {
            if (ritz[i].Rough != 0 && (i < count + Spare || MayBeRelevant(ritz[i])))
            {
                candidates.Add(new(ritz[i], Unshift(ritz[i], shift)));
            }
        }
        candidates.Sort((a, b) => ComplexDoubleDouble.Descending(a.Value, b.Value));
        return candidates[..Math.Min(count, candidates.Count)];
    }

    private static List<Candidate> Nearest(List<ComplexDoubleDouble> ritz, double shift, KnownModes knownModes)
    {
        var candidates = ritz.FindAll(value => value.Rough != 0)
            .ConvertAll(value => new Candidate(value, Unshift(value, shift)));
        var nearest = new List<Candidate>();
        foreach (var expected in knownModes.Values)
        {
            var best = candidates[0];
            foreach (var candidate in candidates)
            {
                best =
                    (candidate.Value.Rough - expected).Magnitude < (best.Value.Rough - expected).Magnitude
                        ? candidate
                        : best;
            }

            nearest.Add(best);
        }

        return nearest;
    }

    private static ComplexDoubleDouble Unshift(ComplexDoubleDouble ritz, double shift)
    {
        var squared = (ritz.Re * ritz.Re) + (ritz.Im * ritz.Im);
        return new(shift + (ritz.Re / squared), (0 - ritz.Im) / squared);
    }

    private sealed record Candidate(ComplexDoubleDouble Ritz, ComplexDoubleDouble Value);
}
