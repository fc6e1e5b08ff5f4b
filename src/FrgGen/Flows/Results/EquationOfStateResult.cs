namespace FrgGen;

/// <summary>The magnetic equation of state at one z = t/h^(1/βδ), normalized so that f_G(0) = 1 and f_G → (−z)^β.</summary>
/// <param name="Z">z.</param>
/// <param name="Magnetization">f_G = M/h^(1/δ).</param>
/// <param name="Susceptibility">f_χ = (f_G − z f_G′/β)/δ.</param>
public sealed record ScalingPoint(double Z, ValueWithError Magnetization, ValueWithError Susceptibility);

/// <summary>
/// The universal equation of state. In the symmetric phase, with m² = U″/Z and derivatives by φ at 0 and k → 0, it is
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

    /// <summary>F at steps of 0.1 in z, up to 10 if the grid reaches that.</summary>
    public IReadOnlyList<(double Z, ValueWithError F)> ScalingFunction { get; internal init; } = [];

    /// <summary>
    /// The amplitude ratios R_chi, R4, Qc, U0, U2, U_xi and R_Y by these names. A remark says why one is null.
    /// </summary>
    public IReadOnlyDictionary<string, ValueWithError?> Ratios { get; internal init; } =
        new Dictionary<string, ValueWithError?>();

    /// <summary>The scaling functions over both phases, at steps of 0.1 from z = −10 to 10. Empty without an ordered phase.</summary>
    public IReadOnlyList<ScalingPoint> Scaling { get; internal init; } = [];

    /// <summary>z_p, where f_χ is largest.</summary>
    public ValueWithError? Peak { get; internal init; }

    /// <summary>Whether two flows agree in g₄ within the tolerance, which counts as relative.</summary>
    public bool MeetsTolerance => Disagreement <= Options.Tolerance;

    internal double Disagreement { get; init; }

    private protected override bool SeesOnlyBackground => true;
}
