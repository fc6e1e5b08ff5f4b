using FrgGen.Generators.Algebra;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// Probes that between them tell all operators with two fermions apart. Each takes the trace of a vertex with one blade.
/// </summary>
internal static class FermionProbes
{
    // γₘₙ needs momenta along two axes. Zero comes first, since a leg at rest makes the shortest loops.
    private static readonly Momentum[] Momenta = [default, Momentum.Of(1), Momentum.Of(0, 1)];

    /// <summary>
    /// Those of one order, each with the number of fields of the operators that it shows with no power of ρ. The fewest
    /// fields come first.
    /// </summary>
    public static IEnumerable<(int Fields, Probe Probe)> Of(FieldContent content, FieldSpace space, int order) =>
        from legs in Enumerable.Range(0, order + 1)
        from structure in Structures(content, space, legs, order)
        from gammas in Gammas(order)
        from momenta in Choices(legs + 1)
        let fields = 2 + legs + structure.Phis
        orderby fields, legs, momenta.Sum(momentum => momentum.Length)
        select (
            fields,
            new Probe(
                [
                    new(FieldSpace.Psi, momenta[0]),
                    new(FieldSpace.PsiBar, -1 * Momentum.Sum(momenta)),
                    .. structure.Legs.Select((direction, i) => new Leg(direction, momenta[i + 1])),
                ],
                Expansion.ByTrialMomenta,
                order
            )
            {
                Projector = gammas.Concat(structure.Taus.Select(Clifford.Tau)).ToEquatable(),
            }
        );

    private static int[][] Gammas(int order) =>
        order switch
        {
            0 =>
            [
                [],
            ],
            1 =>
            [
                [Clifford.Gamma(0)],
            ],
            _ =>
            [
                [],
                [Clifford.Gamma(0), Clifford.Gamma(1)],
            ],
        };

    private static IEnumerable<Momentum[]> Choices(int count) =>
        count == 0
            ?
            [
                [],
            ]
            : Choices(count - 1).SelectMany(rest => Momenta.Select(momentum => (Momentum[])[momentum, .. rest]));

    /// <summary>
    /// The tensor structures, as the directions that read each. The first legs share a spare component with a τ each, two
    /// more may share one with each other, and the other legs and at most one more τ carry a φ.
    /// </summary>
    private static IEnumerable<(int[] Legs, int[] Taus, int Phis)> Structures(
        FieldContent content,
        FieldSpace space,
        int legs,
        int order
    )
    {
        // By the chiral symmetry an odd number of fields goes with an even number of derivatives.
        if (!content.HasVectors)
        {
            return [([.. Enumerable.Repeat(FieldSpace.Radial, legs)], [], (legs + order + 1) % 2)];
        }

        return from onTaus in Enumerable.Range(0, legs + 1)
            from pairs in Enumerable.Range(0, ((legs - onTaus) / 2) + 1)
            let bareLegs = legs - onTaus - (2 * pairs)
            let bareTaus = (onTaus + order + 1) % 2
            let bare = bareLegs + bareTaus > 1 ? space.NullVector : FieldSpace.Radial
            let shared = Enumerable.Range(0, onTaus).Select(space.SpareDirection)
            select (
                (int[])
                    [
                        .. shared,
                        .. Enumerable.Repeat(space.SpareDirection(onTaus), 2 * pairs),
                        .. Enumerable.Repeat(bare, bareLegs),
                    ],
                (int[])[.. shared, .. Enumerable.Repeat(bare, bareTaus)],
                bareLegs + bareTaus
            );
    }
}
