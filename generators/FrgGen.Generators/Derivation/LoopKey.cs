namespace FrgGen.Generators.Derivation;

/// <summary>
/// Packs a monomial of the loop: a product of jets, a product of propagators, and a tag. Before the angular average the tag holds
/// <see cref="MomentumPowers"/> without ε; afterwards it is the index of a <see cref="Coefficient"/>'s numerator.
/// </summary>
internal static class LoopKey
{
    public static long Pack(int jets, int propagators, int tag) => ((long)jets << 34) | ((long)propagators << 10) | (long)tag;

    public static int Jets(long key) => (int)(key >> 34);

    public static int Propagators(long key) => (int)(key >> 10) & 0xFFFFFF;

    public static int Tag(long key) => (int)key & 0x3FF;
}
