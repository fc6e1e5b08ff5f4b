namespace FrgGen.Mathematics;

/// <summary>
/// The derivatives of the polynomial through all Chebyshev points, with its Chebyshev coefficients as coordinates. The
/// k-th derivative has weights of order nᵏ and more. On values their rounding would swamp sixth order; on coefficients
/// the large weights meet small numbers.
/// </summary>
internal sealed class SpectralDerivatives<T> : Derivatives<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    private readonly ChebyshevTables<T> tables;
    private readonly Backend<T> backend;
    private readonly T[] gathered;
    private readonly T[] combined;

    public SpectralDerivatives(Backend<T> backend, Mesh<T> mesh, int orders, ChebyshevTables<T> tables)
        : base(mesh.Count, mesh.Count, orders, mesh.Extent, tables.ByPoint)
    {
        (this.backend, this.tables) = (backend, tables);
        (gathered, combined) = (new T[Padded], new T[Padded]);
    }

    /// <summary>
    /// The weights of the coefficients in a derivative at the last point, up to a factor. There Tⱼ⁽ᵏ⁾ is proportional
    /// to Π (j² − i²) over i &lt; k.
    /// </summary>
    public T[] EndDerivative(int order)
    {
        var weights = new T[Width];
        for (var j = 0; j < Width; j++)
        {
            weights[j] = 1;
            for (var i = 0; i < order; i++)
            {
                weights[j] = weights[j] * ((j * j) - (i * i)) / (Width * Width);
            }
        }

        return weights;
    }

    public override void Differentiate(Span<T> rows, int stride, int orders)
    {
        backend.Combine(gathered, rows[..Width], tables.Analysis);
        for (var order = 1; order <= orders; order++)
        {
            backend.Combine(combined, gathered.AsSpan(0, Width), tables.ByPolynomial.AsSpan(order * Width * Padded));
            var row = rows.Slice(order * stride, Width);
            for (var i = 0; i < row.Length; i++)
            {
                row[i] = combined[i] * Scales[order];
            }
        }
    }

    public override void ToValues(Span<T> coordinates, int functions)
    {
        for (var g = 0; g < functions; g++)
        {
            Gather(coordinates[g..], functions);
            backend.Combine(combined, gathered.AsSpan(0, Width), tables.ByPolynomial);
            for (var i = 0; i < Width; i++)
            {
                coordinates[(i * functions) + g] = combined[i];
            }
        }
    }

    public override void ToGradientByValues(Span<T> gradient, int functions)
    {
        for (var g = 0; g < functions; g++)
        {
            Gather(gradient[g..], functions);
            for (var i = 0; i < Width; i++)
            {
                gradient[(i * functions) + g] = backend.Dot(gathered, tables.Analysis.AsSpan(i * Padded));
            }
        }
    }

    private void Gather(ReadOnlySpan<T> interleaved, int functions)
    {
        for (var j = 0; j < Width; j++)
        {
            gathered[j] = interleaved[j * functions];
        }
    }
}
