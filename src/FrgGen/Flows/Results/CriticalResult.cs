namespace FrgGen;

/// <summary>The order of the transition that a bare action has.</summary>
public enum Transition
{
    /// <summary>The tuned flow settles at a fixed point.</summary>
    Continuous,

    /// <summary>
    /// The potential keeps two minima on both sides of the transition, or the flow runs away and the complete list of
    /// fixed points holds no stable one.
    /// </summary>
    FirstOrder,

    /// <summary>There is evidence for neither.</summary>
    Undecided,
}

/// <summary>The transition of a bare action, with the exponents that its flow shows if it is continuous.</summary>
public sealed record CriticalResult : ModelResult
{
    internal static readonly ValueWithError Unknown = new(double.NaN, double.NaN);

    internal CriticalResult(FlowDefinition model, SolveOptions options, FlowOptions flow)
        : base(model, options) => Flow = flow;

    /// <summary>The start and the units that were asked for.</summary>
    public FlowOptions Flow { get; }

    /// <summary>u in the start V = u (ρ − κ), or NaN for a start of formulas.</summary>
    public double Coupling => Flow.Coupling ?? double.NaN;

    /// <summary>The order of the transition. Unless it is continuous, the exponents are NaN.</summary>
    public Transition Transition { get; internal init; }

    /// <summary>The κ of the transition, or NaN if the two phases were not both found.</summary>
    public ValueWithError Kappa { get; internal init; }

    /// <summary>The anomalous dimension at which the critical flow settles.</summary>
    public ValueWithError Eta { get; internal init; } = Unknown;

    /// <summary>The inverse of the rate at which a nearby flow leaves it.</summary>
    public ValueWithError Nu { get; internal init; } = Unknown;

    /// <summary>The critical flow.</summary>
    public IReadOnlyList<FlowRow> Rows { get; internal init; } = [];

    /// <summary>The number of flows that were integrated, nearby ones and the measurement of the errors included.</summary>
    public int Flows { get; internal init; }

    /// <summary>Whether the error of κ is within the tolerance. Above 1 it counts as relative.</summary>
    public bool MeetsTolerance => Kappa.Error <= Options.Tolerance * Math.Max(1, Math.Abs(Kappa.Value));

    private protected override bool SeesOnlyBackground => true;
}
