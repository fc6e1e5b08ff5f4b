using FrgGen.Arithmetic;
using FrgGen.Equations;

namespace FrgGen.Spectra;

/// <summary>
/// The stability matrix written out, as the paper defines it: η follows from the normalization, and the values that conditions fix
/// are no variables. The usual solve never forms it; the whole spectrum and a Jacobian by differences do.
/// </summary>
internal sealed class StabilityMatrix<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    private readonly FlowSystem<T> system;
    private readonly Layout layout;
    private readonly T normalizationPoint;
    private readonly T[] pinned;
    private readonly T[] etaRow;
    private readonly int pivot = -1;

    /// <summary>The system must have been evaluated at the fixed point, with its partial derivatives.</summary>
    public StabilityMatrix(FlowSystem<T> system)
    {
        (this.system, layout, normalizationPoint) = (system, system.Grid.Layout, system.NormalizationPoint);
        (pinned, etaRow) = (new T[layout.Size], new T[layout.Size]);
        if (layout.Normalized >= 0)
        {
            system.Linearization.AddScalarRate(layout.Normalized, etaRow);
        }

        if (layout.IsPinned)
        {
            system.Linearization.AddValue(layout.Normalized, normalizationPoint, 1, pinned);
            pivot = Enumerable.Range(0, layout.Size).MaxBy(i => Real.Abs(pinned[i]));
        }

        Free = [.. Enumerable.Range(0, layout.Size).Where(i => i != pivot && !layout.IsConstrained(i))];
    }

    /// <summary>The unknowns that are the matrix's variables.</summary>
    public int[] Free { get; }

    /// <summary>The matrix by rows, from the analytic partial derivatives.</summary>
    public T[] Analytic()
    {
        var rows = Array.ConvertAll(Free, index =>
        {
            var row = new T[layout.Size];
            if (index < layout.GridSize)
            {
                system.Linearization.AddRate(index / layout.OnGrid.Length, layout.FunctionOf(index), 1, row);
            }
            else
            {
                system.Linearization.AddScalarRate(layout.FunctionOf(index), row);
            }

            return row;
        });
        return ByColumns(direction =>
        {
            int[] moved = [.. Enumerable.Range(0, layout.Size).Where(i => direction[i].Leading != 0)];
            T Change(T[] row) => moved.Aggregate((T)0, (sum, i) => sum + (row[i] * direction[i]));
            var eta = layout.Normalized >= 0 ? -Change(etaRow) / etaRow[^1] : 0;
            return Array.ConvertAll(rows, row => Change(row) + (row[^1] * eta));
        });
    }

    /// <summary>The matrix by rows, from central differences of the flow.</summary>
    public T[] Differences(T[] x, int points, double epsilon)
    {
        T[] weights = points switch { 3 => [0.5], 5 => [(T)2 / 3, (T)(-1) / 12], _ => [0.75, (T)(-3) / 20, (T)1 / 60] };
        var (moved, ahead, behind, scratch) = (new T[x.Length], new T[x.Length], new T[x.Length], new T[x.Length]);
        void FlowAt(T[] direction, T distance, T[] rates)
        {
            for (var i = 0; i < x.Length; i++)
            {
                moved[i] = x[i] + (distance * direction[i]);
            }

            Flow(moved, rates, scratch);
        }

        return ByColumns(direction =>
        {
            var column = new T[Free.Length];
            for (var k = 0; k < weights.Length; k++)
            {
                FlowAt(direction, (T)epsilon * (k + 1), ahead);
                FlowAt(direction, (T)epsilon * -(k + 1), behind);
                for (var i = 0; i < column.Length; i++)
                {
                    column[i] += weights[k] * (ahead[Free[i]] - behind[Free[i]]) / epsilon;
                }
            }

            return column;
        });
    }

    /// <summary>All unknowns from the free ones, in a perturbation.</summary>
    public T[] Prolong(ReadOnlySpan<T> free)
    {
        var full = new T[layout.Size];
        T offset = 0;
        for (var i = 0; i < Free.Length; i++)
        {
            full[Free[i]] = free[i];
            offset += pinned[Free[i]] * free[i];
        }

        if (pivot >= 0)
        {
            full[pivot] = -offset / pinned[pivot];
        }

        foreach (var g in Enumerable.Range(0, layout.OnGrid.Length).Where(layout.IsConstrained))
        {
            var condition = layout.Functions[layout.OnGrid[g]].OriginCondition;
            full[g] = -layout.OnGrid.Select((f, other) => condition[f] * full[other]).Aggregate((a, b) => a + b) / condition[layout.OnGrid[g]];
        }

        return full;
    }

    private T[] ByColumns(Func<T[], T[]> columnAlong)
    {
        var (matrix, unit) = (new T[Free.Length * Free.Length], new T[Free.Length]);
        for (var j = 0; j < Free.Length; j++)
        {
            system.Problem.Cancellation.ThrowIfCancellationRequested();
            unit[j] = 1;
            var column = columnAlong(Prolong(unit));
            unit[j] = 0;
            for (var i = 0; i < Free.Length; i++)
            {
                matrix[(i * Free.Length) + j] = column[i];
            }
        }

        return matrix;
    }

    /// <summary>The rates at the η that keeps the normalization: one secant step, which is exact for the Wetterich equation, as that is linear in η.</summary>
    private void Flow(T[] x, T[] rates, T[] scratch)
    {
        var drift = NormalizedRate(x, rates);
        if (drift.Leading == 0)
        {
            return;
        }

        x[^1] -= drift / etaRow[^1];
        var after = NormalizedRate(x, scratch);
        var share = Real.Abs(after) < Real.Abs(drift) / 2 ? drift / (drift - after) : 1;
        for (var i = 0; i < rates.Length; i++)
        {
            rates[i] += share * (scratch[i] - rates[i]);
        }
    }

    private T NormalizedRate(T[] x, T[] rates) => system.Residual(x, rates, withPartials: false) is { } failure
        ? throw SolveException.Of(failure, "in a difference for the stability matrix", "Try a smaller epsilon.")
        : layout.IsPinned ? system.Grid.Mesh.Interpolate(system.Flow.Rate(layout.Normalized), normalizationPoint)
        : layout.Normalized >= 0 ? rates[^1] : 0;
}
