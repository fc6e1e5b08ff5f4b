using System.Numerics;
using FrgGen.Arithmetic;
using FrgGen.LinearAlgebra;

namespace FrgGen.Spectra;

/// <summary>An eigenvalue, and if asked for, its vector.</summary>
internal sealed record Mode(WideComplex Value, Complex[]? Vector = null);

/// <summary>Which eigenvalues are wanted.</summary>
/// <param name="Count">How many; null for all.</param>
/// <param name="Precise">How many of them, from the top, to the last digits. The others get a few digits fewer.</param>
/// <param name="Vectors">Whether their vectors are wanted too.</param>
internal readonly record struct SpectrumRequest(int? Count, int Precise, bool Vectors = false)
{
    /// <summary>No eigenvalues: only the fixed point is wanted.</summary>
    public static SpectrumRequest None => new(0, 0);
}

/// <summary>The leading eigenvalues by Arnoldi's method on (M − σ)⁻¹, which brings out those near σ.</summary>
internal static class ShiftInvert
{
    // The second shift stands in where an eigenvalue happens to lie on the first.
    private static readonly double[] Shifts = [0.3, 0.71];

    // No relevant eigenvalue is further from the shift. The stiff modes of a grid's border are, and so never count as leading.
    private const double RelevantRange = 4;

    /// <param name="backend">The vectorized operations.</param>
    /// <param name="size">The length of a vector.</param>
    /// <param name="dimension">The number of eigenvalues that the matrix has.</param>
    /// <param name="invert">For a shift, the operator in place, or null if it is singular.</param>
    /// <param name="request">What is wanted.</param>
    public static List<Mode> Leading<T>(Backend<T> backend, int size, int dimension, Func<double, Action<T[]>?> invert, SpectrumRequest request)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        foreach (var shift in Shifts)
        {
            if (invert(shift) is { } apply && Iterate(new KrylovBasis<T>(backend, apply, Start(size, apply)), dimension, shift, request) is { } modes)
            {
                return modes;
            }
        }

        throw new SolveException(Failure.NoConvergence, "The eigenvalues did not converge. Try fewer eigenvalues, a coarser grid, or extended precision.");
    }

    /// <summary>A fixed vector with no symmetry. The operator takes it into the subspace where the constraints hold.</summary>
    public static T[] Start<T>(int size, Action<T[]>? apply)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var start = new T[Lanes.Padded(size)];
        for (var i = 0; i < size; i++)
        {
            start[i] = 0.5 + (i * 0.6180339887498949 % 1);
        }

        apply?.Invoke(start);
        return start;
    }

    private static List<Mode>? Iterate<T>(KrylovBasis<T> basis, int dimension, double shift, SpectrumRequest request)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var count = Math.Min(request.Count!.Value, dimension);
        var most = Math.Min(dimension, 200 + (6 * count));
        for (var size = (T.Epsilon < 1e-20 ? 25 : 9) + (3 * count); basis.Count < most; size += 2 + (size / 4))
        {
            basis.Extend(Math.Min(size, most));
            if (basis.RitzValues() is not { } ritz)
            {
                return null;
            }

            ritz.Sort((a, b) => b.Rough.Magnitude.CompareTo(a.Rough.Magnitude));
            if (ritz[0].Rough.Magnitude > 100 && shift == Shifts[0])
            {
                return null;
            }

            // The nearest to the shift need not have the largest real parts, so a few more are sorted in.
            var leading = ritz.Where((value, i) => value.Rough != 0 && (i < count + 3 || (value.Re.High > 0 && value.Rough.Magnitude > 1 / RelevantRange)))
                .Select(value => new Pair(value, Unshift(value, shift)))
                .ToList();
            leading.Sort((a, b) => WideComplex.Descending(a.Value, b.Value));
            leading = leading[..Math.Min(count, leading.Count)];
            if (basis.Count == dimension || !leading.Where((pair, i) => !(basis.Residual(pair.Ritz.Rough) <= (i < request.Precise ? 1e3 : 1e7) * T.Epsilon)).Any())
            {
                return leading.ConvertAll(pair => new Mode(pair.Value, request.Vectors ? basis.RitzVector(pair.Ritz.Rough) : null));
            }
        }

        return null;
    }

    private static WideComplex Unshift(WideComplex ritz, double shift)
    {
        var squared = (ritz.Re * ritz.Re) + (ritz.Im * ritz.Im);
        return new(shift + (ritz.Re / squared), (0 - ritz.Im) / squared);
    }

    private sealed record Pair(WideComplex Ritz, WideComplex Value);
}
