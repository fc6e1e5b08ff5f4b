namespace FrgGen;

/// <summary>The error studies of arXiv:2404.18707.</summary>
public enum StudyKind
{
    /// <summary>The error from ending the grid.</summary>
    Compactification,

    /// <summary>The error from the grid's spacing.</summary>
    Discretization,

    /// <summary>That error for each eigenvalue.</summary>
    Eigenvalues,

    /// <summary>The error from the quadrature.</summary>
    Integration,

    /// <summary>The error from a stability matrix by differences.</summary>
    Jacobian,
}

/// <summary>What the paper says of a figure, and what a study shows.</summary>
/// <param name="Claim">The paper's statement.</param>
/// <param name="Measured">The result in words.</param>
/// <param name="Numbers">The result as named numbers, such as fitted slopes.</param>
public sealed record StudyFinding(string Claim, string Measured, IReadOnlyDictionary<string, double> Numbers);

/// <summary>A figure of a study.</summary>
/// <param name="Name">A stem for its file's name.</param>
/// <param name="Figure">The plot.</param>
/// <param name="Finding">What it shows.</param>
public sealed record StudyFigure(string Name, Figure Figure, StudyFinding Finding);

/// <summary>The outcome of one study.</summary>
public sealed record StudyResult : ModelResult
{
    internal StudyResult(FlowDefinition model, SolveOptions options)
        : base(model, options) { }

    /// <summary>Which study it is.</summary>
    public StudyKind Kind { get; internal init; }

    /// <summary>Its figures, with their points.</summary>
    public IReadOnlyList<StudyFigure> Figures { get; internal init; } = [];

    /// <summary>One row for each solve and quantity, as docs/reference/files.md describes.</summary>
    public string Csv { get; internal init; } = "";
}
