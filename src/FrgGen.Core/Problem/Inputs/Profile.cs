namespace FrgGen;

/// <summary>Functions of ρ on a grid, with η: a fixed point, or a guess for one.</summary>
public sealed class Profile
{
    // That of the smallest rough grid, on which a guess is solved first.
    private const int SampledIntervals = 16;

    internal Profile(
        GridKind grid,
        double extent,
        DoubleDouble[] etas,
        IReadOnlyList<string> names,
        DoubleDouble[][] values
    ) => (Grid, Extent, Etas, Names, Values) = (grid, extent, etas, names, values);

    /// <summary>The functions' names. The potential's derivative is V.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The end of the grid in ρ.</summary>
    public double Extent { get; }

    internal GridKind Grid { get; }

    /// <summary>The anomalous dimensions, as far as they are known.</summary>
    internal DoubleDouble[] Etas { get; }

    /// <summary>That of the order parameter.</summary>
    internal DoubleDouble Eta => Etas[0];

    internal DoubleDouble[][] Values { get; }

    /// <summary>
    /// The function whose normalization defines η. It starts that of another model, whatever its name
    /// there.
    /// </summary>
    internal string? Normalized { get; init; }

    /// <summary>The functions by name at any ρ, if they are known as formulas.</summary>
    internal Func<string, double, double>? Exact { get; init; }

    /// <summary>The same functions in the units of the equations, if these are in others.</summary>
    internal Profile? Rescaled { get; init; }

    /// <summary>
    /// The points are those of the mesh times this: a converted extent has more digits than a double.
    /// </summary>
    internal DoubleDouble Stretch { get; init; } = 1;

    /// <summary>On the graded grid of a flow, its points as shares of the extent. Null on any other.</summary>
    internal double[]? Shares { get; init; }

    /// <summary>Twice the ρ of the middle point. That is the extent, unless the grid is graded and has a long, thin tail.</summary>
    internal double InnerExtent => Shares is null ? Extent : 2 * Extent * Shares[Intervals / 2];

    internal int Intervals => Values[0].Length - 1;

    /// <summary>A guess. Functions that it leaves out are found order by order.</summary>
    /// <param name="extent">The end of the range of ρ on which the functions are sampled.</param>
    /// <param name="eta">The guess for η.</param>
    /// <param name="functions">Smooth functions of ρ, by name.</param>
    public static Profile Sample(double extent, double eta, IReadOnlyDictionary<string, Func<double, double>> functions)
    {
        ArgumentNullException.ThrowIfNull(functions);
        if (!(extent > 0) || !double.IsFinite(extent + eta) || functions.Count == 0)
        {
            throw new ArgumentException("A guess needs a positive extent, a finite eta and at least one function.");
        }

        return Sample(extent, SampledIntervals, eta, [.. functions.Keys], (name, rho) => functions[name](rho));
    }

    /// <summary>Interpolates a function.</summary>
    /// <param name="name">One of <see cref="Names"/>.</param>
    /// <param name="rho">A point from 0 to <see cref="Extent"/>.</param>
    public double At(string name, double rho)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rho);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rho, Extent);
        var index = IndexOf(name);
        return index < 0
            ? throw new ArgumentException($"There is no function '{name}'.", nameof(name))
            : Mesh<Real64>().Interpolate(Real.Narrow<Real64>(Values[index]), rho).Leading;
    }

    /// <summary>The largest size of a function's values on the inner half of the grid.</summary>
    internal static double InnerSize(DoubleDouble[] values)
    {
        var size = 0.0;
        for (var i = 0; i <= (values.Length - 1) / 2; i++)
        {
            size = Math.Max(size, Math.Abs(values[i].High));
        }

        return size;
    }

    internal static Profile Sample(
        double extent,
        int intervals,
        DoubleDouble eta,
        IReadOnlyList<string> names,
        Func<string, double, double> valueOf
    )
    {
        var points = new Mesh<Real64>(GridKind.Chebyshev, extent, intervals).Points;
        DoubleDouble[][] values =
        [
            .. names.Select(name => Array.ConvertAll(points, rho => (DoubleDouble)valueOf(name, rho.Leading))),
        ];
        return new(GridKind.Chebyshev, extent, [eta], names, values);
    }

    /// <summary>The same profile on a stretched grid, or with other values.</summary>
    internal Profile With(double extent, DoubleDouble[][] values) =>
        new(Grid, extent, Etas, Names, values) { Normalized = Normalized, Shares = Shares };

    internal int IndexOf(string? name) => Names.ToList().IndexOf(name ?? "");

    /// <summary>Where a model's function is kept, or −1. The normalized function is known by its role too.</summary>
    internal int IndexOf(FunctionDefinition function)
    {
        var named = IndexOf(function.Name);
        return named < 0 && function is { Normalized: true, AnomalousDimension: 0 } ? IndexOf(Normalized) : named;
    }

    internal Mesh<T> Mesh<T>()
        where T : unmanaged, IReal<T>, IArithmetic<T> =>
        Shares is null ? new(Grid, Extent, Intervals) : new(Extent, Shares);
}
