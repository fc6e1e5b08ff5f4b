namespace FrgGen.Mathematics;

/// <summary>
/// A scalar type of the solver. Every algorithm is written once, over this. Constraints name
/// <see cref="IArithmetic{TSelf}"/> beside it, because C# does not look for the conversion from double in a base
/// interface.
/// </summary>
internal interface IReal<T> : IArithmetic<T>
    where T : unmanaged, IReal<T>
{
    /// <summary>The relative rounding error of one operation.</summary>
    static abstract double Epsilon { get; }

    /// <summary>Which of the two number types this is.</summary>
    static abstract Precision Precision { get; }

    /// <summary>The nearest double, which is all that a comparison or a norm needs.</summary>
    double Leading { get; }

    DoubleDouble Widened { get; }

    static abstract T From(DoubleDouble value);
}

/// <summary>Several scalars that are computed with as one.</summary>
internal interface ILanes<TSelf, T> : IArithmetic<TSelf>
    where TSelf : unmanaged, ILanes<TSelf, T>
    where T : unmanaged
{
    static abstract int Count { get; }

    static abstract TSelf Broadcast(T value);

    /// <summary>Reads <see cref="Count"/> scalars. Only <see cref="Store"/> knows which lane holds which.</summary>
    static abstract TSelf Load(ref T source);

    static abstract void Store(TSelf value, ref T target);

    static abstract T Sum(TSelf value);
}

/// <summary>A vector of doubles, two of which make a vector of double-doubles.</summary>
internal interface IWords<TSelf> : ILanes<TSelf, Real64>
    where TSelf : unmanaged, IWords<TSelf>
{
    /// <summary>
    /// a·b + c with one rounding, even where the processor cannot do that and the plain FMA rounds twice.
    /// </summary>
    static abstract TSelf ExactFma(TSelf a, TSelf b, TSelf c);

    /// <summary>The value, but zero in the lanes where the other is infinite or not a number.</summary>
    static abstract TSelf WhereFinite(TSelf value, TSelf other);

    /// <summary>Swaps the odd lanes of the first with the even lanes of the second. It is its own inverse.</summary>
    static abstract (TSelf Even, TSelf Odd) Transpose(TSelf a, TSelf b);
}
