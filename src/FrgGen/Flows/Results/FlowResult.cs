namespace FrgGen;

/// <summary>Where a flow ends.</summary>
public enum Phase
{
    /// <summary>It has not gone far enough to tell, or is critical within its error.</summary>
    Undecided,

    /// <summary>The minimum reaches the origin, and a mass is left.</summary>
    Symmetric,

    /// <summary>The minimum stays away from the origin.</summary>
    Ordered,
}

/// <summary>A flow at one time, in dimensionless variables.</summary>
/// <param name="Time">t = −log(k/Λ).</param>
/// <param name="Eta">The running anomalous dimension.</param>
/// <param name="V0">V at the origin.</param>
/// <param name="Rho0">The potential's outermost minimum, if that is not at the origin.</param>
/// <param name="Functions">All the functions.</param>
public sealed record FlowRow(
    double Time,
    ValueWithError Eta,
    ValueWithError V0,
    ValueWithError? Rho0,
    Profile Functions
)
{
    /// <summary>∫ η dt up to this time.</summary>
    internal double LogZ { get; init; }
}

/// <summary>A flow down in scale, and its phase.</summary>
public sealed record FlowResult : ModelResult
{
    internal FlowResult(FlowDefinition model, SolveOptions options, FlowOptions flow)
        : base(model, options) => Flow = flow;

    /// <summary>The start and the times that were asked for.</summary>
    public FlowOptions Flow { get; }

    /// <summary>The phase that the flow has without an external field, as far as it has shown.</summary>
    public Phase Phase { get; internal init; }

    /// <summary>
    /// In the symmetric phase, the inverse second-moment length at k → 0 in units of Λ, once it has settled.
    /// </summary>
    public ValueWithError? Mass { get; internal init; }

    /// <summary>
    /// In the ordered phase or in a field, √(2ρ) of the lowest point at k → 0, in the units of κ. Its error includes that of the
    /// extrapolation.
    /// </summary>
    public ValueWithError? Magnetization { get; internal init; }

    /// <summary>The longitudinal susceptibility 1/(∂²U/∂φ²) there. Null where Goldstone modes make it diverge.</summary>
    public ValueWithError? Susceptibility { get; internal init; }

    /// <summary>The second-moment length of the longitudinal correlations, in units of 1/Λ.</summary>
    public ValueWithError? CorrelationLength { get; internal init; }

    /// <summary>With Goldstone modes and no field, their kinetic coefficient times the square of the magnetization.</summary>
    public ValueWithError? Stiffness { get; internal init; }

    /// <summary>The rows that exist. None lies past a breakdown.</summary>
    public IReadOnlyList<FlowRow> Rows { get; internal init; } = [];

    /// <summary>The last time for which there is, or could be, a row.</summary>
    public double End { get; internal init; }

    /// <summary>
    /// Whether the errors of the rows are within the tolerance, which above 1 counts as relative. Those of the ordered phase
    /// are exempt, unless their times were asked for.
    /// </summary>
    public bool MeetsTolerance { get; internal init; }

    /// <summary>Null unless the flow broke down before its phase was known.</summary>
    public SolveException? Failure { get; internal init; }

    /// <summary>The level of accuracy at which the rows were integrated in the end.</summary>
    internal double Digits { get; init; }

    /// <summary>The flow that measured the errors, at the time of the last row.</summary>
    internal Flows.Snapshot? Other { get; init; }

    private protected override bool SeesOnlyBackground => true;
}

/// <summary>A flow was cancelled. Its rows up to there are kept.</summary>
public sealed class FlowInterruptedException : OperationCanceledException
{
    internal FlowInterruptedException(FlowResult partial, OperationCanceledException cause)
        : base(cause.Message, cause, cause.CancellationToken) => Partial = partial;

    /// <summary>The flow as far as it came.</summary>
    public FlowResult Partial { get; }
}
