namespace FrgGen.Generators.Algebra;

/// <summary>Numbers the products of commuting symbols, so that multiplying by a symbol is an array look-up.</summary>
internal sealed class MonomialTable
{
    /// <summary>The empty product.</summary>
    public const int One = 0;

    private readonly int symbolCount;
    private readonly Dictionary<EquatableArray<int>, int> ids = [];
    private readonly List<EquatableArray<int>> factors = [];
    private readonly List<int[]?> successors = [];

    public MonomialTable(int symbolCount)
    {
        this.symbolCount = symbolCount;
        Intern([]);
    }

    /// <summary>The symbols of a monomial, ascending.</summary>
    public EquatableArray<int> this[int monomial] => factors[monomial];

    public int Times(int monomial, int symbol)
    {
        var next = successors[monomial] ??= new int[symbolCount];
        if (next[symbol] == One)
        {
            next[symbol] = Intern([.. factors[monomial], symbol]);
        }

        return next[symbol];
    }

    public int Intern(int[] symbols)
    {
        Array.Sort(symbols);
        var key = symbols.ToEquatable();
        if (!ids.TryGetValue(key, out var id))
        {
            ids[key] = id = factors.Count;
            factors.Add(key);
            successors.Add(null);
        }

        return id;
    }
}
