namespace FrgGen.Files;

/// <summary>The least size of a saved fixed point or flow, as far as the options fix it.</summary>
internal static class SavedSize
{
    // A computed double has 15 digits or more, a point, a comma and a space. An exact one may be as short as "0, ".
    private const int ComputedBytes = 18;
    private const int ShortestBytes = 3;

    /// <summary>
    /// Counts the first function alone, since the others may be constants. Each copy of it comes with another list: the
    /// grid's points, or an eigenvector's imaginary part. Automatic numerics give zero.
    /// </summary>
    public static double AtLeast(SolveOptions options, FlowOptions? flow)
    {
        var copies =
            flow is null ? 1 + (options.Eigenfunctions ? options.Eigenvalues ?? 0 : 0)
            : flow.At is { } times ? times.Distinct().Count()
            : 1 + ((flow.Until - flow.FirstTime) / Flows.PhaseDetector.Interval ?? 0);
        return copies * (options.Numerics?.Intervals ?? 0) * (ComputedBytes + ShortestBytes);
    }
}
