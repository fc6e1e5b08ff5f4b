using System.Runtime.CompilerServices;

namespace FrgGen.FlowEquation;

/// <summary>Decodes a <see cref="TermTable"/>. docs/developers/generator.md gives the format.</summary>
internal ref struct TableReader(ReadOnlySpan<byte> text)
{
    private readonly ReadOnlySpan<byte> text = text;
    private int at;

    public TermTable Read()
    {
        var (symbols, directions, jets) = (Next(), Next(), Next());
        var monomials = new TermTable.Monomial[Next()];
        var yPowers = new List<int>();
        for (var m = 0; m < monomials.Length; m++)
        {
            monomials[m] = new(Next(), Next(), Next());
            for (var i = 0; i < monomials[m].Integrals; i++)
            {
                yPowers.Add(Next());
            }
        }

        var coefficients = ReadCoefficients();
        var betas = new TermTable.Beta[Next()];
        for (var f = 0; f < betas.Length; f++)
        {
            betas[f] = ReadBeta(yPowers.Count);
        }

        return new TermTable(monomials, [.. yPowers], coefficients, betas)
        {
            Symbols = symbols,
            Directions = directions,
            Jets = jets,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TableCoefficients ReadCoefficients()
    {
        var lengths = new int[Next()];
        var words = new List<DoubleDouble>(4 * lengths.Length);
        for (var c = 0; c < lengths.Length; c++)
        {
            words.Add(NextLarge(signed: false));
            lengths[c] = Next();
            for (var i = 0; i < lengths[c]; i++)
            {
                words.Add(NextLarge(signed: true));
            }
        }

        return new(words, lengths, lengths.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TermTable.Beta ReadBeta(int integrals)
    {
        var products = new TermTable.Product[1 + Next()];
        for (var p = 1; p < products.Length; p++)
        {
            products[p] = new(Next(), Next());
        }

        var terms = new TermTable.Term[Next()];
        var (entries, firsts) = (new List<TermTable.Entry>(), new int[terms.Length]);
        var used = new bool[integrals];
        for (var t = 0; t < terms.Length; t++)
        {
            (terms[t], firsts[t]) = (new(Next(), Next(), Next()), entries.Count);
            for (int i = 0, integral = 0; i < terms[t].Entries; i++)
            {
                integral += Next();
                used[integral] = true;
                entries.Add(new(integral, Next()));
            }
        }

        var (sorted, theirEntries) = ByLength(terms, firsts, entries);
        return new(products, sorted, theirEntries, [.. Enumerable.Range(0, integrals).Where(i => used[i])]);
    }

    /// <summary>
    /// Terms of equal length are put together, so that the processor can predict where the sum over each one's entries ends.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (TermTable.Term[], TermTable.Entry[]) ByLength(
        TermTable.Term[] terms,
        int[] firsts,
        List<TermTable.Entry> entries
    )
    {
        var keys = new long[terms.Length];
        for (var t = 0; t < terms.Length; t++)
        {
            keys[t] = ((long)terms[t].Entries << 32) + t;
        }

        Array.Sort(keys);
        var (sorted, theirEntries) = (new TermTable.Term[terms.Length], new TermTable.Entry[entries.Count]);
        for (int t = 0, at = 0; t < terms.Length; at += sorted[t++].Entries)
        {
            sorted[t] = terms[(int)keys[t]];
            entries.CopyTo(firsts[(int)keys[t]], theirEntries, at, sorted[t].Entries);
        }

        return (sorted, theirEntries);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Next()
    {
        var value = 0;
        for (var more = true; more; )
        {
            more = Digit(out var digit);
            value = checked((32 * value) + digit);
        }

        return value;
    }

    /// <summary>The last bit of a signed number is its sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private DoubleDouble NextLarge(bool signed)
    {
        DoubleDouble value = 0;
        while (true)
        {
            var more = Digit(out var digit);
            var (radix, added) = signed && !more ? (16, digit / 2) : (32, digit);
            value = value.High < 1e14 ? (radix * value.High) + added : (radix * value) + added;
            if (!more)
            {
                return signed && digit % 2 == 1 ? -value : value;
            }
        }
    }

    /// <summary>Whether more digits follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Digit(out int digit)
    {
        while (text[at] < '#')
        {
            at++;
        }

        var character = text[at++];
        digit = character - (character >= ']' ? ']' : '#');
        return character >= ']';
    }
}
