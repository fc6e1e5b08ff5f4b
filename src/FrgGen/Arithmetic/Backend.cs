using System.Runtime.Intrinsics;
using FrgGen.Evaluation;
using FrgGen.Grids;
using FrgGen.LinearAlgebra;

namespace FrgGen.Arithmetic;

/// <summary>The vectorized parts of the solver for one scalar type. It hides the vector width, which is chosen at run time.</summary>
internal abstract class Backend<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    public static int WidestBits => Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;

    /// <summary>The backend for a width in bits; 0 is the widest that the processor has.</summary>
    public static Backend<T> For(int bits) => (bits != 0 ? bits : WidestBits) switch
    {
        512 => Of<Lanes512>(),
        256 => Of<Lanes256>(),
        _ => Of<Lanes128>(),
    };

    public abstract PointFlow<T> CreateFlow(Problem problem, T[] nodes, int points);

    public abstract Derivatives<T> CreateStencils(FlowDefinition model, Mesh<T> mesh, int width, int orders);

    public abstract BandMatrix<T> CreateMatrix(int size, int band);

    /// <summary>Σ a b. Both lengths are the same multiple of <see cref="Lanes.Widest"/>.</summary>
    public abstract T Dot(Span<T> a, Span<T> b);

    /// <summary>target += factor × source. Both lengths are the same multiple of <see cref="Lanes.Widest"/>.</summary>
    public abstract void AddScaled(Span<T> target, T factor, Span<T> source);

    private static Backend<T> Of<TWords>()
        where TWords : unmanaged, IWords<TWords> =>
        typeof(T) == typeof(Real64) ? (Backend<T>)(object)new Backend<Real64, TWords>() : (Backend<T>)(object)new Backend<DoubleDouble, Wide<TWords>>();
}

internal sealed class Backend<T, TLanes> : Backend<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
    where TLanes : unmanaged, ILanes<TLanes, T>
{
    public override PointFlow<T> CreateFlow(Problem problem, T[] nodes, int points) => new PointFlow<T, TLanes>(problem, nodes, points);

    public override Derivatives<T> CreateStencils(FlowDefinition model, Mesh<T> mesh, int width, int orders) =>
        new StencilDerivatives<T, TLanes>(model.CreateKernel<TLanes>(), mesh, width, orders);

    public override BandMatrix<T> CreateMatrix(int size, int band) => new BandMatrix<T, TLanes>(size, band);

    public override T Dot(Span<T> a, Span<T> b) => Lanes.Dot<TLanes, T>(ref a[0], ref b[..a.Length][0], a.Length);

    public override void AddScaled(Span<T> target, T factor, Span<T> source) => Lanes.AddScaled<TLanes, T>(ref target[0], factor, ref source[..target.Length][0], target.Length);
}
