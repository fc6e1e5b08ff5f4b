namespace FrgGen.Mathematics;

/// <summary>
/// The Chebyshev polynomials and their derivatives at the points of a grid of extent 1. Grids of any extent share them.
/// Rows are padded to whole vectors.
/// </summary>
internal sealed class ChebyshevTables<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    public ChebyshevTables(int intervals, int orders)
    {
        var mesh = new Mesh<T>(GridKind.Chebyshev, 1, intervals);
        var (count, padded) = (mesh.Count, Lanes.Padded(mesh.Count));
        ByPoint = new T[count * (orders + 1) * padded];
        (ByPolynomial, Analysis) = (new T[count * (orders + 1) * padded], new T[count * padded]);
        Span<T> Row(int point, int order) => ByPoint.AsSpan(((point * (orders + 1)) + order) * padded, count);
        for (var i = 0; i < count; i++)
        {
            // Tⱼ₊₁ = 2x Tⱼ − Tⱼ₋₁, differentiated by ρ = (x + 1)/2.
            var x = (2 * mesh.Points[i]) - 1;
            for (var order = 0; order <= orders; order++)
            {
                var row = Row(i, order);
                var lower = Row(i, Math.Max(0, order - 1));
                (row[0], row[1]) = order == 0 ? ((T)1, x) : (0, order == 1 ? 2 : 0);
                for (var j = 1; j + 1 < count; j++)
                {
                    row[j + 1] = T.Fma(2 * x, row[j], (4 * order * lower[j]) - row[j - 1]);
                }

                for (var j = 0; j < count; j++)
                {
                    ByPolynomial[(((order * count) + j) * padded) + i] = row[j];
                }
            }

            var values = Row(i, 0);
            var weight = (T)(2 * Math.Abs(mesh.Barycentric[i].Leading)) / intervals;
            for (var j = 0; j < count; j++)
            {
                Analysis[(i * padded) + j] = values[j] * weight * Math.Abs(mesh.Barycentric[j].Leading);
            }
        }
    }

    /// <summary>For each point and then each order of derivative, a row over the polynomials.</summary>
    public T[] ByPoint { get; }

    /// <summary>For each order of derivative and then each polynomial, a row over the points.</summary>
    public T[] ByPolynomial { get; }

    /// <summary>For each point, the share of its value in each coefficient.</summary>
    public T[] Analysis { get; }
}
