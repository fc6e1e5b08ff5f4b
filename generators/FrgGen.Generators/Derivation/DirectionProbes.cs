using FrgGen.Generators.Ansatz;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// The probes of a declared symmetry: those with the fewest legs first, and then those with the fewest that are not
/// radial.
/// </summary>
internal sealed class DirectionProbes(Truncation truncation, FieldSpace space)
{
    private readonly List<int> resting = [FieldSpace.Radial, .. AnisotropyCheck.Massive(truncation, space)];

    public IEnumerable<Probe> Of(int order, int legs) =>
        from moving in Multisets([.. space.Representatives], order)
        from others in Multisets(resting, legs - order)
        let probe = Probe.Along(moving, others)
        where space.Couples(probe.Legs)
        orderby probe.Legs.Count(leg => leg.Direction != FieldSpace.Radial)
        select probe;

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
}
