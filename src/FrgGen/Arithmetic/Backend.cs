using System.Runtime.Intrinsics;

namespace FrgGen.Arithmetic;

/// <summary>
/// Makes something that is generic in the lane type, once a <see cref="Backend{T}"/> has chosen that type.
/// </summary>
internal interface ILaneFactory<T, out TResult>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    TResult Create<TLanes>()
        where TLanes : unmanaged, ILanes<TLanes, T>;
}

/// <summary>Vector operations for one scalar type. It hides the vector width, which is chosen at run time.</summary>
internal abstract class Backend<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    public static int WidestBits =>
        Vector512.IsHardwareAccelerated ? 512
        : Vector256.IsHardwareAccelerated ? 256
        : 128;

    /// <summary>The backend for a width in bits; 0 is the widest that the processor has.</summary>
    public static Backend<T> For(int bits) =>
        (bits != 0 ? bits : WidestBits) switch
        {
            512 => Of<Lanes512>(),
            256 => Of<Lanes256>(),
            _ => Of<Lanes128>(),
        };

    public abstract TResult Create<TResult>(ILaneFactory<T, TResult> factory);

    /// <summary>Σ a b. Both lengths are the same multiple of <see cref="Lanes.Widest"/>.</summary>
    public abstract T Dot(Span<T> a, Span<T> b);

    /// <summary>target += factor × source. Both lengths are the same multiple of <see cref="Lanes.Widest"/>.</summary>
    public abstract void AddScaled(Span<T> target, T factor, Span<T> source);

    private static Backend<T> Of<TWords>()
        where TWords : unmanaged, IWords<TWords> =>
        T.Precision == Precision.Double
            ? (Backend<T>)(object)new Backend<Real64, TWords>()
            : (Backend<T>)(object)new Backend<DoubleDouble, DoubleDoubleLanes<TWords>>();
}

internal sealed class Backend<T, TLanes> : Backend<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
    where TLanes : unmanaged, ILanes<TLanes, T>
{
    public override TResult Create<TResult>(ILaneFactory<T, TResult> factory) => factory.Create<TLanes>();

    public override T Dot(Span<T> a, Span<T> b) => Lanes.Dot<TLanes, T>(ref a[0], ref b[..a.Length][0], a.Length);

    public override void AddScaled(Span<T> target, T factor, Span<T> source) =>
        Lanes.AddScaled<TLanes, T>(ref target[0], factor, ref source[..target.Length][0], target.Length);
}
