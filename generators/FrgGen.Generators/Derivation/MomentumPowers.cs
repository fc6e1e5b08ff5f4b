using FrgGen.Generators.Algebra;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// Packs the powers of q₁, q₂, q₃ and ε, so that adding multiplies. Powers of y = q² and of φ are not kept: both follow
/// from dimensional analysis at the end. Each component of q comes with an ε, so no power exceeds the order of the
/// expansion.
/// </summary>
internal static class MomentumPowers
{
    public const int Q1 = 1;
    public const int Q2 = Q1 << Bits;
    public const int Q3 = Q2 << Bits;
    public const int Epsilon = Q3 << Bits;

    private const int Bits = 4;

    public static BitField EpsilonField { get; } = new(3 * Bits, Bits);

    /// <summary>The bits of all four powers.</summary>
    public static BitField Whole { get; } = new(0, 4 * Bits);

    /// <summary>Refuses an order at which a sum of powers could spill into its neighbour.</summary>
    public static void CheckOrder(int order) => EpsilonField.Pack(2 * order);

    public static int OfEpsilon(long powers) => EpsilonField.Read(powers);

    public static int WithoutEpsilon(long powers) => (int)(powers % Epsilon);

    /// <summary>The powers of q₁, q₂ and q₃.</summary>
    public static int[] OfLoopMomentum(int powers) =>
        [.. Enumerable.Range(0, 3).Select(axis => new BitField(axis * Bits, Bits).Read(powers))];
}
