namespace FrgGen.Flows;

/// <summary>The symmetry that a flow really has, and what its Goldstone modes mean for long-range order.</summary>
/// <param name="problem">The equations.</param>
/// <param name="isAnisotropic">Whether the start's potential has terms beside U.</param>
internal sealed class GoldstoneModes(FixedPointProblem problem, bool isAnisotropic)
{
    public const string WhyUnstable =
        "With N < 1 the number of Goldstone modes is negative, and the ordered potential turns singular at a finite scale.";

    public const string WhyNoStiffness =
        "With strict vertex products eta does not vanish in the ordered phase, as it must where Goldstone modes are free at low "
        + "momenta. So the stiffness has no limit. A model with full products has one.";

    private readonly bool lacksAnisotropy = problem.Model.ExpansionTerms.Any() && !isAnisotropic;

    private readonly double fieldDimension = new FlowScales(problem).Field.Canonical;

    /// <summary>The number of directions that have no mass at the minimum. It is N − 1 for O(N), and so can be negative.</summary>
    public double Count => lacksAnisotropy ? Components - 1 : problem.Model.Traits.GoldstoneModes.At(problem.N.High);

    /// <summary>Why the flow cannot end in the ordered phase, or null if it can.</summary>
    public string? ReasonForNoOrder =>
        fieldDimension switch
        {
            <= 0 when Count > 0 =>
                "A continuous symmetry cannot break in two dimensions or fewer (Mermin-Wagner): the Goldstone modes "
                    + "take the magnetization to zero, however long the minimum lasts.",
            <= -1 => "No symmetry can break in one dimension or fewer, however long the minimum lasts.",
            <= 0 when !problem.HasEta =>
                "With eta = 0 the field has no positive dimension in two dimensions or fewer, so this model cannot "
                    + "show an ordered phase there. Try a model of second order.",
            _ => null,
        };

    /// <summary>The number of fields.</summary>
    public double Components => problem.Model.Traits.Fields.At(problem.N.High);

    /// <summary>See <see cref="WhyNoStiffness"/>.</summary>
    public static bool LacksStiffness(FixedPointProblem problem) =>
        problem is { Model.Products: VertexProducts.Strict, IsBeyondLpa: true };

    /// <summary>A doubt if the model has anisotropic terms, and the flow leaves them at zero.</summary>
    /// <param name="early">
    /// The flow soon after its start, if it got there. Unequal kinetic terms would have made it anisotropic by then.
    /// </param>
    public Remark[] OnIsotropy(Profile? early) =>
        lacksAnisotropy && (early is null || Anisotropy.IsIsotropic(problem.Model, early) != false)
            ?
            [
                Doubt(
                    "isotropic-start",
                    $"The start has no anisotropy, so the flow stays isotropic: this is the O({Components:G6}) model."
                ),
            ]
            : [];
}
