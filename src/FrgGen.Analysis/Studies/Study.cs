using FrgGen.LinearAlgebra;

namespace FrgGen.Analysis.Studies;

internal enum StudyKind
{
    Compactification,
    Discretization,
    Eigenvalues,
    Integration,
    Jacobian,
}

/// <summary>One solve of a study.</summary>
/// <param name="Numerics">Its settings.</param>
/// <param name="Precision">Its number type.</param>
/// <param name="Run">Its result, or null if it failed.</param>
/// <param name="Failure">Why it failed.</param>
internal sealed record Case(Numerics Numerics, Precision Precision, Run? Run = null, string? Failure = null)
{
    /// <summary>The case that errors are measured against; null in a reference itself.</summary>
    public Case? Reference { get; init; }

    /// <summary>The paper's Δ_I, in the study of the integration.</summary>
    public double? IntegralError { get; init; }

    /// <summary>η for −1, and otherwise the eigenvalue that is nearest to the reference's of that index.</summary>
    public WideComplex? Value(int quantity) =>
        Run is null ? null
        : quantity < 0 ? new WideComplex(Run.Eta, 0)
        : Reference is null ? Run.Modes.ElementAtOrDefault(quantity)?.Value
        : Reference.Value(quantity) is { } target ? Run.Nearest(target)
        : null;

    public double? Error(int quantity) => Value(quantity) is { } value && Reference?.Value(quantity) is { } target ? value.DistanceTo(target) : null;
}

/// <summary>What the paper says of a figure, and what this run shows, in words and as named numbers.</summary>
internal sealed record Finding(string Claim, string Measured, IReadOnlyDictionary<string, double> Numbers);

/// <summary>A figure, the stem of its file's name, and its finding.</summary>
internal sealed record StudyFigure(string Name, Figure Figure, Finding Finding);

/// <summary>The cases of one study, with the quantities that it follows: −1 for η, and eigenvalues by index.</summary>
internal sealed record Study(StudyKind Kind, Problem Problem, IReadOnlyList<Case> Cases, IReadOnlyList<int> Quantities, IReadOnlyList<StudyFigure> Figures)
{
    public static Study Run(StudyKind kind, IFlowModel model, SolveOptions options, Progress? progress, CancellationToken cancellation)
    {
        // With Litim's regulator the LPA has no integral left to study.
        var bench = new Workbench(model, kind == StudyKind.Integration ? options with { Regulator = options.Regulator ?? Regulator.Exponential } : options, progress, cancellation);
        return kind switch
        {
            StudyKind.Compactification => CompactificationStudy.Run(bench),
            StudyKind.Discretization => DiscretizationStudy.Run(bench),
            StudyKind.Eigenvalues => EigenvalueStudy.Run(bench),
            StudyKind.Integration => IntegrationStudy.Run(bench),
            _ => JacobianStudy.Run(bench),
        };
    }

    public static string NameOf(int quantity) => quantity < 0 ? "eta" : $"e{quantity + 1}";

    public static string SymbolOf(int quantity) => quantity < 0 ? "η" : "e" + (char)('₁' + quantity);
}
