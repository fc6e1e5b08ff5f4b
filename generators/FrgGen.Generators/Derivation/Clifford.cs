namespace FrgGen.Generators.Derivation;

/// <summary>A whole number times a blade, with the powers of an <see cref="Expansion"/>.</summary>
internal readonly record struct BladeTerm(long Blade, long Powers, long Coefficient);

/// <summary>
/// The matrices along a fermion line. A blade is an antisymmetrized product of generators, with one bit for each, and
/// only the empty blade has a trace.
/// </summary>
/// <remarks>
/// The generators of space are Γ = iγ along the loop momentum and along each axis of the external momenta. With them a
/// derivative γ·∂ is Γ·p, and no i is left anywhere. Those of O(N) are τ along each direction of the fields. They commute
/// with the Γ. Neither set need be orthogonal.
/// </remarks>
internal static class Clifford
{
    public const long Unit = 0;

    /// <summary>Γ·q.</summary>
    public const int LoopMomentum = 0;

    private const int FirstTau = 1 + Expansion.TrialAxes;

    public static int Gamma(int axis) => 1 + axis;

    public static int Tau(int direction) => FirstTau + direction;

    /// <summary>Γ·p for the momentum of a leg, as generators with their powers of ε and their factors.</summary>
    public static IEnumerable<(int Generator, long Powers, long Coefficient)> Slashed(Leg leg) =>
        Enumerable
            .Range(0, Expansion.TrialAxes)
            .Select(axis =>
                (Gamma(axis), Expansion.ByTrialMomenta.EpsilonOf(axis).One, (long)leg.External.Component(axis))
            )
            .Prepend((LoopMomentum, 0, leg.Loop))
            .Where(part => part.Item3 != 0);

    /// <summary>A product of generators, times a term to their right.</summary>
    public static IEnumerable<BladeTerm> Times(FieldSpace space, IEnumerable<int> generators, BladeTerm term) =>
        generators
            .Reverse()
            .Aggregate<int, IEnumerable<BladeTerm>>([term], (sum, generator) =>
                sum.SelectMany(right => Times(space, generator, right))
            );

    /// <summary>v B = v·B + v∧B, where v·B contracts v with each generator of B in turn.</summary>
    private static IEnumerable<BladeTerm> Times(FieldSpace space, int generator, BladeTerm term)
    {
        var (first, end) = generator < FirstTau ? (0, FirstTau) : (FirstTau, Tau(space.Directions.Count));
        var coefficient = term.Coefficient;
        for (var other = first; other < end; other++)
        {
            var bit = 1L << other;
            if ((term.Blade & bit) != 0)
            {
                if (Dot(space, generator, other) is (var powers, not 0 and var factor))
                {
                    yield return new(term.Blade - bit, term.Powers + powers, checked(coefficient * factor));
                }

                coefficient = -coefficient;
            }
            else if (other == generator)
            {
                yield return new(term.Blade + bit, term.Powers, coefficient);
            }
        }
    }

    /// <summary>Half the anticommutator. As everywhere in a loop, powers of y = q² are left out.</summary>
    private static (long Powers, long Factor) Dot(FieldSpace space, int a, int b) =>
        a >= FirstTau ? (0, space.Dot(a - FirstTau, b - FirstTau))
        : a == b ? (0, -1)
        : Math.Min(a, b) == LoopMomentum ? (Expansion.LoopComponent(Math.Max(a, b) - Gamma(0)), -1)
        : (0, 0);
}
