namespace FrgGen.Mathematics;

/// <summary>Finite differences over so many points, for derivatives up to some order.</summary>
internal sealed class Stencils<T>(FlowDefinition model, Mesh<T> mesh, int width, int orders)
    : ILaneFactory<T, Derivatives<T>>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    public Derivatives<T> Create<TLanes>()
        where TLanes : unmanaged, ILanes<TLanes, T> =>
        new StencilDerivatives<T, TLanes>(model.CreateKernel<TLanes>(), mesh, width, orders);
}

/// <summary>Finite differences by the model's generated stencils.</summary>
internal sealed class StencilDerivatives<T, TLanes> : Derivatives<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
    where TLanes : unmanaged, ILanes<TLanes, T>
{
    private readonly FlowKernel<TLanes> kernel;

    public StencilDerivatives(FlowKernel<TLanes> kernel, Mesh<T> mesh, int width, int orders)
        : base(mesh.Count, width, orders, mesh.Points[1], new T[width * (orders + 1) * Lanes.Padded(width)])
    {
        this.kernel = kernel;
        var unscaled = new T[orders + 1];
        Array.Fill(unscaled, 1);

        // The Jacobian needs the weights themselves: they are what the stencils make of unit vectors.
        var stride = width + Lanes.Widest;
        var rows = new T[(orders + 1) * stride];
        for (var j = 0; j < width; j++)
        {
            rows.AsSpan().Clear();
            rows[j] = 1;
            Differentiate(rows, stride, orders, width, unscaled);
            for (var entry = 0; entry < (orders + 1) * width; entry++)
            {
                var (order, place) = (entry / width, entry % width);
                Row(place, order)[j] = rows[(order * stride) + place];
            }
        }
    }

    public override void Differentiate(Span<T> rows, int stride, int orders) =>
        Differentiate(rows, stride, orders, Points, Scales);

    private void Differentiate(Span<T> rows, int stride, int orders, int points, T[] scales)
    {
        Span<TLanes> window = stackalloc TLanes[Width];
        Span<TLanes> derivatives = stackalloc TLanes[Orders];
        var half = Width / 2;
        for (var i = half; i < points - half; i += TLanes.Count)
        {
            for (var j = 0; j < window.Length; j++)
            {
                window[j] = TLanes.Load(ref rows[i - half + j]);
            }

            kernel.Differentiate(window, half, derivatives);
            for (var order = 1; order <= orders; order++)
            {
                TLanes.Store(derivatives[order - 1] * TLanes.Broadcast(scales[order]), ref rows[(order * stride) + i]);
            }
        }

        // One lane takes the left border, and one the mirror image of the right.
        Span<T> ends = stackalloc T[Lanes.Widest];
        for (var j = 0; j < window.Length; j++)
        {
            (ends[0], ends[1]) = (rows[j], rows[points - 1 - j]);
            window[j] = TLanes.Load(ref ends[0]);
        }

        for (var place = 0; place < half; place++)
        {
            kernel.Differentiate(window, place, derivatives);
            for (var order = 1; order <= orders; order++)
            {
                TLanes.Store(derivatives[order - 1] * TLanes.Broadcast(scales[order]), ref ends[0]);
                rows[(order * stride) + place] = ends[0];
                rows[(order * stride) + points - 1 - place] = order % 2 == 0 ? ends[1] : -ends[1];
            }
        }
    }
}
