namespace FrgGen.Generators.Algebra;

/// <summary>
/// The span of rational rows in reduced echelon form, which remembers how each basis row is made from the rows
/// accepted.
/// </summary>
internal sealed class RowSpace(int columns)
{
    // Each row is followed by its weights over the accepted rows, of which there can be at most as many as columns.
    private readonly List<(int Pivot, Rational[] Row)> basis = [];

    /// <summary>Accepts the row if it is independent of those accepted so far.</summary>
    public bool Add(IReadOnlyList<Rational> values)
    {
        if (basis.Count == columns)
        {
            return false;
        }

        Rational[] row = [.. values, .. new Rational[columns]];
        row[columns + basis.Count] = 1;
        Reduce(row);
        var pivot = Array.FindIndex(row, 0, columns, value => !value.IsZero);
        if (pivot < 0)
        {
            return false;
        }

        var lead = row[pivot];
        row = [.. row.Select(value => value.IsZero ? value : value / lead)];
        foreach (var (_, other) in basis)
        {
            Eliminate(other, row, pivot);
        }

        basis.Add((pivot, row));
        return true;
    }

    /// <summary>What a row holds beyond those accepted so far: zero if it depends on them.</summary>
    public Rational[] Remainder(IReadOnlyList<Rational> values)
    {
        Rational[] row = [.. values];
        Reduce(row);
        return row;
    }

    /// <summary>
    /// The weights of the accepted rows that sum to 1 in this column and 0 in all others, if there are any.
    /// </summary>
    public Rational[]? Isolate(int column)
    {
        var row = basis.Find(entry => entry.Pivot == column).Row;
        return row is not null && row.Take(columns).Count(value => !value.IsZero) == 1
            ? [.. row.Skip(columns).Take(basis.Count)]
            : null;
    }

    /// <summary>
    /// A vector that every row annihilates and that is not zero in this column, which must not be isolable.
    /// </summary>
    public Rational[] NullVector(int column)
    {
        var own = basis.Find(entry => entry.Pivot == column).Row;
        var free = own is null ? column : Array.FindIndex(own, column + 1, value => !value.IsZero);
        var vector = new Rational[columns];
        vector[free] = 1;
        foreach (var (pivot, row) in basis)
        {
            vector[pivot] = -row[free];
        }

        return vector;
    }

    private static void Eliminate(Rational[] row, Rational[] other, int column)
    {
        var factor = row[column];
        for (var i = 0; i < row.Length && !factor.IsZero; i++)
        {
            if (!other[i].IsZero)
            {
                row[i] -= factor * other[i];
            }
        }
    }

    private void Reduce(Rational[] row)
    {
        foreach (var (column, other) in basis)
        {
            Eliminate(row, other, column);
        }
    }
}
