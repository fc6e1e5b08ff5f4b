namespace FrgGen.Generators.Algebra;

/// <summary>
/// Arranges products of symbols so that each costs one multiplication of another, adding as few extra products as it
/// easily can.
/// </summary>
internal sealed class ProductTree
{
    private readonly Dictionary<EquatableArray<int>, int> index = new() { [default] = 0 };
    private readonly List<(int Parent, int Symbol)> nodes = [(-1, -1)];

    public ProductTree(IEnumerable<EquatableArray<int>> products)
    {
        foreach (var product in products.Distinct().OrderBy(product => product.Count))
        {
            Insert(product);
        }
    }

    /// <summary>Parents come before their children, and the first node is the empty product.</summary>
    public IReadOnlyList<(int Parent, int Symbol)> Nodes => nodes;

    public int IndexOf(EquatableArray<int> product) => index[product];

    private int Insert(EquatableArray<int> product)
    {
        if (index.TryGetValue(product, out var known))
        {
            return known;
        }

        EquatableArray<int> Without(int position) => product.Where((_, i) => i != position).ToEquatable();
        var last = Enumerable
            .Range(0, product.Count)
            .Reverse()
            .Where(i => index.ContainsKey(Without(i)))
            .DefaultIfEmpty(product.Count - 1)
            .First();
        var parent = Insert(Without(last));
        nodes.Add((parent, product[last]));
        return index[product] = nodes.Count - 1;
    }
}
