using FrgGen.Arithmetic;

namespace FrgGen.Grids;

/// <summary>
/// ρ-derivatives on a mesh. Those at one point are combinations of a function's coordinates in a window around it. The
/// coordinates are its values, unless a subclass says otherwise.
/// </summary>
internal abstract class Derivatives<T>(int points, int width, int orders)
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    private readonly T[] table = new T[width * (orders + 1) * width];

    public int Points { get; } = points;

    public int Width { get; } = width;

    public int Orders { get; } = orders;

    public int First(int point) => Math.Clamp(point - (Width / 2), 0, Points - Width);

    /// <summary>The weights of the window's coordinates in a derivative; order 0 is the value.</summary>
    public Span<T> Weights(int point, int order) => Row(point - First(point), order);

    /// <summary>The weights of all orders at one point, one row after another.</summary>
    public Span<T> Weights(int point) =>
        table.AsSpan((point - First(point)) * (Orders + 1) * Width, (Orders + 1) * Width);

    /// <summary>
    /// Fills the rows of a function's derivatives from its values in the first row. Rows are padded to whole vectors.
    /// </summary>
    public abstract void Differentiate(Span<T> rows, int stride, int orders);

    /// <summary>Turns the coordinates of some interleaved functions into their values.</summary>
    public virtual void ToValues(Span<T> coordinates, int functions) { }

    /// <summary>Turns a gradient by the coordinates of some interleaved functions into one by their values.</summary>
    public virtual void ToGradientByValues(Span<T> gradient, int functions) { }

    protected Span<T> Row(int place, int order) => table.AsSpan(((place * (Orders + 1)) + order) * Width, Width);
}
