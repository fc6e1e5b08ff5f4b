namespace FrgGen.Mathematics;

/// <summary>
/// ρ-derivatives on a mesh. Those at one point are combinations of the numbers that represent a function, in a window
/// around it. These numbers are called its coordinates: its values on a uniform grid, and its Chebyshev coefficients on a Chebyshev grid.
/// </summary>
internal abstract class Derivatives<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    private readonly T[] table;

    /// <param name="points">The points of the mesh.</param>
    /// <param name="width">The length of a window.</param>
    /// <param name="orders">The highest derivative.</param>
    /// <param name="unit">The length in ρ that counts as 1 in the weights.</param>
    /// <param name="table">The weights, for each place in the window and then each order, in padded rows.</param>
    protected Derivatives(int points, int width, int orders, T unit, T[] table)
    {
        (Points, Width, Orders, Padded, this.table) = (points, width, orders, Lanes.Padded(width), table);
        Scales = new T[orders + 1];
        for (var order = 0; order <= orders; order++)
        {
            Scales[order] = Real.Pow(1 / unit, order);
        }
    }

    public int Points { get; }

    public int Width { get; }

    /// <summary>The length of a row of weights, with its zeros.</summary>
    public int Padded { get; }

    public int Orders { get; }

    /// <summary>For each order, the factor that its weights lack.</summary>
    public T[] Scales { get; }

    public int First(int point) => Math.Clamp(point - (Width / 2), 0, Points - Width);

    /// <summary>The weights of the window's coordinates in a derivative; order 0 is the value.</summary>
    public Span<T> Weights(int point, int order) => Row(Place(point), order);

    /// <summary>The weights of all orders at one point, one padded row after another.</summary>
    public Span<T> Weights(int point) => table.AsSpan(Place(point) * (Orders + 1) * Padded, (Orders + 1) * Padded);

    /// <summary>
    /// Fills the rows of a function's derivatives from its values in the first row. Rows are padded to whole vectors.
    /// </summary>
    public abstract void Differentiate(Span<T> rows, int stride, int orders);

    /// <summary>Turns the coordinates of some interleaved functions into their values.</summary>
    public virtual void ToValues(Span<T> coordinates, int functions) { }

    /// <summary>Turns a gradient by the coordinates of some interleaved functions into one by their values.</summary>
    public virtual void ToGradientByValues(Span<T> gradient, int functions) { }

    /// <summary>Where the table holds the weights of a point. Points that lie alike in their windows share them.</summary>
    protected virtual int Place(int point) => point - First(point);

    protected Span<T> Row(int place, int order) => table.AsSpan(((place * (Orders + 1)) + order) * Padded, Width);
}
