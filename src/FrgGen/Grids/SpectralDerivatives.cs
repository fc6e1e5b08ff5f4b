using FrgGen.Arithmetic;

namespace FrgGen.Grids;

/// <summary>The derivatives of the polynomial through all Chebyshev points.</summary>
internal sealed class SpectralDerivatives<T> : Derivatives<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    public SpectralDerivatives(Mesh<T> mesh, int orders)
        : base(mesh.Count, mesh.Count, orders)
    {
        // D⁽ᵏ⁾ᵢⱼ = k (λⱼ/λᵢ D⁽ᵏ⁻¹⁾ᵢᵢ − D⁽ᵏ⁻¹⁾ᵢⱼ)/(ρᵢ − ρⱼ), and each row sums to zero.
        for (var i = 0; i < Width; i++)
        {
            T diagonal = 1;
            for (var order = 1; order <= orders; order++)
            {
                var row = Row(i, order);
                T sum = 0;
                for (var j = 0; j < Width; j++)
                {
                    var previous = order == 1 ? 0 : Row(i, order - 1)[j];
                    sum += row[j] = j == i ? 0 : order * ((mesh.Barycentric[j].Leading / mesh.Barycentric[i].Leading * diagonal) - previous) / (mesh.Points[i] - mesh.Points[j]);
                }

                row[i] = diagonal = -sum;
            }
        }
    }

    public override void Differentiate(Span<T> rows, int stride, int orders)
    {
        for (var i = 0; i < Width; i++)
        {
            for (var order = 1; order <= orders; order++)
            {
                // The weights are largest beside the point, where the differences are smallest.
                var weights = Row(i, order);
                T sum = 0;
                for (var j = 0; j < weights.Length; j++)
                {
                    sum = T.Fma(weights[j], rows[j] - rows[i], sum);
                }

                rows[(order * stride) + i] = sum;
            }
        }
    }
}
