using FrgGen.Search;

namespace FrgGen.Accuracy;

/// <summary>From a rough fixed point to the reported one, with the user's numerics or with automatic ones.</summary>
internal static class Refinement
{
    /// <summary>The best solution reached, whether or not it meets the tolerance.</summary>
    public static Solution Of(RoughFixedPoint located, SolveOptions options) =>
        options.Numerics is null
            ? ErrorControl.Refine(located, options).Solution
            : FixedNumerics.Solve(located, options);
}
