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
        var entries = new List<TermTable.Entry>();
        var used = new bool[integrals];
        for (var t = 0; t < terms.Length; t++)
        {
            terms[t] = new(Next(), Next(), Next());
            for (int i = 0, integral = 0; i < terms[t].Entries; i++)
            {
                integral += Next();
                used[integral] = true;
                entries.Add(new(integral, Next()));
            }
        }

        return new(products, terms, [.. entries], [.. Enumerable.Range(0, integrals).Where(i => used[i])]);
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
