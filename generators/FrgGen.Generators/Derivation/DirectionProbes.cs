using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// The probes of a declared symmetry, in the order in which flows are read from them. docs/background/projection.md
/// states that order. It depends only on the kinds of the modes, and so not on the names, the order or a rotation of
/// the fields.
/// </summary>
internal sealed class DirectionProbes
{
    private readonly FieldSpace space;
    private readonly List<int> resting;

    // The place of each direction's kind. The radial one has none.
    private readonly Dictionary<int, int> places;

    public DirectionProbes(Truncation truncation, FieldSpace space)
    {
        var massive = AnisotropyCheck.Massive(truncation, space);
        (this.space, resting) = (space, [FieldSpace.Radial, .. massive]);

        // Goldstone modes come first, and then the more numerous kind. There are about N spare components.
        places = space
            .Representatives.Skip(1)
            .GroupBy(mode => (massive.Contains(mode), !space.IsSpare(mode), -space.Directions[mode].Multiplicity))
            .OrderBy(kind => kind.Key)
            .SelectMany((kind, place) => kind.Select(mode => (Mode: mode, Place: place)))
            .ToDictionary(entry => entry.Mode, entry => entry.Place);
    }

    /// <summary>
    /// The vertices with so many legs, in groups that differ in the kinds of their legs. Each probe comes with its
    /// share in the squared norm of its group's tensor.
    /// </summary>
    public IEnumerable<IEnumerable<(Probe Probe, Rational Share)>> Of(int order, int legs) =>
        from moving in Multisets([.. space.Representatives], order)
        from others in Multisets(resting, legs - order)
        let probe = Probe.Along(moving, others)
        where space.Couples(probe.Legs)
        group (probe, Share(moving) * Share(others)) by Precedence(moving, others) into alike
        orderby alike.Key
        select alike.AsEnumerable();

    private static IEnumerable<int[]> Multisets(List<int> items, int count) =>
        count == 0
            ?
            [
                [],
            ]
            : items.SelectMany(
                (item, i) =>
                    Multisets(items.GetRange(i, items.Count - i), count - 1).Select(rest => (int[])[item, .. rest])
            );

    /// <summary>The fewest legs that are not radial, first of those at rest, and then the earliest kinds.</summary>
    private (int, int, long, long) Precedence(int[] moving, int[] others) =>
        (others.Count(places.ContainsKey), moving.Count(places.ContainsKey), Kinds(moving), Kinds(others));

    private long Kinds(int[] legs) =>
        legs.Where(places.ContainsKey)
            .Select(leg => places[leg])
            .OrderByDescending(place => place)
            .Aggregate(0L, (digits, place) => (digits << FieldSpace.DirectionBits) + place);

    /// <summary>The orders in which the legs can stand, over their squared lengths.</summary>
    private Rational Share(int[] legs) =>
        legs.GroupBy(leg => leg)
            .Aggregate((Rational)Combinatorics.Falling(legs.Length, legs.Length), (share, same) =>
                share
                / Combinatorics.Falling(same.Count(), same.Count())
                / ((Rational)space.Dot(same.Key, same.Key)).Pow(same.Count())
            );
}
