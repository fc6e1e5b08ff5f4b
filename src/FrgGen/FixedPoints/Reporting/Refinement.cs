namespace FrgGen.FixedPoints;

/// <summary>From a rough fixed point to the reported one, with the user's numerics or with automatic ones.</summary>
internal static class Refinement
{
    /// <summary>The best solution reached, whether or not it meets the tolerance.</summary>
    public static Solution Of(RoughFixedPoint located, SolveOptions options)
    {
        var (solution, onGrid, _) = Measure(located, options);
        return solution.With(PhysicalRemarks.Of(located, onGrid));
    }

    /// <summary>The same without the remarks on its physics.</summary>
    public static MeasuredSolution Measure(RoughFixedPoint located, SolveOptions options) =>
        options.Numerics is null ? Observables.Refine(located, options) : FixedNumerics.Solve(located, options);

    /// <summary>The rough point again, once a fine grid has shown that it is no artefact of its own.</summary>
    public static RoughFixedPoint Checked(RoughFixedPoint located)
    {
        Roughly(located);
        return located;
    }

    /// <summary>The exponents to three digits, with their errors.</summary>
    public static Solution Roughly(RoughFixedPoint located) =>
        Observables.Refine(located, new() { Tolerance = 1e-3, Eigenvalues = located.Problem.Relevant + 1 }).Solution;
}
