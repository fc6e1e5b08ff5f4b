using FrgGen.Generators.Algebra;

namespace FrgGen.Generators.Declarations;

/// <summary>
/// A model as its author wrote it, free of symbols and positions, so that unrelated edits leave it equal.
/// </summary>
internal abstract record Declaration(string Name, ClassShape Shape, EquatableArray<FunctionDeclaration> Functions);

/// <summary>The members of FrgGen.VertexProjection, in their order.</summary>
internal enum ProjectionKind
{
    Default,
    EdgeProbes,
    TrialMomenta,
}

internal sealed record AnsatzDeclaration(
    string Name,
    ClassShape Shape,
    EquatableArray<FunctionDeclaration> Functions,
    FieldContent Content,
    bool Strict,
    string? Potential,
    EquatableArray<string> Terms
) : Declaration(Name, Shape, Functions)
{
    /// <summary>The order up to which the complete basis stands in place of functions and terms.</summary>
    public int? Derivatives { get; init; }

    public ProjectionKind Projection { get; init; }

    /// <summary>Whether the friction of Model A is derived too.</summary>
    public bool Dynamics { get; init; }

    /// <summary>The name of the fermions, if there are any.</summary>
    public string? Fermion { get; init; }

    /// <summary>Whether the perturbations of rank L are derived too.</summary>
    public bool Ranks { get; init; }

    /// <summary>The highest order that can be derived with this symmetry and these products.</summary>
    public int HighestOrder => Content.HighestOrder - (Strict || Content.IsDeclared ? 0 : Limits.FullProductCost);

    /// <summary>Names for expressions in the fields.</summary>
    public EquatableArray<(string Name, string Text)> Definitions { get; init; }
}

internal sealed record WrittenDeclaration(
    string Name,
    ClassShape Shape,
    EquatableArray<FunctionDeclaration> Functions,
    EquatableArray<ParameterDeclaration> Parameters,
    EquatableArray<Formula> Rates,
    EquatableArray<GuessDeclaration> Guesses,
    double Extent
) : Declaration(Name, Shape, Functions)
{
    public EquatableArray<OutputDeclaration> Outputs { get; init; }

    /// <summary>Whether a rate, a constraint or an output takes t.</summary>
    public bool DependsOnTime { get; init; }

    public bool IsDimensionful { get; init; }

    /// <summary>The dimension of the first function, as text that the runtime reads. Null leaves the default.</summary>
    public string? MassDimension { get; init; }

    /// <summary>That of ρ, likewise.</summary>
    public string? FieldDimension { get; init; }

    /// <summary>The nodes of all rates and outputs.</summary>
    public IEnumerable<Formula> Nodes() =>
        Rates.Concat(Outputs.Select(output => output.Value)).SelectMany(formula => formula.Nodes());
}

internal sealed record OutputDeclaration(string Name, Formula Value);

internal sealed record FunctionDeclaration(string Name, bool Normalized, bool Uniform)
{
    /// <summary>Whether its rate in a hand-written flow is a constraint.</summary>
    public bool Constrained { get; init; }
}

/// <summary>A parameter and its default, as decimal text.</summary>
internal sealed record ParameterDeclaration(string Name, string Value);

/// <summary>
/// The method that guesses a function. An argument is −1 for ρ, or an index into d, N and the parameters.
/// </summary>
internal sealed record GuessDeclaration(int Function, string Method, EquatableArray<int> Arguments);

/// <summary>Where the generated members go.</summary>
/// <param name="Namespace">The namespace, or empty.</param>
/// <param name="Types">
/// The headers of the enclosing types and the model's own, outermost first, such as "partial class A".
/// </param>
/// <param name="FullName">The model's name as C# code.</param>
/// <param name="HintName">The stem of the generated files' names.</param>
internal sealed record ClassShape(string Namespace, EquatableArray<string> Types, string FullName, string HintName);
