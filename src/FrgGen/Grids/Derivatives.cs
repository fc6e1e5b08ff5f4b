using FrgGen.Arithmetic;

namespace FrgGen.Grids;

/// <summary>ρ-derivatives on a mesh. Those at one point are combinations of the values in a window around it.</summary>
internal abstract class Derivatives<T>(int points, int width, int orders)
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    public int Points { get; } = points;

    public int Width { get; } = width;

    public int Orders { get; } = orders;

    /// <summary>For each place in the window and each order from 1, the weights of the window's values.</summary>
    protected T[] Table { get; } = new T[width * orders * width];

    public int First(int point) => Math.Clamp(point - (Width / 2), 0, Points - Width);

    public Span<T> Weights(int point, int order) => Row(point - First(point), order);

    /// <summary>Fills the rows of a function's derivatives from its values in the first row. Rows are padded to whole vectors.</summary>
    public abstract void Differentiate(Span<T> rows, int stride, int orders);

    protected Span<T> Row(int place, int order) => Table.AsSpan(((place * Orders) + order - 1) * Width, Width);
}
