using FrgGen.Generators.Algebra;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// Packs a monomial of the loop: a product of jets, a product of propagators, and a tag. Before the angular average the
/// tag holds the powers of q; afterwards it is the index of a <see cref="Coefficient"/>'s numerator. The highest bits
/// hold the number of derivatives in the jets' operators, so that in a sorted sum those that strict products drop come
/// last.
/// </summary>
internal static class LoopKey
{
    private static readonly BitField TagField = new(0, Expansion.TagBits);
    private static readonly BitField PropagatorsField = TagField.Next(21);
    private static readonly BitField JetsField = PropagatorsField.Next(23);
    private static readonly BitField OrderField = JetsField.Next(7);

    public static long Pack(int order, int jets, int propagators, int tag) =>
        OrderField.Pack(order) | JetsField.Pack(jets) | PropagatorsField.Pack(propagators) | TagField.Pack(tag);

    public static int Order(long key) => OrderField.Read(key);

    public static int Jets(long key) => JetsField.Read(key);

    public static int Propagators(long key) => PropagatorsField.Read(key);

    public static int Tag(long key) => TagField.Read(key);

    public static long WithTag(long key, int tag) => key - Tag(key) + TagField.Pack(tag);

    public static long WithPropagators(long key, int propagators) =>
        key - PropagatorsField.Pack(Propagators(key)) + PropagatorsField.Pack(propagators);
}
