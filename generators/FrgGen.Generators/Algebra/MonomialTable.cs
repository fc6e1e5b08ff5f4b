namespace FrgGen.Generators.Algebra;

/// <summary>Numbers the products of commuting symbols, so that multiplying by a symbol is an array look-up.</summary>
internal sealed class MonomialTable
{
    /// <summary>The empty product.</summary>
    public const int One = 0;

    private readonly Dictionary<EquatableArray<int>, int> ids = [];
    private readonly List<EquatableArray<int>> factors = [];

    // By symbol and then by monomial, as far as they were asked for.
    private int[]?[] successors = [];

    public MonomialTable() => Intern([]);

    /// <summary>The symbols of a monomial, ascending.</summary>
    public EquatableArray<int> this[int monomial] => factors[monomial];

    public int Times(int monomial, int symbol)
    {
        if (symbol >= successors.Length)
        {
            Array.Resize(ref successors, symbol + 1);
        }

        ref var row = ref successors[symbol];
        if (row is null || monomial >= row.Length)
        {
            Array.Resize(ref row, (2 * monomial) + 16);
        }

        if (row[monomial] == One)
        {
            row[monomial] = Intern([.. factors[monomial], symbol]);
        }

        return row[monomial];
    }

    public int Intern(int[] symbols)
    {
        Array.Sort(symbols);
        var key = symbols.ToEquatable();
        if (!ids.TryGetValue(key, out var id))
        {
            ids[key] = id = factors.Count;
            factors.Add(key);
        }

        return id;
    }
}
