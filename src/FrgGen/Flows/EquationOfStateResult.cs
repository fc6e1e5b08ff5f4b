namespace FrgGen;

/// <summary>
/// The universal equation of state of the symmetric phase. With m² = U″/Z and derivatives by φ at 0 and k → 0, it is
/// U′ ∝ F(z) = z + z³/3! + r₆ z⁵/5! + r₈ z⁷/7! + …, where z = φ √(U⁗/U″).
/// </summary>
public sealed record EquationOfStateResult : ModelResult
{
    internal EquationOfStateResult(FlowDefinition model, SolveOptions options)
        : base(model, options) { }

    /// <summary>g₄ = U⁗/(Z² m^(4−d)), for the usual measure ∫ d^dq/(2π)^d.</summary>
    public ValueWithError G4 { get; internal init; }

    /// <summary>r₆ = U⁽⁶⁾ U″/U⁗².</summary>
    public ValueWithError R6 { get; internal init; }

    /// <summary>r₈ = U⁽⁸⁾ U″²/U⁗³.</summary>
    public ValueWithError R8 { get; internal init; }

    /// <summary>F at steps of 0.1 in z, as far as the grid reaches.</summary>
    public IReadOnlyList<(double Z, ValueWithError F)> ScalingFunction { get; internal init; } = [];

    /// <summary>Whether two flows agree in g₄ within the tolerance, which counts as relative.</summary>
    public bool MeetsTolerance => Disagreement <= Options.Tolerance;

    internal double Disagreement { get; init; }

    private protected override bool SeesOnlyBackground => true;
}
