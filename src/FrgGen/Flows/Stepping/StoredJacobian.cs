namespace FrgGen.Flows;

/// <summary>
/// The rows that a <see cref="Linearization{T}"/> assembles at one state, kept so that they can be factored with many
/// shifts. Each is multiplied by the scale of its unknown.
/// </summary>
internal sealed class StoredJacobian(MovingGridSystem system)
{
    private readonly UnknownLayout layout = system.Grid.Layout;
    private readonly Real64[] band = new Real64[system.Grid.Layout.GridSize * system.Linearization.WindowLength];

    public int Window => system.Linearization.WindowLength;

    /// <summary>For each scalar, how the rates on the grid depend on it.</summary>
    public Real64[][] Columns { get; } = ForEachScalar(system.Grid.Layout);

    /// <summary>For each scalar, the gradient of its equation. These are not scaled.</summary>
    public Real64[][] ScalarRows { get; } = ForEachScalar(system.Grid.Layout);

    public Span<Real64> GridRow(int row) => band.AsSpan(row * Window, Window);

    /// <summary>Takes the Jacobian of the system's last evaluation, which had partial derivatives.</summary>
    public void Update()
    {
        var (constrained, count) = (system.Grid.Constrained(), layout.OnGrid.Length);
        Array.Clear(band);
        for (var row = 0; row < layout.GridSize; row++)
        {
            system.Linearization.AddGridRow(row / count, row % count, constrained[row], shift: 0, GridRow(row));
        }

        foreach (var (scalar, function) in layout.Scalars.Index())
        {
            system.Linearization.FillColumn(scalar, constrained, Columns[scalar]);
            Array.Clear(ScalarRows[scalar]);
            if (system.IsFrozen(function))
            {
                ScalarRows[scalar][layout.GridSize + scalar] = 1;
            }
            else
            {
                system.AddScalarEquation(function, ScalarRows[scalar]);
            }
        }
    }

    private static Real64[][] ForEachScalar(UnknownLayout layout) =>
        Array.ConvertAll(layout.Scalars, _ => new Real64[layout.Size]);
}
