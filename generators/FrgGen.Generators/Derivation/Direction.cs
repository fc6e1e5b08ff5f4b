using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Derivation;

/// <summary>A vector in field space, in whole numbers.</summary>
/// <param name="Coordinates">The entries that are not zero. A scalar field has the one component 0.</param>
/// <param name="Channel">For a direction of the basis, its propagator.</param>
internal sealed record Direction(
    IReadOnlyList<(int Kind, int Component, long Value)> Coordinates,
    Channel Channel = Channel.Radial
)
{
    /// <summary>For a direction of the basis, how many are of its kind, in the core or in one spare component.</summary>
    public int Multiplicity { get; init; } = 1;

    public static Direction Sum(IEnumerable<(long Factor, Direction Direction)> multiples) =>
        new([
            .. from multiple in multiples
            from entry in multiple.Direction.Coordinates
            group checked(multiple.Factor * entry.Value) by (entry.Kind, entry.Component) into same
            where same.Sum() != 0
            select (same.Key.Kind, same.Key.Component, same.Sum()),
        ]);

    /// <summary>The same mixture of vectors, in another of their components.</summary>
    public Direction InComponent(int component) =>
        this with
        {
            Coordinates = [.. Coordinates.Select(entry => (entry.Kind, component, entry.Value))],
        };

    /// <summary>In the term language, with a for the components that the background does not use.</summary>
    public string Text(FieldContent content, int usedComponents)
    {
        string Name(int kind, int component) =>
            content.Fields[kind].Name
            + (
                !content.Fields[kind].IsVector ? ""
                : component < usedComponents ? $"_{component + 1}"
                : "_a"
            );
        var summands = Coordinates.Select(entry =>
            $"{(entry.Value < 0 ? "-" : "+")} "
            + $"{(Math.Abs(entry.Value) == 1 ? "" : Math.Abs(entry.Value) + " ")}{Name(entry.Kind, entry.Component)}"
        );
        return string.Join(" ", summands).TrimStart('+', ' ');
    }
}
