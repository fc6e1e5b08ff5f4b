using System.Collections;

namespace FrgGen.Generators.Algebra;

/// <summary>An immutable list that is compared by content, as dictionary keys and the incremental cache need.</summary>
internal readonly struct EquatableArray<T>(IEnumerable<T> items) : IReadOnlyList<T>, IEquatable<EquatableArray<T>>
{
    private readonly T[]? items = items.ToArray();

    public int Count => Items.Length;

    private T[] Items => items ?? [];

    public T this[int index] => Items[index];

    public bool Equals(EquatableArray<T> other) => Items.SequenceEqual(other.Items);

    public override bool Equals(object? obj) => obj is EquatableArray<T> other && Equals(other);

    public override int GetHashCode()
    {
        var hash = 17;
        foreach (var item in Items)
        {
            hash = unchecked((hash * -1521134295) + EqualityComparer<T>.Default.GetHashCode(item));
        }

        return hash;
    }

    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)Items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

internal static class EquatableArray
{
    /// <summary>Orders products of symbols: the shorter first, and then as in a dictionary.</summary>
    public static IComparer<EquatableArray<int>> Order { get; } =
        Comparer<EquatableArray<int>>.Create(
            (a, b) =>
            {
                var comparison = a.Count.CompareTo(b.Count);
                for (var i = 0; comparison == 0 && i < a.Count; i++)
                {
                    comparison = a[i].CompareTo(b[i]);
                }

                return comparison;
            }
        );

    public static EquatableArray<T> ToEquatable<T>(this IEnumerable<T> items) => new(items);
}
