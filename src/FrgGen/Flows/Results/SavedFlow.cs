namespace FrgGen;

/// <summary>The last row of a saved flow, from which <see cref="FlowOptions.From"/> continues.</summary>
public sealed record SavedFlow
{
    internal SavedFlow(string model, SolveOptions options) => (Model, Options) = (model, options);

    /// <summary>The model's name.</summary>
    public string Model { get; }

    /// <summary>The settings of the equations and the tolerance, with the functions of the last row as their start.</summary>
    public SolveOptions Options { get; }

    /// <summary>The time of the last row.</summary>
    public double Time { get; internal init; }

    /// <summary>The units in which the flow was saved.</summary>
    public Units Units { get; internal init; }

    /// <summary>∫ η dt up to then, which the magnetization needs.</summary>
    internal double LogZ { get; init; }

    /// <summary>The flow that measured the errors, at that time. Both go on, and their difference with them.</summary>
    internal Flows.Snapshot? Other { get; init; }

    /// <summary>The relative error of the last row.</summary>
    internal double Error { get; init; }

    /// <summary>The bare action that it started from, in the units in which that was given.</summary>
    internal FlowOptions Bare { get; init; } = new();

    /// <summary>All rows, in the file's units.</summary>
    internal IReadOnlyList<FlowRow> Rows { get; init; } = [];

    /// <summary>For each function of the rows, the number of fields that sets its unit.</summary>
    internal Dictionary<string, int> Fields { get; init; } = [];
}
