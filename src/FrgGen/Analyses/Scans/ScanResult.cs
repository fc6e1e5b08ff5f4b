using System.Numerics;
using FrgGen.Analyses;

namespace FrgGen;

/// <summary>An eigenvalue that keeps its label along a scan.</summary>
/// <param name="Value">The eigenvalue.</param>
/// <param name="Error">Its numerical error.</param>
public readonly record struct TrackedEigenvalue(Complex Value, double Error);

/// <summary>One row of a scan, with its errors rounded up as in the CSV.</summary>
public sealed record ScanRow
{
    internal ScanRow() { }

    /// <summary>The value of the varied parameter.</summary>
    public DoubleDouble Value { get; internal init; }

    /// <summary>The number of relevant directions. It changes at a fold.</summary>
    public int Relevant { get; internal init; }

    /// <inheritdoc cref="Solution.Outputs"/>
    public IReadOnlyDictionary<string, ValueWithError> Outputs { get; internal init; } =
        new Dictionary<string, ValueWithError>();

    /// <inheritdoc cref="Solution.Eta"/>
    public ValueWithError Eta { get; internal init; }

    /// <inheritdoc cref="Solution.Nu"/>
    public ValueWithError Nu { get; internal init; }

    /// <inheritdoc cref="Solution.Omega"/>
    public ValueWithError Omega { get; internal init; }

    /// <summary>The leading eigenvalue of <see cref="SolveOptions.Rank"/>, if that is set.</summary>
    public ValueWithError? Y { get; internal init; }

    /// <inheritdoc cref="Solution.Rho0"/>
    public double? Rho0 { get; internal init; }

    /// <summary>
    /// By the labels of the first row, which follow them through crossings. Null where one has sunk out of sight.
    /// </summary>
    public IReadOnlyList<TrackedEigenvalue?> Eigenvalues { get; internal init; } = [];

    /// <summary>The whole solution, or null for a row that was read from the file of an earlier run.</summary>
    public Solution? Solution { get; internal init; }

    /// <summary>The result columns of the CSV by name, with NaN for an empty cell.</summary>
    internal IReadOnlyList<(string Name, double Value)> Columns { get; init; } = [];

    /// <summary>Among the numbers to which the tolerance applies.</summary>
    internal double LargestError { get; init; }
}

/// <summary>A fixed point along a parameter. Its options are those of the first value.</summary>
public sealed record ScanResult : ModelResult
{
    internal ScanResult(FlowDefinition model, SolveOptions options, string parameter)
        : base(model, options) => Parameter = parameter;

    /// <summary>The name of the varied parameter.</summary>
    public string Parameter { get; }

    /// <summary>The value of the parameter at each fold that was met.</summary>
    public IReadOnlyList<ValueWithError> Folds { get; internal init; } = [];

    /// <summary>
    /// The values of the parameter at which <see cref="ScanRow.Y"/> changes sign, interpolated between the rows.
    /// </summary>
    public IReadOnlyList<ValueWithError> Marginal => MarginalPoints.Of(Rows);

    /// <summary>The rows that exist, in order.</summary>
    public IReadOnlyList<ScanRow> Rows { get; internal init; } = [];

    /// <summary>
    /// Null if every row was computed to the tolerance. Otherwise it says where the branch ended, or how many rows miss
    /// it.
    /// </summary>
    public SolveException? Failure { get; internal init; }
}
