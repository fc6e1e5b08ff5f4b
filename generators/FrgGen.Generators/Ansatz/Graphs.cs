using System.Collections.Concurrent;
using FrgGen.Generators.Algebra;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Ansatz;

/// <summary>
/// Invariants as multigraphs: a vertex is a differentiated field, and an edge a contracted pair of derivatives. Up to
/// total derivatives, those with no loop are a basis.
/// </summary>
internal static class Graphs
{
    private static readonly ConcurrentDictionary<
        (FieldContent Content, Structure Structure, int Edges),
        Invariant[]
    > Known = new();

    /// <summary>The complete basis of one order, by rising numbers of fields.</summary>
    public static IEnumerable<Invariant> Basis(FieldContent content, int order) =>
        Structure
            .All(content, order)
            .SelectMany(structure => On(content, structure, order / 2))
            .Where(graph => IsolatedVertices(graph) == 0);

    /// <summary>
    /// Every loopless graph on the legs of a structure, once. Those that touch the most legs come first.
    /// </summary>
    public static Invariant[] On(FieldContent content, Structure structure, int edges) =>
        Known.GetOrAdd((content, structure, edges), _ =>
        {
            if (edges == 0)
            {
                return [structure.EmptyGraph(content)];
            }

            var grown =
                from smaller in On(content, structure, edges - 1)
                from second in Enumerable.Range(0, structure.Legs)
                from first in Enumerable.Range(0, second)
                select Canonical(smaller with { Links = smaller.Links.Append((first, second)).ToEquatable() });
            return [.. grown.Distinct().OrderBy(IsolatedVertices)];
        });

    /// <summary>
    /// The numbering of the vertices with the smallest list of links, and then of partners. It numbers the vertices as
    /// they appear along some ordering of the edges, so only those numberings are tried.
    /// </summary>
    public static Invariant Canonical(Invariant graph)
    {
        (Invariant Graph, string Key)? best = null;
        var tried = new HashSet<EquatableArray<int>>();
        void Extend(List<int> numbered, int usedLinks)
        {
            if (usedLinks == (1 << graph.Links.Count) - 1 && tried.Add(numbered.ToEquatable()))
            {
                var candidate = Renumber(graph, WithIsolated(graph, numbered));
                var key = SortKey(candidate);
                best = best is null || string.CompareOrdinal(key, best.Value.Key) < 0 ? (candidate, key) : best;
            }

            for (var link = 0; link < graph.Links.Count; link++)
            {
                if ((usedLinks & (1 << link)) == 0)
                {
                    var (first, second) = graph.Links[link];
                    Extend([.. numbered.Union([first, second])], usedLinks | (1 << link));
                    if (!numbered.Contains(first) && !numbered.Contains(second))
                    {
                        Extend([.. numbered.Union([second, first])], usedLinks | (1 << link));
                    }
                }
            }
        }

        Extend([], 0);
        return best!.Value.Graph;
    }

    private static int IsolatedVertices(Invariant graph) =>
        graph.Vertices.Count - graph.Links.SelectMany(link => new[] { link.Item1, link.Item2 }).Distinct().Count();

    /// <summary>Vertices with no edge follow: the partners of the others, then pairs, then the rest.</summary>
    private static List<int> WithIsolated(Invariant graph, List<int> numbered)
    {
        var all = Enumerable.Range(0, graph.Vertices.Count).ToList();
        IEnumerable<int> WithPartner(int vertex) =>
            graph.Vertices[vertex].HasBarePartner ? [] : [vertex, graph.Vertices[vertex].Partner];
        return [.. numbered.Union(numbered.Concat(all).SelectMany(WithPartner)).Union(all)];
    }

    private static Invariant Renumber(Invariant graph, List<int> oldNumbers)
    {
        (int, int) Link((int, int) old)
        {
            var (first, second) = (oldNumbers.IndexOf(old.Item1), oldNumbers.IndexOf(old.Item2));
            return (Math.Min(first, second), Math.Max(first, second));
        }

        var vertices = oldNumbers
            .Select(old => graph.Vertices[old])
            .Select(vertex =>
                vertex.HasBarePartner ? vertex : vertex with { Partner = oldNumbers.IndexOf(vertex.Partner) }
            );
        return graph with
        {
            Links = graph.Links.Select(Link).OrderBy(link => link).ToEquatable(),
            Vertices = vertices.ToEquatable(),
        };
    }

    private static string SortKey(Invariant graph) =>
        new([
            .. graph
                .Links.SelectMany(link => new[] { link.Item1, link.Item2 })
                .Concat(graph.Vertices.SelectMany(vertex => new[] { vertex.Partner, vertex.Kind }))
                .Select(value => (char)('A' + value)),
        ]);
}
