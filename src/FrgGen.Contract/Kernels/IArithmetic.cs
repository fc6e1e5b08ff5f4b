namespace FrgGen.Kernels;

/// <summary>The functions of one argument that a kernel can call.</summary>
public enum Elementary
{
    /// <summary>1 at zero and 0 elsewhere; selects the limit at ρ = 0.</summary>
    IsZero,

    /// <summary>The square root.</summary>
    Sqrt,

    /// <summary>The exponential.</summary>
    Exp,

    /// <summary>The natural logarithm.</summary>
    Log,

    /// <summary>The sine.</summary>
    Sin,

    /// <summary>The cosine.</summary>
    Cos,

    /// <summary>The hyperbolic tangent.</summary>
    Tanh,

    /// <summary>The inverse tangent.</summary>
    Atan,
}

/// <summary>What a generated kernel computes with: one number for each SIMD lane, in either precision.</summary>
/// <typeparam name="TSelf">The implementing type.</typeparam>
public interface IArithmetic<TSelf>
    where TSelf : unmanaged, IArithmetic<TSelf>
{
    /// <summary>The same value in every lane.</summary>
    static abstract implicit operator TSelf(double value);

    /// <summary>The sum.</summary>
    static abstract TSelf operator +(TSelf a, TSelf b);

    /// <summary>The difference.</summary>
    static abstract TSelf operator -(TSelf a, TSelf b);

    /// <summary>The product.</summary>
    static abstract TSelf operator *(TSelf a, TSelf b);

    /// <summary>The quotient.</summary>
    static abstract TSelf operator /(TSelf a, TSelf b);

    /// <summary>The negative.</summary>
    static abstract TSelf operator -(TSelf a);

    /// <summary>a·b + c, fused.</summary>
    static abstract TSelf Fma(TSelf a, TSelf b, TSelf c);

    /// <summary>The smaller value, to double precision.</summary>
    static abstract TSelf Min(TSelf a, TSelf b);

    /// <summary>An elementary function.</summary>
    static abstract TSelf Apply(Elementary function, TSelf x);

    /// <summary>A power. The runtime's lane types treat every special case as <see cref="Math.Pow"/> does.</summary>
    static virtual TSelf Pow(TSelf x, TSelf exponent) =>
        TSelf.Apply(Elementary.Exp, exponent * TSelf.Apply(Elementary.Log, x));

    /// <summary>
    /// A product in the chain rule. In the runtime's lane types it is zero if either factor is, even if the other has
    /// overflowed: the slope of 1/(eˣ + 1) at large x is 0, and not 0 × ∞. It also switches off a branch that is not taken.
    /// </summary>
    static virtual TSelf Chain(TSelf a, TSelf b) => a * b;

    /// <summary>
    /// 1 where a ≤ b, and 0 elsewhere. The default serves finite numbers. The runtime's lane types compare infinities and
    /// NaN as C# does.
    /// </summary>
    static virtual TSelf AtMost(TSelf a, TSelf b) => TSelf.Apply(Elementary.IsZero, TSelf.Min(b - a, 0));
}
