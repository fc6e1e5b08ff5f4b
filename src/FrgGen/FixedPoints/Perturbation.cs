using FrgGen.LinearAlgebra;

namespace FrgGen.FixedPoints;

/// <summary>An eigenvalue with, if asked for, its eigenfunction.</summary>
internal sealed record Perturbation(ComplexDoubleDouble Value, Eigenfunction? Function = null)
{
    // No scaling dimension of a scalar theory comes near this.
    private const double LargestPhysical = 12;

    public EigenvalueKind? Kind { get; init; }

    /// <summary>Whether it may be the leading correction to scaling.</summary>
    public bool CanBeOmega => Value.Re.High <= 0 && Kind is not (EigenvalueKind.Redundant or EigenvalueKind.Transverse);

    /// <summary>
    /// The modes of a grid's borders lie far from the real axis, or far above any scaling dimension. Only their drift
    /// proves them spurious.
    /// </summary>
    public bool LooksSpurious =>
        Math.Abs(Value.Im.High) > 2 + Math.Abs(Value.Re.High / 2) || Value.Re.High > LargestPhysical;
}
