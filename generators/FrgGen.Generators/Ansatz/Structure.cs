using FrgGen.Generators.Algebra;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Ansatz;

/// <summary>
/// A tensor structure of the vertex with so many legs: the last few carry a φ each, and the others are paired by δs.
/// </summary>
internal readonly record struct Structure(int Legs, int Phis)
{
    /// <summary>The number of fields of an operator that shows up in this structure with no power of ρ.</summary>
    public int Fields => Legs + Phis;

    public static IEnumerable<Structure> All(FieldContent content, int order) =>
        from legs in Enumerable.Range(1, Math.Max(order, 1))
        where legs > 1 || order == 0
        from phis in Enumerable.Range(0, legs + 1)
        where (legs - phis) % 2 == 0 && (content.HasVectors || phis < 2)
        orderby legs + phis, legs
        select new Structure(legs, phis);

    /// <summary>The legs as the vertices of a graph with no edge yet.</summary>
    public Invariant EmptyGraph(FieldContent content)
    {
        var paired = Legs - Phis;
        var vertices = Enumerable
            .Range(0, Legs)
            .Select(leg => new GraphVertex(
                0,
                !content.HasVectors ? leg
                    : leg < paired ? leg ^ 1
                    : Invariant.Bare
            ));
        return new(
            default,
            vertices.ToEquatable(),
            Enumerable.Repeat((0, Invariant.Bare), content.HasVectors ? 0 : Phis).ToEquatable(),
            0
        );
    }
}
