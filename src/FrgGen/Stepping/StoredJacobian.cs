using FrgGen.Arithmetic;
using FrgGen.Equations;

namespace FrgGen.Stepping;

/// <summary>
/// The Jacobian of a <see cref="MovingSystem"/> at one state, kept so that it can be factored with many shifts.
/// </summary>
internal sealed class StoredJacobian
{
    private readonly MovingSystem system;
    private readonly UnknownLayout layout;

    // A row of the grid is its window, and then its entries for the scalars.
    private readonly Real64[] gridRows;
    private readonly Real64[][] scalarRows;
    private readonly Real64[] dense;

    public StoredJacobian(MovingSystem system)
    {
        (this.system, layout) = (system, system.Grid.Layout);
        Window = system.Grid.Derivatives.Width * layout.OnGrid.Length;
        gridRows = new Real64[layout.GridSize * (Window + layout.Scalars.Length)];
        scalarRows = Array.ConvertAll(layout.Scalars, _ => new Real64[layout.Size]);
        dense = new Real64[layout.Size];
    }

    public int Window { get; }

    public int FirstColumn(int row) => system.Grid.Derivatives.First(row / layout.OnGrid.Length) * layout.OnGrid.Length;

    public Span<Real64> GridRow(int row) =>
        gridRows.AsSpan(row * (Window + layout.Scalars.Length), Window + layout.Scalars.Length);

    public Span<Real64> ScalarRow(int scalar) => scalarRows[scalar];

    /// <summary>Takes the Jacobian of the system's last evaluation, which had partial derivatives.</summary>
    public void Update()
    {
        for (var row = 0; row < layout.GridSize; row++)
        {
            var window = dense.AsSpan(FirstColumn(row), Window);
            var border = dense.AsSpan(layout.GridSize);
            AddGridRow(row);
            window.CopyTo(GridRow(row));
            border.CopyTo(GridRow(row)[Window..]);
            window.Clear();
            border.Clear();
        }

        foreach (var (scalar, function) in layout.Scalars.Index())
        {
            Array.Clear(scalarRows[scalar]);
            if (system.IsFrozen(function))
            {
                scalarRows[scalar][layout.GridSize + scalar] = 1;
            }
            else
            {
                system.AddScalarEquation(function, scalarRows[scalar]);
            }
        }
    }

    private void AddGridRow(int row)
    {
        var function = layout.FunctionOf(row);
        if (system.IsFrozen(function))
        {
            dense[row] = 1;
        }
        else if (!system.Flows[row] && system.Grid.Conditions.Find(other => other.Index == row) is { } condition)
        {
            foreach (var (unknown, weight) in condition.Terms)
            {
                dense[unknown] = weight;
            }
        }
        else
        {
            system.Linearization.AddRate(row / layout.OnGrid.Length, function, 1, dense);
        }
    }
}
