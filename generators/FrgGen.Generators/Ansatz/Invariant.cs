using FrgGen.Generators.Algebra;
using FrgGen.Generators.Terms;

namespace FrgGen.Generators.Ansatz;

/// <summary>A scalar made of differentiated fields, as a graph in canonical order, times a power of φ² = 2ρ.</summary>
/// <param name="Links">For each contracted pair of derivatives, the two fields that they act on.</param>
/// <param name="Partners">
/// For each differentiated field, the one that its component is summed with: <see cref="Bare"/> for an undifferentiated
/// φ, and itself where the field has no components.
/// </param>
/// <param name="PhiSquared">The power of φ², which may be negative.</param>
internal sealed record Invariant(EquatableArray<(int, int)> Links, EquatableArray<int> Partners, int PhiSquared)
{
    public const int Bare = -1;

    private const string ComponentLetters = "abcefghi";
    private const string DerivativeLetters = "mnrs";

    public static Invariant One { get; } = new(default, default, 0);

    public int Order => 2 * Links.Count;

    /// <summary>
    /// The fields that are summed with an undifferentiated φ. A single-component field has one such φ if their number
    /// is odd.
    /// </summary>
    public int[] BareSlots =>
        Partners.Count % 2 == 1 && Partners[0] == 0
            ? [0]
            : [.. Enumerable.Range(0, Partners.Count).Where(i => Partners[i] == Bare)];

    public int Fields => Partners.Count + BareSlots.Length + (2 * PhiSquared);

    /// <summary>Writes the fields and the power of ρ of a product as a number times an invariant.</summary>
    public static (Rational Factor, Invariant Invariant) From(Product product)
    {
        var fields = product.Fields.Where(field => field.Derivatives.Count > 0).ToList();
        var links = fields
            .SelectMany((field, i) => field.Derivatives.Select(index => (index.Name, Field: i)))
            .GroupBy(use => use.Name, use => use.Field)
            .Select(ends => (ends.First(), ends.Last()));
        var partners = fields.Select((field, i) => field.Component is { } own
                        ? fields.FindIndex(other => !ReferenceEquals(other, field) && other.Component?.Name == own.Name)
                        : i);
        var graph = Graphs.Canonical(new Invariant(links.ToEquatable(), partners.ToEquatable(), 0));
        var spare = product.Fields.Count - fields.Count - graph.BareSlots.Length;
        return (((Rational)2).Pow(-product.RhoPower), graph with { PhiSquared = product.RhoPower + (spare / 2) });
    }

    /// <summary>The invariant in the term language, without its power of φ².</summary>
    public override string ToString()
    {
        string Component(int i) =>
            Partners[i] == i ? "phi" : "phi_" + ComponentLetters[Partners[i] == Bare ? i : Math.Min(i, Partners[i])];
        string Derivatives(int i) =>
            string.Concat(Links.SelectMany((link, l) => new[] { link.Item1, link.Item2 }.Where(end => end == i).Select(_ => $"d_{DerivativeLetters[l]} ")));
        return string.Join(" * ", BareSlots.Select(Component).Concat(Enumerable.Range(0, Partners.Count).Select(i => Derivatives(i) + Component(i))));
    }
}
