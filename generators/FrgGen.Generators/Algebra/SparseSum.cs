namespace FrgGen.Generators.Algebra;

/// <summary>
/// A sum of integer multiples of packed monomials, in the order of their first appearance. Overflow throws. The
/// derivation spends its time here, and .NET Standard's dictionary needs two look-ups for each addition.
/// </summary>
internal sealed class SparseSum
{
    private int[] slots = new int[16];
    private Term[] terms = new Term[8];
    private int shift = 60;

    /// <summary>The number of monomials met, including those that have cancelled.</summary>
    public int Count { get; private set; }

    public void Add(long key, long coefficient)
    {
        var slot = Find(key);
        if (slots[slot] != 0)
        {
            ref var term = ref terms[slots[slot] - 1];
            term = new Term(key, checked(term.Coefficient + coefficient));
            return;
        }

        terms[Count++] = new Term(key, coefficient);
        slots[slot] = Count;
        if (Count == terms.Length)
        {
            Grow();
        }
    }

    /// <summary>The terms that have not cancelled.</summary>
    public Term[] ToArray()
    {
        var result = new Term[Count];
        var kept = 0;
        for (var i = 0; i < Count; i++)
        {
            if (terms[i].Coefficient != 0)
            {
                result[kept++] = terms[i];
            }
        }

        Array.Resize(ref result, kept);
        return result;
    }

    /// <summary>The terms that have not cancelled, by rising key.</summary>
    public Term[] ToSortedArray()
    {
        var result = ToArray();
        Array.Sort(Array.ConvertAll(result, term => term.Key), result);
        return result;
    }

    private int Find(long key)
    {
        var slot = (int)(unchecked((ulong)(key ^ (key >> 29)) * 0x9E3779B97F4A7C15) >> shift);
        while (slots[slot] != 0 && terms[slots[slot] - 1].Key != key)
        {
            slot = (slot + 1) & (slots.Length - 1);
        }

        return slot;
    }

    private void Grow()
    {
        Array.Resize(ref terms, 2 * terms.Length);
        slots = new int[2 * terms.Length];
        shift--;
        for (var i = 0; i < Count; i++)
        {
            slots[Find(terms[i].Key)] = i + 1;
        }
    }

    internal readonly record struct Term(long Key, long Coefficient);
}
