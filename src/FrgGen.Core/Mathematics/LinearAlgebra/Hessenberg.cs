using System.Numerics;
using System.Runtime.CompilerServices;

namespace FrgGen.Mathematics;

/// <summary>A complex number with all the digits of either precision.</summary>
internal readonly record struct ComplexDoubleDouble(DoubleDouble Re, DoubleDouble Im)
{
    public Complex Rough => new(Re.High, Im.High);

    public double DistanceTo(ComplexDoubleDouble other) => double.Hypot((Re - other.Re).High, (Im - other.Im).High);

    /// <summary>By descending real part, and then by descending imaginary part.</summary>
    public static int Descending(ComplexDoubleDouble a, ComplexDoubleDouble b) =>
        Math.Sign(a.Re == b.Re ? (b.Im - a.Im).High : (b.Re - a.Re).High);
}

/// <summary>The eigenvalues of an upper Hessenberg matrix, by Francis's double-shift QR iteration.</summary>
internal static class Hessenberg<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    // An eigenvalue takes a few sweeps. LAPACK gives up after 30 for each, in fewer digits.
    private const int SweepsPerValue = 100;

    /// <summary>Destroys the matrix, which is stored by rows. Null if the iteration does not converge.</summary>
    public static List<ComplexDoubleDouble>? Eigenvalues(T[] h, int n)
    {
        var values = new List<ComplexDoubleDouble>(n);
        for (int last = n - 1, sweeps = 0; last >= 0; )
        {
            var first = last;
            while (
                first > 0
                && !(
                    Real.Abs(h[(first * n) + first - 1])
                    <= T.Epsilon * (Real.Abs(h[first * (n + 1)]) + Real.Abs(h[(first - 1) * (n + 1)]))
                )
            )
            {
                first--;
            }

            if (last - first < 2)
            {
                Deflate(h, n, first, last, values);
                (last, sweeps) = (first - 1, 0);
            }
            else if (++sweeps > SweepsPerValue)
            {
                return null;
            }
            else
            {
                // The shifts are the eigenvalues of the trailing block, and now and then something else, to break a
                // cycle.
                var (a, b, c, d) = (
                    h[(last - 1) * (n + 1)],
                    h[((last - 1) * n) + last],
                    h[(last * n) + last - 1],
                    h[last * (n + 1)]
                );
                var odd = d + Real.Abs(c) + Real.Abs(h[((last - 1) * n) + last - 2]);
                Sweep(
                    h,
                    n,
                    first,
                    last,
                    sweeps % 10 == 0 ? 2 * odd : a + d,
                    sweeps % 10 == 0 ? odd * odd : (a * d) - (b * c)
                );
            }
        }

        return values;
    }

    private static void Deflate(T[] h, int n, int first, int last, List<ComplexDoubleDouble> values)
    {
        var d = h[last * (n + 1)];
        if (first == last)
        {
            values.Add(new(d.Widened, 0));
            return;
        }

        var half = (h[first * (n + 1)] - d) / 2;
        var coupling = h[(first * n) + last] * h[(last * n) + first];
        var discriminant = (half * half) + coupling;
        var root = Real.Sqrt(discriminant.Leading < 0 ? -discriminant : discriminant);
        var far = half.Leading < 0 ? half - root : half + root;
        values.Add(discriminant.Leading < 0 ? new((d + half).Widened, root.Widened) : new((d + far).Widened, 0));
        values.Add(
            discriminant.Leading < 0
                ? new((d + half).Widened, -root.Widened)
                : new((far.Leading == 0 ? d : d - (coupling / far)).Widened, 0)
        );
    }

    /// <summary>Chases the bulge of H² − sum·H + product down one block, with reflections of three rows.</summary>
    private static void Sweep(T[] h, int n, int first, int last, T sum, T product)
    {
        var top = first * (n + 1);
        var x = (h[top] * (h[top] - sum)) + product + (h[top + 1] * h[top + n]);
        var y = h[top + n] * (h[top] + h[top + n + 1] - sum);
        var z = h[top + n] * h[top + (2 * n) + 1];
        for (var k = first; k < last; k++)
        {
            var (at, three) = ((k * n) + k - 1, k + 2 <= last);
            if (k > first)
            {
                (x, y, z) = (h[at], h[at + n], three ? h[at + (2 * n)] : 0);
            }

            var norm = Real.Sqrt((x * x) + (y * y) + (z * z));
            if (norm.Leading == 0)
            {
                continue;
            }

            norm = x.Leading < 0 ? -norm : norm;
            var inverse = 1 / (x + norm);
            var (v1, v2, tau) = (y * inverse, z * inverse, -(x + norm) / norm);
            if (k > first)
            {
                (h[at], h[at + n], h[three ? at + (2 * n) : at + n]) = (-norm, 0, 0);
            }

            Reflect(ref h[at + 1], n, 1, last - k + 1, three, v1, v2, tau);
            Reflect(ref h[(first * n) + k], 1, n, Math.Min(k + 3, last) - first + 1, three, v1, v2, tau);
        }
    }

    /// <summary>
    /// Applies 1 + τ v vᵀ with v = (1, v₁, v₂) to triples that lie one step apart and follow one another by a stride.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Reflect(ref T start, int step, int stride, int count, bool three, T v1, T v2, T tau)
    {
        for (var i = 0; i < count; i++)
        {
            ref var a = ref Unsafe.Add(ref start, i * stride);
            ref var b = ref Unsafe.Add(ref a, step);
            ref var c = ref Unsafe.Add(ref b, three ? step : 0);
            var share = tau * T.Fma(v2, c, T.Fma(v1, b, a));
            a += share;
            b = T.Fma(share, v1, b);
            c = T.Fma(share, v2, c);
        }
    }
}
