namespace FrgGen;

/// <summary>A fixed point found by shooting. Each error is the change from a rougher integration.</summary>
public sealed record ShootingFixedPoint
{
    internal ShootingFixedPoint(Profile seed) => Seed = seed;

    /// <summary>σ = V(0).</summary>
    public ValueWithError Sigma { get; internal init; }

    /// <summary>The potential's outermost minimum, if it has one.</summary>
    public ValueWithError? Rho0 { get; internal init; }

    /// <summary>The relevant eigenvalues, and the first irrelevant one.</summary>
    public IReadOnlyList<ValueWithError> Eigenvalues { get; internal init; } = [];

    /// <summary>The number of relevant directions.</summary>
    public int Relevant => Eigenvalues.Count - 1;

    /// <summary>ν = 1/e₁.</summary>
    public ValueWithError Nu => new(1 / Eigenvalues[0].Value, Eigenvalues[0].Error / Math.Pow(Eigenvalues[0].Value, 2));

    /// <summary>Minus the first irrelevant eigenvalue.</summary>
    public ValueWithError Omega => Eigenvalues[^1] with { Value = -Eigenvalues[^1].Value };

    /// <summary>A start for the grid solver, to give as <see cref="SolveOptions.Start"/>.</summary>
    public Profile Seed { get; }
}

/// <summary>All fixed points of a flow of the potential alone.</summary>
public sealed record ShootingResult : ModelResult
{
    internal ShootingResult(FlowDefinition model, SolveOptions options)
        : base(model, options) { }

    /// <summary>By rising number of relevant directions. The Gaussian one is left out.</summary>
    public IReadOnlyList<ShootingFixedPoint> FixedPoints { get; internal init; } = [];

    /// <summary>For each σ that was tried, ascending, the ρ at which its solution ends.</summary>
    public IReadOnlyList<(double Sigma, double End)> Spikes { get; internal init; } = [];
}
