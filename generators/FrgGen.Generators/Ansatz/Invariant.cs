using FrgGen.Generators.Algebra;
using FrgGen.Generators.Declarations;
using FrgGen.Generators.Terms;

namespace FrgGen.Generators.Ansatz;

/// <summary>A differentiated field of an <see cref="Invariant"/>.</summary>
/// <param name="Kind">Which of the declared fields it is.</param>
/// <param name="Partner">
/// The differentiated field that its component is summed with: itself for a scalar, and <see cref="Invariant.Bare"/> −
/// k for an undifferentiated vector of kind k. <see cref="Invariant.Null"/> stands for the constant vector n.
/// </param>
internal readonly record struct GraphVertex(int Kind, int Partner)
{
    public bool HasBarePartner => Partner < 0;

    public bool HasNullPartner => Partner == Invariant.Null;

    public int BareKind => Invariant.Bare - Partner;
}

/// <summary>
/// A scalar made of fields, with the differentiated ones as a graph in canonical order, times a power of φ² = 2ρ.
/// </summary>
/// <param name="Links">For each contracted pair of derivatives, the two fields that they act on.</param>
/// <param name="Vertices">The differentiated fields.</param>
/// <param name="Loose">
/// The other factors: the kinds of two vectors whose components are summed, or of a scalar and <see cref="Bare"/>.
/// </param>
/// <param name="PhiSquared">The power of φ², which may be negative.</param>
internal sealed record Invariant(
    EquatableArray<(int, int)> Links,
    EquatableArray<GraphVertex> Vertices,
    EquatableArray<(int First, int Second)> Loose,
    int PhiSquared
)
{
    public const int Bare = -1;
    public const int Null = Bare - Limits.DeclaredFields;

    private const string ComponentLetters = "abcefghijkloq";
    private const string DerivativeLetters = "mnrs";

    public static Invariant One { get; } = new(default, default, default, 0);

    /// <summary>In a perturbation of rank L, the number of legs of a vertex that act on its power of n·φ.</summary>
    public int LegsOnPower { get; init; }

    /// <summary>In an operator with fermions, all of it but the power of φ².</summary>
    public Bilinear? Bilinear { get; init; }

    public int Order => Bilinear?.Order ?? 2 * Links.Count;

    /// <summary>The fields, but for those that are contracted with n.</summary>
    public int Fields =>
        Vertices.Where(vertex => !vertex.HasNullPartner).Sum(vertex => vertex.HasBarePartner ? 2 : 1)
        + Loose.Sum(factor => factor.Second == Bare ? 1 : 2)
        + (2 * PhiSquared)
        + (Bilinear?.Fields ?? 0);

    /// <summary>Writes the fields and the power of ρ of a product as a number times an invariant.</summary>
    public static (Rational Factor, Invariant Invariant) From(Product product, FieldContent content)
    {
        if (product.HasSpinors && Bilinear.From(product) is var (bilinear, phiSquared))
        {
            return (
                ((Rational)2).Pow(-product.RhoPower),
                One with
                {
                    Bilinear = bilinear,
                    PhiSquared = product.RhoPower + phiSquared,
                }
            );
        }

        var differentiated = product.Fields.Where(field => field.Derivatives.Count > 0).ToList();
        var bare = product.Fields.Where(field => field.Derivatives.Count == 0).ToList();
        var links = differentiated
            .SelectMany((field, i) => field.Derivatives.Select(index => (index.Name, Field: i)))
            .GroupBy(use => use.Name, use => use.Field)
            .Select(ends => (ends.First(), ends.Last()));

        int PartnerOf(Field field, int i) =>
            field.Component is not { Name: var name } ? i
            : bare.Find(other => other.Component?.Name == name) is { } partner ? Bare - partner.Kind
            : Enumerable
                .Range(0, differentiated.Count)
                .First(other => other != i && differentiated[other].Component?.Name == name);

        var pairs = bare.Where(field => field.Component is not null)
            .GroupBy(field => field.Component!.Value.Name, field => field.Kind)
            .Where(ends => ends.Count() == 2);
        List<(int, int)> loose =
        [
            .. bare.Where(field => field.Component is null).Select(field => (field.Kind, Bare)),
            .. pairs.Select(ends => (ends.Min(), ends.Max())),
        ];
        loose.Sort();

        // The square of a single field is φ².
        var squares =
            content.Fields.Count > 1 ? 0
            : content.HasVectors ? loose.Count
            : loose.Count / 2;
        var vertices = differentiated.Select((field, i) => new GraphVertex(field.Kind, PartnerOf(field, i)));
        var invariant = new Invariant(
            links.ToEquatable(),
            vertices.ToEquatable(),
            loose.Skip(content.HasVectors ? squares : 2 * squares).ToEquatable(),
            product.RhoPower + squares
        );
        return (((Rational)2).Pow(-product.RhoPower), Graphs.Canonical(invariant));
    }

    /// <summary>The invariant in the term language, without its power of φ².</summary>
    public string Text(FieldContent content)
    {
        string Name(int kind, int index) =>
            (kind == Bare - Null ? "n" : content.Fields[kind].Name)
            + (
                kind == Bare - Null || content.Fields[kind].IsVector
                    ? "_" + ComponentLetters[index % ComponentLetters.Length]
                    : ""
            );
        string Derivatives(int i) =>
            string.Concat(
                Links.SelectMany(
                    (link, l) =>
                        new[] { link.Item1, link.Item2 }
                            .Where(end => end == i)
                            .Select(_ => $"d_{DerivativeLetters[l]} ")
                )
            );

        var loose = Loose.SelectMany(
            (factor, i) =>
                new[] { factor.First, factor.Second }
                    .Where(kind => kind != Bare)
                    .Select(kind => Name(kind, Vertices.Count + i))
        );
        var partners = Vertices.SelectMany(
            (vertex, i) => vertex.HasBarePartner ? [Name(vertex.BareKind, i)] : Array.Empty<string>()
        );
        var differentiated = Vertices.Select(
            (vertex, i) => Derivatives(i) + Name(vertex.Kind, vertex.HasBarePartner ? i : Math.Min(i, vertex.Partner))
        );
        return Bilinear?.Text() ?? string.Join(" * ", loose.Concat(partners).Concat(differentiated));
    }
}
