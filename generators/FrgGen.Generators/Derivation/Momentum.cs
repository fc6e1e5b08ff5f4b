using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// A vector of small integers, each in a byte. Every component is multiplied by an expansion parameter ε.
/// </summary>
internal readonly record struct Momentum(uint Bytes)
{
    /// <summary>An edge probe has an axis for each pair of derivatives.</summary>
    public const int Axes = Limits.Order / 2;

    public int Length => Components.Sum(Math.Abs);

    public int Dimension => Array.FindLastIndex(Components, component => component != 0) + 1;

    private int[] Components => [.. Enumerable.Range(0, Axes).Select(Component)];

    public static Momentum operator +(Momentum a, Momentum b)
    {
        uint sum = 0;
        for (var axis = 0; axis < Axes; axis++)
        {
            sum |= Along(axis, a.Component(axis) + b.Component(axis)).Bytes;
        }

        return new(sum);
    }

    public static Momentum operator *(int factor, Momentum a)
    {
        uint product = 0;
        for (var axis = 0; axis < Axes; axis++)
        {
            product |= Along(axis, factor * a.Component(axis)).Bytes;
        }

        return new(product);
    }

    /// <summary>A length or an axis that does not fit throws.</summary>
    public static Momentum Along(int axis, int length) =>
        new(checked((uint)((long)unchecked((byte)checked((sbyte)length)) << (8 * axis))));

    public static Momentum Of(params int[] components) => Sum(components.Select((length, axis) => Along(axis, length)));

    public static Momentum Sum(IEnumerable<Momentum> momenta) => momenta.Aggregate(default(Momentum), (a, b) => a + b);

    public int Component(int axis) => unchecked((sbyte)(Bytes >> (8 * axis)));

    public int Dot(Momentum other) => Components.Zip(other.Components, (a, b) => a * b).Sum();
}
