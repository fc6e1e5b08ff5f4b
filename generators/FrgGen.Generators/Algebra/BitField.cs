namespace FrgGen.Generators.Algebra;

/// <summary>Some bits of a packed key, which hold a whole number that is not negative.</summary>
/// <param name="Offset">The lowest of the bits.</param>
/// <param name="Width">Their number.</param>
internal readonly record struct BitField(int Offset, int Width)
{
    private const int KeyBits = 63;

    public long Largest => (1L << Width) - 1;

    /// <summary>The key that holds 1 here.</summary>
    public long One => 1L << Offset;

    /// <summary>The field of so many bits just above this one.</summary>
    public BitField Next(int width) =>
        Offset + Width + width <= KeyBits
            ? new(Offset + Width, width)
            : throw new OverflowException("A key has too many bits.");

    /// <summary>A value that does not fit throws, and so never spills into the next field.</summary>
    public long Pack(long value) =>
        value >> Width == 0 ? value << Offset : throw new OverflowException("A number does not fit into its key.");

    public int Read(long key) => (int)((key >> Offset) & Largest);
}
