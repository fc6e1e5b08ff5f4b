using FrgGen.Arithmetic;
using FrgGen.Equations;
using FrgGen.LinearAlgebra;

namespace FrgGen.Spectra;

/// <summary>
/// The stability matrix written out, as the paper defines it: η follows from the normalization, and the values that
/// conditions fix are no variables. The usual solve never forms it; the whole spectrum and a Jacobian by differences
/// do.
/// </summary>
internal sealed class StabilityMatrix<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    private readonly FlowSystem<T> system;
    private readonly UnknownLayout layout;
    private readonly T normalizationPoint;
    private readonly List<Condition<T>> conditions;
    private readonly BandMatrix<T>? pivots;
    private readonly T[] etaRow;

    /// <summary>The system must have been evaluated at the fixed point, with its partial derivatives.</summary>
    public StabilityMatrix(FlowSystem<T> system)
    {
        (this.system, layout, normalizationPoint) = (system, system.Grid.Layout, system.NormalizationPoint);
        conditions = [.. system.Grid.Conditions];
        etaRow = Gradient(row => system.Linearization.AddScalarRate(layout.Normalized, row), layout.Normalized >= 0);
        if (layout.IsPinned)
        {
            var weights = new T[system.Grid.Mesh.Window];
            var first = system.Grid.Mesh.Weights(normalizationPoint, weights);
            (int Unknown, T Weight)[] terms =
            [
                .. weights.Select((weight, j) => (layout.Index(first + j, layout.Normalized), weight)),
            ];
            conditions.Add(
                new(
                    terms
                        .Where(term => !conditions.Exists(other => other.Index == term.Unknown))
                        .MaxBy(term => Real.Abs(term.Weight))
                        .Unknown,
                    terms
                )
            );
        }

        Free =
        [
            .. Enumerable
                .Range(0, layout.Size - (layout.Normalized >= 0 ? 1 : 0))
                .Except(conditions.Select(condition => condition.Index)),
        ];
        pivots =
            conditions.Count == 0
                ? null
                : BandMatrix<T>.Create(system.Grid.Backend, conditions.Count, conditions.Count);
        for (var i = 0; i < conditions.Count; i++)
        {
            conditions
                .Select(column => Array.Find(conditions[i].Terms, term => term.Unknown == column.Index).Weight)
                .ToArray()
                .CopyTo(pivots!.Row(i, 0, conditions.Count));
        }

        if (pivots?.Factor() == false)
        {
            throw system
                .Explain(Failure.SingularMatrix)
                .ToException("in the conditions on the stability matrix", "Try another grid.");
        }
    }

    /// <summary>The unknowns that are the matrix's variables.</summary>
    public int[] Free { get; }

    /// <summary>The matrix by rows, from the analytic partial derivatives.</summary>
    public T[] Analytic()
    {
        var rows = Array.ConvertAll(Free, index =>
            index < layout.GridSize
                ? Gradient(row =>
                    system.Linearization.AddRate(index / layout.OnGrid.Length, layout.FunctionOf(index), 1, row)
                )
                : Gradient(row => system.Linearization.AddScalarRate(layout.FunctionOf(index), row))
        );
        return ByColumns(direction =>
        {
            int[] moved = [.. Enumerable.Range(0, layout.Size).Where(i => direction[i].Leading != 0)];
            T Change(T[] row) => moved.Aggregate((T)0, (sum, i) => sum + (row[i] * direction[i]));
            var eta = system.Problem.HasEta ? -Change(etaRow) / etaRow[^1] : 0;
            return Array.ConvertAll(rows, row => Change(row) + (row[^1] * eta));
        });
    }

    /// <summary>The matrix by rows, from central differences of the flow.</summary>
    public T[] Differences(T[] x, int points, double epsilon)
    {
        T[] weights = points switch
        {
            3 => [0.5],
            5 => [(T)2 / 3, (T)(-1) / 12],
            _ => [0.75, (T)(-3) / 20, (T)1 / 60],
        };
        var (moved, ahead, behind, scratch) = (new T[x.Length], new T[x.Length], new T[x.Length], new T[x.Length]);
        var resting = NormalizedRate(x, scratch);
        void FlowAt(T[] direction, T distance, T[] rates)
        {
            for (var i = 0; i < x.Length; i++)
            {
                moved[i] = x[i] + (distance * direction[i]);
            }

            Flow(moved, resting, rates, scratch);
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
        for (var i = 0; i < Free.Length; i++)
        {
            full[Free[i]] = free[i];
        }

        T[] fixedValues = [.. conditions.Select(condition => -condition.Value(full))];
        pivots?.Solve(fixedValues);
        for (var i = 0; i < conditions.Count; i++)
        {
            full[conditions[i].Index] = fixedValues[i];
        }

        return full;
    }

    private T[] Gradient(Action<T[]> fill, bool exists = true)
    {
        var row = new T[layout.Size];
        if (exists)
        {
            fill(row);
            system.Grid.Derivatives.ToGradientByValues(row, layout.OnGrid.Length);
        }

        return row;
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

    /// <summary>
    /// The rates at the η that keeps the normalization: one secant step, which is exact for the Wetterich equation, as
    /// that is linear in η.
    /// </summary>
    private void Flow(T[] x, T resting, T[] rates, T[] scratch)
    {
        var drift = NormalizedRate(x, rates) - resting;
        if (drift.Leading == 0 || !system.Problem.HasEta)
        {
            return;
        }

        x[^1] -= drift / etaRow[^1];
        var after = NormalizedRate(x, scratch) - resting;
        var share = Real.Abs(after) < Real.Abs(drift) / 2 ? drift / (drift - after) : 1;
        for (var i = 0; i < rates.Length; i++)
        {
            rates[i] += share * (scratch[i] - rates[i]);
        }
    }

    private T NormalizedRate(T[] x, T[] rates) =>
        system.Residual(x, rates, withPartials: false) is { } failure
            ? throw system
                .Explain(failure)
                .ToException("in a difference for the stability matrix", "Try a smaller epsilon.")
        : layout.IsPinned ? system.Grid.Mesh.Interpolate(system.Flow.Rate(layout.Normalized), normalizationPoint)
        : layout.Normalized >= 0 ? rates[^1]
        : 0;
}
