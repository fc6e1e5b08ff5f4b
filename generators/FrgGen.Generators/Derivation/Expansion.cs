using FrgGen.Generators.Algebra;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// How external momenta are expanded. Trial momenta share one small parameter ε, and a probe takes the coefficient of ε
/// to the order. Edge momenta have an ε for each axis, and a probe takes the coefficient of Π ε².
/// </summary>
/// <remarks>
/// The powers of the εs and of the components of q are packed into one number, so that adding multiplies. Powers of y =
/// q² and of φ are not kept: both follow from dimensional analysis at the end. Each q comes with an ε, so no power
/// exceeds the order.
/// </remarks>
internal sealed class Expansion
{
    /// <summary>The powers of q are the tag of a <see cref="LoopKey"/>.</summary>
    public const int TagBits = TrialAxes * PowerBits;

    public const int TrialAxes = 3;

    // A power may exceed the order by two before it is dropped.
    private const int PowerBits = Limits.Order + 2 < 16 ? 4 : 5;

    // Above each power of ε is a guard bit, which a subtraction clears if it would go below zero.
    private static readonly BitField[] Epsilons =
    [
        .. Enumerable.Range(0, Momentum.Axes).Select(axis => new BitField(axis * (PowerBits + 1), PowerBits)),
    ];
    private static readonly BitField EpsilonField = new(0, Momentum.Axes * (PowerBits + 1));
    private static readonly BitField TagField = EpsilonField.Next(TagBits);
    private static readonly long Guards = Epsilons.Sum(field => field.One << PowerBits);

    private Expansion(bool isByEdges) => IsByEdges = isByEdges;

    public static Expansion ByEdges { get; } = new(true);

    public static Expansion ByTrialMomenta { get; } = new(false);

    /// <summary>The bits of all powers.</summary>
    public static BitField Whole { get; } = new(0, TagField.Offset + TagField.Width);

    public bool IsByEdges { get; }

    public static int TagOf(long powers) => TagField.Read(powers);

    /// <summary>The powers of one component of q, with trial momenta.</summary>
    public static long LoopComponent(int axis) => TagField.Pack(1L << (axis * PowerBits));

    public static long EpsilonsOf(long powers) => powers & EpsilonField.Largest;

    /// <summary>Whether no power of an ε is above the wanted one.</summary>
    public static bool Fits(long powers, long wanted) => (((wanted | Guards) - EpsilonsOf(powers)) & Guards) == Guards;

    /// <summary>The powers of ε whose coefficient a probe of some order takes.</summary>
    public long Wanted(int order) =>
        IsByEdges ? Epsilons.Take(order / 2).Sum(field => field.Pack(2)) : Epsilons[0].Pack(order);

    public BitField EpsilonOf(int axis) => Epsilons[IsByEdges ? axis : 0];

    /// <summary>The bits of the εs that some legs carry.</summary>
    public long CarriedBy(IEnumerable<Leg> legs)
    {
        long bits = 0;
        foreach (var leg in legs)
        {
            for (var axis = 0; axis < Momentum.Axes; axis++)
            {
                bits |= leg.External.Component(axis) == 0 ? 0 : EpsilonOf(axis).Pack(EpsilonOf(axis).Largest);
            }
        }

        return bits;
    }

    /// <summary>The summands of the scalar product of two legs' momenta.</summary>
    public (long Powers, long Coefficient)[] Dot(Leg a, Leg b)
    {
        var sum = new SparseSum<long>();
        sum.Add(0, a.Loop * b.Loop);
        for (var axis = 0; axis < Momentum.Axes; axis++)
        {
            var (first, second, epsilon) = (
                a.External.Component(axis),
                b.External.Component(axis),
                EpsilonOf(axis).One
            );
            if (first != 0 || second != 0)
            {
                sum.Add(epsilon + LoopComponent(IsByEdges ? 0 : axis), (a.Loop * second) + (b.Loop * first));
                sum.Add(2 * epsilon, first * second);
            }
        }

        return Array.ConvertAll(sum.ToArray(), term => (term.Key, term.Coefficient));
    }

    /// <summary>
    /// ⟨q₁^2a q₂^2b …⟩ = y^(a+b+…) (2a−1)!! (2b−1)!! … / (d (d+2) …), as the number above and the count of factors
    /// below. An edge has q² at most, so there only the total power is kept.
    /// </summary>
    public (long Above, int Factors) Average(int tag)
    {
        var (above, total) = (1L, 0);
        for (var axis = 0; axis < TrialAxes; axis++)
        {
            var power = new BitField(axis * PowerBits, PowerBits).Read(tag);
            above *= IsByEdges ? 1 : Combinatorics.Pairings(power);
            total += power;
        }

        return (above, total / 2);
    }
}
