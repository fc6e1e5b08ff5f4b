namespace FrgGen.Mathematics;

/// <summary>A banded matrix with a few dense rows and columns after it, solved by block elimination.</summary>
internal sealed class BorderedMatrix<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    private readonly Backend<T> backend;
    private readonly int size;
    private readonly int borders;
    private readonly int[] regularized;
    private readonly BandMatrix<T>? schur;
    private readonly T[][] columns;
    private readonly T[][] rows;
    private readonly T[] inner;
    private readonly T[] outer;

    /// <param name="backend">The vectorized operations.</param>
    /// <param name="size">The size of the banded block.</param>
    /// <param name="band">Its band.</param>
    /// <param name="borders">The number of dense rows and columns.</param>
    /// <param name="regularized">
    /// The indices at which the caller adds 1 to the band's diagonal. That keeps a nearly singular block regular,
    /// and one more border for each takes the 1 out again.
    /// </param>
    public BorderedMatrix(Backend<T> backend, int size, int band, int borders, int[] regularized)
    {
        (this.backend, this.size, this.borders, this.regularized) = (backend, size, borders, regularized);
        var count = borders + regularized.Length;
        Band = BandMatrix<T>.Create(backend, size, band);
        schur = count == 0 ? null : BandMatrix<T>.Create(backend, count, count);
        (columns, rows) = (new T[count][], new T[count][]);
        for (var i = 0; i < count; i++)
        {
            (columns[i], rows[i]) = (new T[Lanes.Padded(size)], new T[Lanes.Padded(size + count)]);
        }

        (inner, outer) = (new T[Lanes.Padded(size)], new T[count]);
    }

    public BandMatrix<T> Band { get; }

    /// <summary>The part of a dense column beside the band.</summary>
    public Span<T> Column(int border) => columns[border].AsSpan(0, size);

    /// <summary>A whole dense row.</summary>
    public Span<T> Row(int border) => rows[border].AsSpan(0, size + borders);

    public bool Factor()
    {
        for (var border = borders; border < rows.Length; border++)
        {
            var index = regularized[border - borders];
            Column(border).Clear();
            (columns[border][index], rows[border][index], rows[border][size + border]) = (-1, 1, -1);
        }

        if (!Band.Factor())
        {
            return false;
        }

        foreach (var column in columns)
        {
            Band.Solve(column);
        }

        for (var i = 0; i < rows.Length; i++)
        {
            var row = schur!.Row(i, 0, rows.Length);
            for (var j = 0; j < rows.Length; j++)
            {
                row[j] = rows[i][size + j] - backend.Dot(columns[j], rows[i]);
            }
        }

        return schur?.Factor() ?? true;
    }

    public void Solve(Span<T> values)
    {
        values[..size].CopyTo(inner);
        inner.AsSpan(size).Clear();
        Band.Solve(inner);
        for (var i = 0; i < rows.Length; i++)
        {
            outer[i] = (i < borders ? values[size + i] : 0) - backend.Dot(inner, rows[i]);
        }

        schur?.Solve(outer);
        for (var j = 0; j < columns.Length; j++)
        {
            backend.AddScaled(inner, -outer[j], columns[j]);
        }

        inner.AsSpan(0, size).CopyTo(values);
        outer.AsSpan(0, borders).CopyTo(values[size..]);
    }
}
