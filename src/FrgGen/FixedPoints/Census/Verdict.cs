namespace FrgGen.FixedPoints;

/// <summary>What the absence of a stable fixed point means, in the one wording of every command.</summary>
internal static class Verdict
{
    /// <summary>What a search that has found no stable point says about the order of the transition.</summary>
    public static string WithoutStablePoint(FlowDefinition model, PointCensus census) =>
        census.SuggestsFirstOrder
            ? "No stable fixed point was found, and every point that is born below four dimensions is accounted "
                + "for. That suggests a first-order transition. It is no proof: a pair of points can appear at a fold "
                + "and escape the search, and a fold can be an artefact. Compare with a higher order in the anisotropy."
        : census.IsComplete
            ? "No stable fixed point was found, but one exists near four dimensions and vanishes on the way down. A "
                + "truncation shows two points that cross as such a fold too, so nothing follows about the order of "
                + "the transition. Compare with other truncations, and look for a point at which the fields decouple."
        : "No stable fixed point was found, but the list of points is incomplete, so nothing follows about the "
            + $"order of the transition. {Advice(model)}";

    public static string Incomplete(FlowDefinition model) => $"The list of points is incomplete. {Advice(model)}";

    private static string Advice(FlowDefinition model) =>
        $"Another background may hold the rest: expand {model.Name} about the minima of the points that were lost. "
        + "A higher order in the anisotropy, or another alpha, may reach them too.";
}
