namespace FrgGen;

/// <summary>The last row of a saved flow, from which <see cref="FlowOptions.From"/> continues.</summary>
public sealed record SavedFlow
{
    internal SavedFlow(string model, SolveOptions options) => (Model, Options) = (model, options);

    /// <summary>The model's name.</summary>
    public string Model { get; }

    /// <summary>The settings of the equations, with the functions of the last row as their start.</summary>
    public SolveOptions Options { get; }

    /// <summary>The time of the last row.</summary>
    public double Time { get; internal init; }

    /// <summary>The units in which the flow was saved.</summary>
    public Units Units { get; internal init; }

    /// <summary>∫ η dt up to then, which the magnetization needs.</summary>
    internal double LogZ { get; init; }
}
