namespace FrgGen.Kernels;

/// <summary>One channel of an ansatz's propagator: some directions in field space that propagate alike.</summary>
/// <param name="count">The number of directions, less the part that grows with N.</param>
/// <param name="countPerN">That part, divided by N.</param>
/// <param name="terms">The summands of the inverse propagator, without the regulator.</param>
public sealed class PropagatorDefinition(int count, int countPerN, IReadOnlyList<PropagatorTerm> terms)
{
    /// <summary>The number of directions, less the part that grows with N.</summary>
    public int Count { get; } = count;

    /// <summary>That part, divided by N.</summary>
    public int CountPerN { get; } = countPerN;

    /// <summary>The summands of the inverse propagator, without the regulator.</summary>
    public IReadOnlyList<PropagatorTerm> Terms { get; } = terms;
}

/// <summary>A number, times powers of ρ and y, times a derivative of one function.</summary>
public readonly struct PropagatorTerm
{
    /// <summary>The number.</summary>
    public double Factor { get; init; }

    /// <summary>The power of ρ.</summary>
    public int RhoPower { get; init; }

    /// <summary>The power of y.</summary>
    public int YPower { get; init; }

    /// <summary>The function's index, or null in a term that does not flow.</summary>
    public int? Function { get; init; }

    /// <summary>The order of its derivative by ρ.</summary>
    public int Derivative { get; init; }
}
