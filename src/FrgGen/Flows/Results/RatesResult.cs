namespace FrgGen;

/// <summary>A variable of the stability matrix: the value of a function at one point of the grid.</summary>
/// <param name="Function">The function's name.</param>
/// <param name="Rho">The point, or null for a function that is a constant.</param>
public sealed record MatrixVariable(string Function, double? Rho);

/// <summary>∂ₜ of each function at one state, with t = −log(k/Λ).</summary>
public sealed record RatesResult : ModelResult
{
    internal RatesResult(FlowDefinition model, SolveOptions options, FlowOptions flow, Profile functions)
        : base(model, options) => (Flow, Functions) = (flow, functions);

    /// <summary>The start that was asked for, and the units.</summary>
    public FlowOptions Flow { get; }

    /// <summary>The state.</summary>
    public Profile Functions { get; }

    /// <summary>The evenly spaced points of the grid.</summary>
    public IReadOnlyList<double> Rho { get; internal init; } = [];

    /// <summary>The anomalous dimension that keeps the normalization at this state.</summary>
    public ValueWithError Eta { get; internal init; }

    /// <summary>That of the fermions, if the model has any.</summary>
    public ValueWithError? FermionEta { get; internal init; }

    /// <summary>The rate of each function at those points, by its name.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<ValueWithError>> Rates { get; internal init; } =
        new Dictionary<string, IReadOnlyList<ValueWithError>>();

    /// <summary>Whether the errors in the first 70% of the grid are within the tolerance, which above 1 is relative.</summary>
    public bool MeetsTolerance { get; internal init; }

    /// <summary>
    /// The variables of <see cref="Matrix"/>. Values that the normalization or regularity at the origin fix are none.
    /// </summary>
    public IReadOnlyList<MatrixVariable> Variables { get; internal init; } = [];

    /// <summary>If it was asked for, the derivative of the rate of variable i by variable j, in row i.</summary>
    public IReadOnlyList<IReadOnlyList<double>>? Matrix { get; internal init; }
}
