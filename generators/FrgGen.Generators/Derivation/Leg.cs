namespace FrgGen.Generators.Derivation;

/// <summary>A leg of a vertex, with incoming momentum Loop·q + ε·External.</summary>
/// <param name="Direction">Its direction in <see cref="FieldSpace"/>.</param>
/// <param name="External">The external part of the momentum.</param>
/// <param name="Loop">The multiple of the loop momentum: 0 or ±1.</param>
internal readonly record struct Leg(int Direction, Momentum External, int Loop = 0)
{
    public bool IsFermion => Direction is FieldSpace.Psi or FieldSpace.PsiBar;
}
