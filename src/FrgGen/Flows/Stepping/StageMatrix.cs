namespace FrgGen.Flows;

/// <summary>
/// J ⊗ 1 − E ⊗ S for a small matrix S of shifts. The copies of each unknown stand side by side, so that it is a
/// bordered band like J, and a complex shift needs no complex arithmetic.
/// </summary>
internal sealed class StageMatrix
{
    private readonly MovingGridSystem system;
    private readonly UnknownLayout layout;
    private readonly StoredJacobian jacobian;
    private readonly double[,] shifts;
    private readonly int copies;
    private readonly BorderedMatrix<Real64> matrix;
    private readonly Real64[] interleaved;

    public StageMatrix(MovingGridSystem system, StoredJacobian jacobian, double[,] shifts)
    {
        (this.system, layout, this.jacobian) = (system, system.Grid.Layout, jacobian);
        (this.shifts, copies) = (shifts, shifts.GetLength(0));
        matrix = new(
            system.Grid.Backend,
            copies * layout.GridSize,
            (copies * jacobian.Window) - 1,
            copies * layout.Scalars.Length,
            regularized: []
        );
        interleaved = new Real64[copies * layout.Size];
    }

    /// <summary>Factors the matrix, with the shifts divided by a step. False if it is singular.</summary>
    public bool Factor(double step)
    {
        for (var row = 0; row < layout.Size; row++)
        {
            for (var copy = 0; copy < copies; copy++)
            {
                var first = row < layout.GridSize ? system.Linearization.FirstColumn(row / layout.OnGrid.Length) : 0;
                var entries =
                    row < layout.GridSize ? GridRow(row, copy, first) : ScalarRow(row - layout.GridSize, copy);
                for (var other = 0; other < copies && system.Flows[row]; other++)
                {
                    entries[(copies * (row - first)) + other] -= layout.Scales[row] * shifts[copy, other] / step;
                }
            }
        }

        return matrix.Factor();
    }

    /// <summary>Overwrites a right-hand side for each copy with the solution.</summary>
    public void Solve(ReadOnlySpan<Real64[]> values)
    {
        var scales = layout.Scales;
        for (var copy = 0; copy < copies; copy++)
        {
            var own = values[copy];
            for (var i = 0; i < scales.Length; i++)
            {
                interleaved[(copies * i) + copy] = scales[i] * own[i];
            }
        }

        matrix.Solve(interleaved);
        for (var copy = 0; copy < copies; copy++)
        {
            var own = values[copy];
            for (var i = 0; i < scales.Length; i++)
            {
                own[i] = interleaved[(copies * i) + copy];
            }
        }
    }

    private Span<Real64> GridRow(int row, int copy, int first)
    {
        var entries = matrix.Band.Row((copies * row) + copy, copies * first, copies * jacobian.Window);
        Spread(jacobian.GridRow(row), scale: 1, entries[copy..]);
        for (var border = 0; border < copies * layout.Scalars.Length; border++)
        {
            matrix.Column(border)[(copies * row) + copy] =
                border % copies == copy ? jacobian.Columns[border / copies][row] : 0;
        }

        return entries;
    }

    private Span<Real64> ScalarRow(int scalar, int copy)
    {
        var entries = matrix.Row((copies * scalar) + copy);
        entries.Clear();
        Spread(jacobian.ScalarRows[scalar], layout.Scales[layout.GridSize + scalar], entries[copy..]);
        return entries;
    }

    private void Spread(ReadOnlySpan<Real64> source, double scale, Span<Real64> target)
    {
        for (int j = 0, column = 0; j < source.Length; j++, column += copies)
        {
            target[column] = scale * source[j];
        }
    }
}
