namespace FrgGen;

/// <summary>Where a flow starts, and how far it goes. Its time is t = −log(k/Λ).</summary>
public sealed record FlowOptions
{
    /// <summary>
    /// u in the start V = u (ρ − κ), with the normalized function 1 and other operators absent. Without it the flow
    /// starts from <see cref="Start"/>, <see cref="From"/> or <see cref="SolveOptions.Start"/>.
    /// </summary>
    public double? Coupling { get; init; }

    /// <summary>
    /// The bare functions by name, as formulas in <c>rho</c> and <c>kappa</c>, in place of <see cref="Coupling"/>. V is
    /// needed; the normalized function is 1 unless it is given, and other operators are absent.
    /// </summary>
    public IReadOnlyDictionary<string, string>? Start { get; init; }

    /// <summary>κ in either start.</summary>
    public double? Kappa { get; init; }

    /// <summary>A saved flow to continue. Times, the mass and the magnetization still refer to its Λ.</summary>
    public SavedFlow? From { get; init; }

    /// <summary>The units of ρ, κ, the couplings, the field and the magnetization, in the start and in the result.</summary>
    public Units Units { get; init; }

    /// <summary>An external field H &gt; 0. The result then describes the state in which ∂U/∂φ = H.</summary>
    public double? Field { get; init; }

    /// <summary>The ρ at which the grid of a dimensionful model ends. Any other model chooses its own.</summary>
    public double? Extent { get; init; }

    /// <summary>The time at which to stop. By default the flow goes on until its phase is known and measured.</summary>
    public double? Until { get; init; }

    /// <summary>The times of the rows. By default there is one every 0.1.</summary>
    public IReadOnlyList<double>? At { get; init; }

    /// <summary>
    /// Gets a long flow as far as it has come, each time with more rows, so that they can be saved against a kill. The
    /// search for a transition does not call it.
    /// </summary>
    public Action<FlowResult>? Checkpoint { get; init; }

    /// <summary>The least time before the first <see cref="Checkpoint"/>, and between two.</summary>
    public TimeSpan CheckpointInterval { get; init; } = TimeSpan.FromSeconds(5);

    internal double FirstTime => From?.Time ?? 0;
}
