namespace FrgGen.Mathematics;

/// <summary>
/// The points in ρ, and barycentric interpolation between them: through all Chebyshev points, or through the nearest
/// ones of any other grid.
/// </summary>
internal sealed class Mesh<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    // Interpolation through so many points is of higher order than the default stencil, and does not yet oscillate.
    private const int UniformWindow = 10;

    // On a graded grid, the barycentric weights of each window that has been used.
    private readonly T[]?[]? ofWindows;

    /// <summary>The graded grid of a flow, from its points as shares of the extent. Its kind is that of finite differences.</summary>
    public Mesh(double extent, double[] shares)
    {
        (Kind, Extent, Shares) = (GridKind.Uniform, extent, shares);
        Points = Array.ConvertAll(shares, share => (T)extent * share);
        (Barycentric, ofWindows) = (new T[Math.Min(Count, UniformWindow)], new T[Count][]);
    }

    public Mesh(GridKind kind, double extent, int intervals)
    {
        (Kind, Extent) = (kind, extent);
        Points = new T[intervals + 1];
        Barycentric = new T[kind == GridKind.Chebyshev ? Count : Math.Min(Count, UniformWindow)];
        for (var i = 0; i <= intervals; i++)
        {
            var sine =
                kind == GridKind.Chebyshev
                    ? T.Apply(Elementary.Sin, T.From(Transcendental.Pi) * i / (2 * intervals))
                    : 0;
            Points[i] = kind switch
            {
                GridKind.Chebyshev => sine * sine * extent,
                GridKind.Uniform => (T)extent * i / intervals,
                _ => throw new ArgumentOutOfRangeException(nameof(kind), "This kind of grid has no points."),
            };
        }

        for (var j = 0; j < Window; j++)
        {
            Barycentric[j] =
                kind == GridKind.Chebyshev ? (j % 2 == 0 ? 1 : -1) * (j == 0 || j == intervals ? 0.5 : 1)
                : j == 0 ? 1
                : -Barycentric[j - 1] * (Window - j) / j;
        }
    }

    public GridKind Kind { get; }

    public double Extent { get; }

    public T[] Points { get; }

    /// <summary>Null unless the grid is graded.</summary>
    public double[]? Shares { get; }

    public T[] Barycentric { get; }

    public int Count => Points.Length;

    /// <summary>Where the last three tenths of the extent begin, which hold the artefacts of the grid's end.</summary>
    public int FirstOuterPoint => Array.FindIndex(Points, rho => rho.Leading > 0.7 * Extent);

    /// <summary>The number of points that an interpolation reads.</summary>
    public int Window => Barycentric.Length;

    /// <summary>
    /// Fills in the weights of the values in the window around ρ, and returns the window's first point.
    /// </summary>
    public int Weights(T rho, Span<T> weights)
    {
        var share = rho.Leading / Extent;
        var cell = Shares is null ? (int)(share * (Count - 1)) : Array.BinarySearch(Shares, share);
        cell = cell < 0 && Shares is not null ? ~cell - 1 : cell;
        var first = Math.Clamp(cell - (Window / 2) + 1, 0, Count - Window);
        var barycentric = BarycentricFrom(first);
        T total = 0;
        for (var j = 0; j < Window; j++)
        {
            var distance = rho - Points[first + j];
            if (Real.Abs(distance) < 1e-100)
            {
                weights.Clear();
                weights[j] = 1;
                return first;
            }

            total += weights[j] = barycentric[j] / distance;
        }

        var normalization = 1 / total;
        for (var j = 0; j < Window; j++)
        {
            weights[j] *= normalization;
        }

        return first;
    }

    public T Interpolate(ReadOnlySpan<T> values, T rho)
    {
        Span<T> weights = stackalloc T[Window];
        var first = Weights(rho, weights);
        T sum = 0;
        for (var j = 0; j < Window; j++)
        {
            sum = T.Fma(weights[j], values[first + j], sum);
        }

        return sum;
    }

    /// <summary>
    /// The interpolant's derivative, by way of its values at the points: the direct formula cancels near one of them.
    /// </summary>
    public T Slope(ReadOnlySpan<T> values, T rho)
    {
        Span<T> weights = stackalloc T[Window];
        var first = Weights(rho, weights);
        var barycentric = BarycentricFrom(first);
        T sum = 0;
        for (var i = 0; i < Window; i++)
        {
            T slope = 0;
            for (var j = 0; j < Window; j++)
            {
                slope +=
                    j == i
                        ? 0
                        : barycentric[j]
                            * (values[first + j] - values[first + i])
                            / (Points[first + i] - Points[first + j]);
            }

            sum += weights[i] * slope / barycentric[i];
        }

        return sum;
    }

    /// <summary>
    /// ρ₀, the outermost point where V rises through zero. It may lie just below the origin, where it arrives at N =
    /// −2.
    /// </summary>
    public T? Minimum(ReadOnlySpan<T> potential)
    {
        var right = Count - 1;
        while (right > 0 && !(potential[right - 1].Leading < 0 && potential[right].Leading >= 0))
        {
            right--;
        }

        var (low, high) = right == 0 ? (-Points[1], Points[0]) : (Points[right - 1], Points[right]);
        var (atLow, atHigh) = (Interpolate(potential, low), potential[right]);
        if (!(atLow.Leading < 0 && atHigh.Leading >= 0))
        {
            return null;
        }

        // Regula falsi, with the Illinois rule against a stuck end.
        var narrow = 2 * T.Epsilon * (Shares is null ? Extent : Points[Math.Max(1, right)].Leading);
        for (var step = 0; step < 100 && atHigh.Leading != 0 && Real.Abs(high - low) > narrow; step++)
        {
            var next = high - (atHigh * (high - low) / (atHigh - atLow));
            var value = Interpolate(potential, next);
            (low, atLow) = value.Leading < 0 == atHigh.Leading < 0 ? (low, atLow / 2) : (high, atHigh);
            (high, atHigh) = (next, value);
        }

        return high;
    }

    private T[] BarycentricFrom(int first) =>
        ofWindows is null ? Barycentric : ofWindows[first] ??= Real.BarycentricWeights<T>(Points.AsSpan(first, Window));
}
