using FrgGen.Generators.Algebra;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// Packs a monomial of the loop: a product of jets, a product of propagators, and a tag. Before the angular average the
/// tag holds <see cref="MomentumPowers"/> without ε; afterwards it is the index of a <see cref="Coefficient"/>'s
/// numerator.
/// </summary>
internal static class LoopKey
{
    private static readonly BitField TagField = new(0, MomentumPowers.EpsilonField.Offset);
    private static readonly BitField PropagatorsField = TagField.Next(24);
    private static readonly BitField JetsField = PropagatorsField.Next(26);

    public static long Pack(int jets, int propagators, int tag) =>
        JetsField.Pack(jets) | PropagatorsField.Pack(propagators) | TagField.Pack(tag);

    public static int Jets(long key) => JetsField.Read(key);

    public static int Propagators(long key) => PropagatorsField.Read(key);

    public static int Tag(long key) => TagField.Read(key);

    public static long WithTag(long key, int tag) => Pack(Jets(key), Propagators(key), tag);
}
