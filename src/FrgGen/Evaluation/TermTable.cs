using System.Runtime.CompilerServices;
using FrgGen.Arithmetic;

namespace FrgGen.Evaluation;

/// <summary>The decoded terms of a large model. docs/generator.md gives the format.</summary>
internal sealed class TermTable
{
    private static readonly ConditionalWeakTable<FlowDefinition, TermTable> Decoded = [];

    private readonly List<DoubleDouble> coefficientWords = [];
    private readonly int[] coefficientLengths;
    private object? lastCoefficients;

    private TermTable(ReadOnlySpan<byte> text)
    {
        var reader = new Reader(text);
        (Symbols, Directions, Jets) = (reader.Next(), reader.Next(), reader.Next());
        Monomials = new Monomial[reader.Next()];
        var powers = new List<int>();
        for (var m = 0; m < Monomials.Length; m++)
        {
            Monomials[m] = new Monomial(reader.Next(), reader.Next(), reader.Next());
            Depth = Math.Max(Depth, Monomials[m].Depth + 1);
            for (var i = 0; i < Monomials[m].Integrals; i++)
            {
                powers.Add(reader.Next());
            }
        }

        YPowers = [.. powers];
        HighestYPower = YPowers.Max();
        coefficientLengths = new int[reader.Next()];
        for (var c = 0; c < coefficientLengths.Length; c++)
        {
            coefficientWords.Add(reader.NextLarge(signed: false));
            coefficientLengths[c] = reader.Next();
            for (var i = 0; i < coefficientLengths[c]; i++)
            {
                coefficientWords.Add(reader.NextLarge(signed: true));
            }
        }

        Betas = new Beta[reader.Next()];
        for (var f = 0; f < Betas.Length; f++)
        {
            Betas[f] = ReadBeta(ref reader);
            MostProducts = Math.Max(MostProducts, Betas[f].Products.Length);
        }
    }

    public int Symbols { get; }

    /// <summary>The number of propagator coefficients by which the integrals are differentiated.</summary>
    public int Directions { get; }

    public int Jets { get; }

    public int Depth { get; }

    public int HighestYPower { get; }

    public int HighestRhoPower { get; private set; }

    public int MostProducts { get; }

    public Monomial[] Monomials { get; }

    /// <summary>For each integral, its power of y.</summary>
    public int[] YPowers { get; }

    public Beta[] Betas { get; }

    public static TermTable? Of(FlowDefinition model) =>
        model.Table.IsEmpty ? null : Decoded.GetValue(model, static model => new TermTable(model.Table));

    /// <summary>Each Σ numerator × (1 or N) / (d (d+2) …), over its denominator.</summary>
    public T[] Coefficients<T>(T d, T n)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        if (lastCoefficients is Evaluated<T> last && last.D == d.Widened && last.N == n.Widened)
        {
            return last.Values;
        }

        var basis = new T[coefficientLengths.Max()];
        for (var i = 0; i < basis.Length; i++)
        {
            basis[i] =
                i == 0 ? 1
                : i % 2 == 1 ? basis[i - 1] * n
                : basis[i - 2] / (d + (i - 2));
        }

        var values = new T[coefficientLengths.Length];
        for (int c = 0, at = 0; c < values.Length; at += 1 + coefficientLengths[c++])
        {
            T sum = 0;
            for (var i = 0; i < coefficientLengths[c]; i++)
            {
                sum = T.Fma(T.From(coefficientWords[at + 1 + i]), basis[i], sum);
            }

            values[c] = sum / T.From(coefficientWords[at]);
        }

        lastCoefficients = new Evaluated<T>(d.Widened, n.Widened, values);
        return values;
    }

    private Beta ReadBeta(ref Reader reader)
    {
        var products = new Product[1 + reader.Next()];
        for (var p = 1; p < products.Length; p++)
        {
            products[p] = new Product(reader.Next(), reader.Next());
        }

        var terms = new Term[reader.Next()];
        var entries = new List<Entry>();
        var used = new bool[YPowers.Length];
        for (var t = 0; t < terms.Length; t++)
        {
            terms[t] = new Term(reader.Next(), reader.Next(), reader.Next());
            HighestRhoPower = Math.Max(HighestRhoPower, terms[t].RhoPower);
            for (int i = 0, integral = 0; i < terms[t].Entries; i++)
            {
                integral += reader.Next();
                used[integral] = true;
                entries.Add(new Entry(integral, reader.Next()));
            }
        }

        return new Beta(products, terms, [.. entries], [.. Enumerable.Range(0, used.Length).Where(i => used[i])]);
    }

    /// <summary>
    /// A product of propagators: the last one at the depth above, times a symbol. So many integrals use it.
    /// </summary>
    internal readonly record struct Monomial(int Depth, int Symbol, int Integrals);

    internal readonly record struct Product(int Parent, int Jet);

    internal readonly record struct Term(int Product, int RhoPower, int Entries);

    internal readonly record struct Entry(int Integral, int Coefficient);

    internal sealed record Beta(Product[] Products, Term[] Terms, Entry[] Entries, int[] Integrals);

    private sealed record Evaluated<T>(DoubleDouble D, DoubleDouble N, T[] Values);

    private ref struct Reader(ReadOnlySpan<byte> text)
    {
        private readonly ReadOnlySpan<byte> text = text;
        private int at;

        public int Next()
        {
            var value = 0;
            for (var more = true; more; )
            {
                more = Digit(out var digit);
                value = (32 * value) + digit;
            }

            return value;
        }

        /// <summary>The last bit of a signed number is its sign.</summary>
        public DoubleDouble NextLarge(bool signed)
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
}
