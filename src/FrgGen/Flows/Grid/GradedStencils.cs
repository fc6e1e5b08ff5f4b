namespace FrgGen.Flows;

/// <summary>
/// Finite differences on unequally spaced points: the derivatives of the polynomial through the window around each. The
/// weights differ from point to point and from grid to grid, so the generator cannot unroll them as it does the uniform ones.
/// </summary>
internal sealed class GradedStencils : Derivatives<Real64>
{
    private readonly Real64[] points;

    // For each point, the barycentric weights of its window, which are those of its highest difference, and the weights
    // of its first derivative before they lean.
    private readonly Real64[][] highestDifferences;
    private readonly Real64[][] centredSlopes;

    public GradedStencils(Mesh<Real64> mesh, int width, int orders)
        : base(
            mesh.Count,
            width,
            Math.Max(1, orders),
            1,
            new Real64[mesh.Count * (Math.Max(1, orders) + 1) * Lanes.Padded(width)]
        )
    {
        points = mesh.Points;
        (highestDifferences, centredSlopes) = (new Real64[Points][], new Real64[Points][]);
        for (var point = 0; point < Points; point++)
        {
            highestDifferences[point] = Real.BarycentricWeights<Real64>(points.AsSpan(First(point), Width));
            FillWeights(point);
            centredSlopes[point] = Row(point, 1).ToArray();
        }
    }

    /// <summary>
    /// Lets the first derivative at a point lean against the drift. A centred one would carry short waves upstream
    /// wherever no diffusion damps them, and at large fields they grow by many orders on their way in.
    /// </summary>
    /// <param name="point">The point. Those whose window is not centred stay as they are.</param>
    /// <param name="share">1 leaves out the outermost point of the window, and −1 the innermost.</param>
    public void Lean(int point, double share)
    {
        var (slope, difference) = (centredSlopes[point], highestDifferences[point]);
        var downstream = share > 0 ? Width - 1 : 0;
        var factor =
            point - First(point) == Width / 2 ? Math.Abs(share) * slope[downstream] / difference[downstream] : 0;
        var row = Row(point, 1);
        for (var j = 0; j < Width; j++)
        {
            row[j] = slope[j] - (factor * difference[j]);
        }
    }

    /// <summary>
    /// The error of a function's slope at a point, times the length of its window. It is the first term that the polynomial
    /// lacks, from a window with one more point.
    /// </summary>
    /// <param name="point">The point.</param>
    /// <param name="values">The function's values.</param>
    /// <param name="stride">The distance between two of them.</param>
    public double Error(int point, ReadOnlySpan<Real64> values, int stride)
    {
        var first = Math.Min(First(point), Points - Width - 1);
        var (inner, outer) = (first + (Width / 2), first + (Width / 2) + 1);
        var length = (points[First(point) + Width - 1] - points[First(point)]).Leading;

        // The divided difference over a window, with the window of the point as the unit of length.
        static double Difference(ReadOnlySpan<Real64> weights, ReadOnlySpan<Real64> values, int stride)
        {
            Real64 sum = 0;
            for (var j = 0; j < weights.Length; j++)
            {
                sum += weights[j] * (values[j * stride] - values[weights.Length / 2 * stride]);
            }

            return sum.Leading;
        }

        double Unit(int from) =>
            Real.Pow<Real64>(length / (points[from + Width - 1] - points[from]), Width - 1).Leading;
        var next =
            (Unit(first + 1) * Difference(highestDifferences[outer], values[((first + 1) * stride)..], stride))
            - (Unit(first) * Difference(highestDifferences[inner], values[(first * stride)..], stride));
        var own = highestDifferences[point][point - First(point)].Leading;
        return Math.Abs(next * length / (points[first + Width] - points[first]).Leading / own);
    }

    public override void Differentiate(Span<Real64> rows, int stride, int orders)
    {
        for (var point = 0; point < Points; point++)
        {
            // Differences from the point's own value keep the rounding of a large function out of its derivatives.
            var own = rows[point];
            var window = rows.Slice(First(point), Width);
            for (var order = 1; order <= orders; order++)
            {
                var weights = Row(point, order);
                Real64 sum = 0;
                for (var j = 0; j < window.Length; j++)
                {
                    sum = Real64.Fma(weights[j], window[j] - own, sum);
                }

                rows[(order * stride) + point] = sum;
            }
        }
    }

    protected override int Place(int point) => point;

    /// <summary>Welfert's recurrence for the derivatives of a barycentric interpolant (SIAM J. Numer. Anal. 34, 1640).</summary>
    private void FillWeights(int point)
    {
        var (first, own, barycentric) = (First(point), point - First(point), highestDifferences[point]);
        Row(point, 0)[own] = 1;
        for (var order = 1; order <= Orders; order++)
        {
            var lower = Row(point, order - 1);
            var row = Row(point, order);
            for (var j = 0; j < Width; j++)
            {
                if (j != own)
                {
                    row[j] =
                        order
                        * ((barycentric[j] / barycentric[own] * lower[own]) - lower[j])
                        / (points[point] - points[first + j]);
                    row[own] -= row[j];
                }
            }
        }
    }
}
