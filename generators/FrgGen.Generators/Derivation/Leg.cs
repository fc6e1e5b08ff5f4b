namespace FrgGen.Generators.Derivation;

/// <summary>A vector of small integers, which is multiplied by the expansion parameter ε.</summary>
internal readonly record struct Momentum(int X, int Y, int Z)
{
    public int Length => Math.Abs(X) + Math.Abs(Y) + Math.Abs(Z);

    public int Dimension =>
        Z != 0 ? 3
        : Y != 0 ? 2
        : X != 0 ? 1
        : 0;

    public static Momentum operator +(Momentum a, Momentum b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Momentum operator *(int factor, Momentum a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    public static Momentum Sum(IEnumerable<Momentum> momenta) => momenta.Aggregate(default(Momentum), (a, b) => a + b);

    public int Dot(Momentum other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);
}

/// <summary>A leg of a vertex, with incoming momentum Loop·q + ε·External.</summary>
/// <param name="Component"><see cref="Radial"/>, or the number of a transverse direction.</param>
/// <param name="External">The external part of the momentum.</param>
/// <param name="Loop">The multiple of the loop momentum: 0 or ±1.</param>
internal readonly record struct Leg(int Component, Momentum External, int Loop = 0)
{
    public const int Radial = 0;

    /// <summary>The radial direction, two transverse ones for external legs, and one more for the loop.</summary>
    public const int Components = 4;

    /// <summary>The summands of the scalar product with another leg's momentum.</summary>
    public (int Powers, long Coefficient)[] Dot(Leg other)
    {
        var mixed = (Loop * other.External) + (other.Loop * External);
        (int Powers, long Coefficient)[] summands =
        [
            (0, Loop * other.Loop),
            (MomentumPowers.Epsilon + MomentumPowers.Q1, mixed.X),
            (MomentumPowers.Epsilon + MomentumPowers.Q2, mixed.Y),
            (MomentumPowers.Epsilon + MomentumPowers.Q3, mixed.Z),
            (2 * MomentumPowers.Epsilon, External.Dot(other.External)),
        ];
        return Array.FindAll(summands, summand => summand.Coefficient != 0);
    }
}
