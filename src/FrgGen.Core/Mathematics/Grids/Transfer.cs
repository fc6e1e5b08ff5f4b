namespace FrgGen.Mathematics;

/// <summary>
/// Carries functions from one mesh to another. Past the first one's end, a polynomial through its last stretch
/// continues them.
/// </summary>
internal sealed class Transfer<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    // The points of that polynomial, and the largest share of the mesh that they span.
    private const int TailPoints = 5;
    private const double TailShare = 0.25;

    private readonly Mesh<T> source;
    private readonly Mesh<T> target;

    // For each point within the source, where its window starts and the weights there.
    private readonly int[] firsts = [];
    private readonly T[] weights = [];

    public Transfer(Mesh<T> source, Mesh<T> target)
    {
        (this.source, this.target) = (source, target);
        if (source == target)
        {
            return;
        }

        var within = target.Count;
        while (target.Points[within - 1].Leading > source.Extent * (1 + 1e-6))
        {
            within--;
        }

        (firsts, weights) = (new int[within], new T[within * source.Window]);
        for (var i = 0; i < within; i++)
        {
            firsts[i] = source.Weights(target.Points[i], weights.AsSpan(i * source.Window, source.Window));
        }
    }

    public T[] Apply(T[] values)
    {
        if (source == target)
        {
            return values;
        }

        var result = new T[target.Count];
        for (var i = 0; i < firsts.Length; i++)
        {
            var row = weights.AsSpan(i * source.Window, source.Window);
            var window = values.AsSpan(firsts[i], row.Length);
            T sum = 0;
            for (var j = 0; j < row.Length; j++)
            {
                sum = T.Fma(row[j], window[j], sum);
            }

            result[i] = sum;
        }

        if (firsts.Length < target.Count)
        {
            Continue(values, result);
        }

        return result;
    }

    private void Continue(T[] values, T[] result)
    {
        var share = Math.Clamp(1.5 * ((target.Extent / source.Extent) - 1), TailShare / 10, TailShare);
        var tail = new Mesh<T>(GridKind.Chebyshev, share * source.Extent, TailPoints - 1);
        var start = source.Extent - tail.Extent;
        var tailValues = new T[TailPoints];
        for (var j = 0; j < TailPoints; j++)
        {
            tailValues[j] = source.Interpolate(values, tail.Points[j] + start);
        }

        for (var i = firsts.Length; i < result.Length; i++)
        {
            result[i] = tail.Interpolate(tailValues, target.Points[i] - start);
        }
    }
}
