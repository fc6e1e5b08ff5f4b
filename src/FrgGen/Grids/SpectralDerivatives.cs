using FrgGen.Arithmetic;

namespace FrgGen.Grids;

/// <summary>
/// The derivatives of the polynomial through all Chebyshev points, with its Chebyshev coefficients as coordinates. The
/// k-th derivative has weights of order nᵏ and more. On values their rounding would swamp sixth order; on coefficients
/// the large weights meet small numbers.
/// </summary>
internal sealed class SpectralDerivatives<T> : Derivatives<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    private readonly T[] synthesis;
    private readonly T[] analysis;
    private readonly T[] gathered;
    private readonly T[] coefficients;
    private readonly Backend<T> backend;
    private readonly int padded;

    public SpectralDerivatives(Backend<T> backend, Mesh<T> mesh, int orders)
        : base(mesh.Count, mesh.Count, orders)
    {
        (this.backend, padded) = (backend, Lanes.Padded(Width));
        (synthesis, analysis, gathered, coefficients) = (
            new T[Width * padded],
            new T[Width * padded],
            new T[padded],
            new T[padded]
        );
        var slope = (T)2 / mesh.Extent;
        for (var i = 0; i < Width; i++)
        {
            // Tⱼ₊₁ = 2x Tⱼ − Tⱼ₋₁, differentiated by ρ.
            var x = (slope * mesh.Points[i]) - 1;
            for (var order = 0; order <= orders; order++)
            {
                var row = Row(i, order);
                var lower = Row(i, Math.Max(0, order - 1));
                (row[0], row[1]) = order == 0 ? ((T)1, x) : (0, order == 1 ? slope : 0);
                for (var j = 1; j + 1 < Width; j++)
                {
                    row[j + 1] = (2 * T.Fma(x, row[j], order * slope * lower[j])) - row[j - 1];
                }
            }

            for (var j = 0; j < Width; j++)
            {
                synthesis[(i * padded) + j] = Row(i, 0)[j];
                analysis[(j * padded) + i] =
                    Row(i, 0)[j]
                    * (2 * Math.Abs(mesh.Barycentric[i].Leading * mesh.Barycentric[j].Leading))
                    / (Width - 1);
            }
        }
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
        rows[..Width].CopyTo(gathered);
        for (var j = 0; j < Width; j++)
        {
            coefficients[j] = backend.Dot(gathered, analysis.AsSpan(j * padded));
        }

        for (var i = 0; i < Width; i++)
        {
            for (var order = 1; order <= orders; order++)
            {
                Row(i, order).CopyTo(gathered);
                rows[(order * stride) + i] = backend.Dot(gathered, coefficients);
            }
        }
    }

    public override void ToValues(Span<T> coordinates, int functions)
    {
        for (var g = 0; g < functions; g++)
        {
            for (var j = 0; j < Width; j++)
            {
                gathered[j] = coordinates[(j * functions) + g];
            }

            for (var i = 0; i < Width; i++)
            {
                coordinates[(i * functions) + g] = backend.Dot(gathered, synthesis.AsSpan(i * padded));
            }
        }
    }

    public override void ToGradientByValues(Span<T> gradient, int functions)
    {
        for (var g = 0; g < functions; g++)
        {
            gathered.AsSpan().Clear();
            for (var j = 0; j < Width; j++)
            {
                backend.AddScaled(gathered, gradient[(j * functions) + g], analysis.AsSpan(j * padded));
            }

            for (var i = 0; i < Width; i++)
            {
                gradient[(i * functions) + g] = gathered[i];
            }
        }
    }
}
