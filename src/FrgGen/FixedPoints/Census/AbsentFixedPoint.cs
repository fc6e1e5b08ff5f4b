namespace FrgGen;

/// <summary>Why a fixed point that is born below four dimensions is not in a list.</summary>
public enum Absence
{
    /// <summary>It meets another point at a fold, and does not exist beyond it.</summary>
    Fold,

    /// <summary>
    /// The field along the background is free there. Like the Gaussian point, such a point is never stable.
    /// </summary>
    FreeField,

    /// <summary>The search lost it, so it may exist, and may be stable.</summary>
    Lost,
}

/// <summary>The fate of a fixed point that is not in a list, or of the two that meet at a fold.</summary>
/// <param name="Fate">What became of it.</param>
/// <param name="Description">Which point it is, and what became of it where, as a sentence.</param>
public sealed record AbsentFixedPoint(Absence Fate, string Description)
{
    /// <summary>d or N, whichever changed on the way to the fold or the loss. Null if it was never followed.</summary>
    public string? Parameter { get; internal init; }

    /// <summary>The value of that parameter at the fold, or the last one reached, whose error is NaN.</summary>
    public ValueWithError? At { get; internal init; }
}
