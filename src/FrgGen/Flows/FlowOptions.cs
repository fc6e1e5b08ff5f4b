namespace FrgGen;

/// <summary>Where a flow starts, and how far it goes. Its time is t = −log(k/Λ).</summary>
public sealed record FlowOptions
{
    /// <summary>
    /// u in the start V = u (ρ − κ), with the normalized function 1 and other operators absent. Without it the flow
    /// starts from <see cref="SolveOptions.Start"/>.
    /// </summary>
    public double? Coupling { get; init; }

    /// <summary>κ in that start.</summary>
    public double? Kappa { get; init; }

    /// <summary>The time at which to stop. By default the flow goes on until its phase is known and measured.</summary>
    public double? Until { get; init; }

    /// <summary>The times of the rows. By default there is one every 0.1.</summary>
    public IReadOnlyList<double>? At { get; init; }
}
