using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// The directions that a leg can have: the background's, some transverse ones, and the null vector n = e_radial + e₁, for which e₁ has
/// the norm −1. Since n·φ = φ and n·n = 0, legs along n read the structure in which each carries a φ and none a δ.
/// </summary>
internal sealed class FieldSpace(bool hasComponents)
{
    public const int Radial = 0;

    /// <summary>The bits of a direction in a key.</summary>
    public const int DirectionBits = 6;

    private const int Negative = 1;
    private const int FirstTransverse = 2;

    // Each pair of external legs has a transverse direction, and the last one stands for all that no leg carries.
    private const int Rest = FirstTransverse + (Limits.ONOrder / 2);
    private const int Null = Rest + 1;

    /// <summary>The orthogonal directions, along which the loop runs, are the first so many.</summary>
    public int BasisSize => hasComponents ? Rest + 1 : 1;

    public int Size => hasComponents ? Null + 1 : 1;

    public int Transverse => Rest;

    public static Channel ChannelOf(int direction) => direction == Radial ? Channel.Radial : Channel.Transverse;

    public static long Dot(int a, int b) =>
        a == Null ? Dot(Radial, b) + Dot(Negative, b)
        : b == Null ? Dot(b, a)
        : a != b ? 0
        : a == Negative ? -1 : 1;

    /// <summary>Whether a vertex can join these legs: a transverse direction comes in pairs.</summary>
    public static bool Couples(IEnumerable<Leg> legs) =>
        legs.Where(leg => IsInterchangeable(leg.Direction)).Aggregate(0, (odd, leg) => odd ^ (1 << leg.Direction)) == 0;

    public static bool IsInterchangeable(int direction) => direction is >= FirstTransverse and <= Rest;

    /// <summary>Numbers the transverse directions as they appear, which changes no loop.</summary>
    public static void Rename(int[] directions)
    {
        var (names, next) = (new int[Rest + 1], FirstTransverse);
        for (var i = 0; i < directions.Length; i++)
        {
            if (IsInterchangeable(directions[i]))
            {
                names[directions[i]] = names[directions[i]] == 0 ? next++ : names[directions[i]];
                directions[i] = names[directions[i]];
            }
        }
    }

    /// <summary>The directions of legs that read the structure with these partners: a transverse one for each pair, and n for each φ.</summary>
    public int[] DirectionsFor(IReadOnlyList<int> partners)
    {
        var bare = partners.Count(partner => partner == Invariant.Bare) > 1 ? Null : Radial;
        int[] pairs = [.. Enumerable.Range(0, partners.Count).Where(leg => partners[leg] > leg)];
        int Direction(int partner, int leg) => partner == Invariant.Bare ? bare : FirstTransverse + Array.IndexOf(pairs, Math.Min(leg, partner));
        return [.. partners.Select((partner, leg) => hasComponents ? Direction(partner, leg) : Radial)];
    }

    /// <summary>The directions in a trace with some external legs. Each counts Count + CountPerN × N times.</summary>
    public IEnumerable<(int Direction, int Count, int CountPerN)> Trace(IEnumerable<Leg> legs)
    {
        int[] carried = [.. legs.Select(leg => leg.Direction == Null ? Negative : leg.Direction).Prepend(Radial).Distinct()];
        var own = carried.Select(direction => (direction, 1, 0));
        return hasComponents ? own.Append((Rest, -carried.Length, 1)) : own;
    }
}
