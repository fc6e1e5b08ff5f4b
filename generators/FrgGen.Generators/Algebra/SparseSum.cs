namespace FrgGen.Generators.Algebra;

/// <summary>
/// A sum of integer multiples of packed monomials, in the order of their first appearance. Overflow throws. The
/// derivation spends its time here, waiting for memory, so an addition touches one place of one table.
/// </summary>
/// <typeparam name="T">The width of the <see cref="Whole"/> numbers.</typeparam>
internal sealed class SparseSum<T>
    where T : struct
{
    // Keys are not negative, and are stored inverted, so that zero marks a free slot.
    private Term[] slots = new Term[16];

    // The slots in use, in the order in which they were taken.
    private int[] taken = new int[10];
    private int shift = 60;

    /// <summary>The number of monomials met, including those that have cancelled.</summary>
    public int Count { get; private set; }

    /// <summary>Cuts sorted terms into runs that agree in one part of their key.</summary>
    public static IEnumerable<Term[]> Runs(Term[] terms, Func<long, int> part)
    {
        for (int start = 0, end = 1; start < terms.Length; end++)
        {
            if (end == terms.Length || part(terms[end].Key) != part(terms[start].Key))
            {
                yield return terms.AsSpan(start, end - start).ToArray();
                start = end;
            }
        }
    }

    public void Add(long key, T coefficient)
    {
        var slot = Find(key);
        var known = slots[slot];
        slots[slot] = new Term(~key, Whole.Plus(known.Coefficient, coefficient));
        if (known.Key != 0)
        {
            return;
        }

        taken[Count++] = slot;
        if (Count == taken.Length)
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
            var term = slots[taken[i]];
            if (!Whole.IsZero(term.Coefficient))
            {
                result[kept++] = new Term(~term.Key, term.Coefficient);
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
        while (slots[slot].Key != 0 && slots[slot].Key != ~key)
        {
            slot = (slot + 1) & (slots.Length - 1);
        }

        return slot;
    }

    private void Grow()
    {
        var old = slots;
        slots = new Term[2 * old.Length];
        Array.Resize(ref taken, 2 * taken.Length);
        shift--;
        for (var i = 0; i < Count; i++)
        {
            var term = old[taken[i]];
            taken[i] = Find(~term.Key);
            slots[taken[i]] = term;
        }
    }

    internal readonly record struct Term(long Key, T Coefficient);
}
