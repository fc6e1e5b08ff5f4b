using FrgGen.Kernels;

namespace FrgGen.Benchmarks;

/// <summary>
/// A lane type that computes nothing, and counts a kernel's additions, multiplications, divisions and FMAs as one each.
/// </summary>
internal readonly struct Counting : IArithmetic<Counting>
{
    private static long count;

    public static implicit operator Counting(double value) => default;

    public static Counting operator +(Counting a, Counting b) => Tick();

    public static Counting operator -(Counting a, Counting b) => Tick();

    public static Counting operator *(Counting a, Counting b) => Tick();

    public static Counting operator /(Counting a, Counting b) => Tick();

    public static Counting operator -(Counting a) => a;

    public static Counting Fma(Counting a, Counting b, Counting c) => Tick();

    public static Counting Min(Counting a, Counting b) => a;

    public static Counting Apply(Elementary function, Counting x) => x;

    /// <summary>The operations for the rates and their partials at one point of a model without a table.</summary>
    public static long Operations(FlowDefinition model, int nodes)
    {
        var kernel = model.CreateKernel<Counting>();
        count = 0;
        kernel.Evaluate(
            new Counting[kernel.StateLength],
            [],
            new Counting[nodes * FlowEquation.LoopNodes.Stride(model)],
            new Counting[kernel.StateLength],
            new Counting[kernel.StateLength],
            null
        );
        return count;
    }

    private static Counting Tick()
    {
        count++;
        return default;
    }
}
