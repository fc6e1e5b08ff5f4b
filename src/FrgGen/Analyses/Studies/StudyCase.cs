namespace FrgGen.Analyses;

/// <summary>What a study follows: η, or an eigenvalue by its index.</summary>
internal readonly record struct StudyQuantity(int? Eigenvalue)
{
    public static StudyQuantity Eta => default;

    /// <summary>Whether it is η, e₁ or e₂, which give the exponents.</summary>
    public bool IsLeading => Eigenvalue is null or < 2;

    public string Name => Eigenvalue is { } index ? Invariant($"e{index + 1}") : "eta";

    public string Symbol => Eigenvalue is { } index ? "e" + (char)('₁' + index) : "η";

    public static StudyQuantity[] FirstEigenvalues(int count) =>
        [.. Enumerable.Range(0, count).Select(index => new StudyQuantity(index))];
}

/// <summary>One solve of a study.</summary>
/// <param name="Numerics">Its settings.</param>
/// <param name="Precision">Its number type.</param>
/// <param name="Solution">Its result, or null if it failed.</param>
/// <param name="Failure">Why it failed.</param>
internal sealed record StudyCase(
    Numerics Numerics,
    Precision Precision,
    GridSolution? Solution = null,
    string? Failure = null
)
{
    /// <summary>The case that errors are measured against; null in a reference itself.</summary>
    public StudyCase? Reference { get; init; }

    /// <summary>The paper's Δ_I, in the study of the integration.</summary>
    public double? IntegralError { get; init; }

    /// <summary>An eigenvalue is the one nearest to the reference's of that index.</summary>
    public ComplexDoubleDouble? Value(StudyQuantity quantity)
    {
        if (Solution is null)
        {
            return null;
        }

        if (quantity.Eigenvalue is not { } index)
        {
            return new ComplexDoubleDouble(Solution.Eta, 0);
        }

        if (Reference is null)
        {
            return Solution.Modes.ElementAtOrDefault(index)?.Value;
        }

        return Reference.Value(quantity) is { } target ? new Perturbation(target).NearestIn(Solution.Modes) : null;
    }

    public double? Error(StudyQuantity quantity) =>
        Value(quantity) is { } value && Reference?.Value(quantity) is { } target ? value.DistanceTo(target) : null;
}
