namespace FrgGen;

/// <summary>The critical point of a bare coupling, with the exponents that its flow shows.</summary>
public sealed record CriticalResult : ModelResult
{
    internal CriticalResult(FlowDefinition model, SolveOptions options, double coupling)
        : base(model, options) => Coupling = coupling;

    /// <summary>u in the start V = u (ρ − κ).</summary>
    public double Coupling { get; }

    /// <summary>The critical κ.</summary>
    public ValueWithError Kappa { get; internal init; }

    /// <summary>The anomalous dimension at which the critical flow settles.</summary>
    public ValueWithError Eta { get; internal init; }

    /// <summary>The inverse of the rate at which a nearby flow leaves it.</summary>
    public ValueWithError Nu { get; internal init; }

    /// <summary>The critical flow.</summary>
    public IReadOnlyList<FlowRow> Rows { get; internal init; } = [];

    /// <summary>The number of flows that were integrated, nearby ones and the measurement of the errors included.</summary>
    public int Flows { get; internal init; }

    /// <summary>Whether the error of κ is within the tolerance. Above 1 it counts as relative.</summary>
    public bool MeetsTolerance => Kappa.Error <= Options.Tolerance * Math.Max(1, Math.Abs(Kappa.Value));
}
