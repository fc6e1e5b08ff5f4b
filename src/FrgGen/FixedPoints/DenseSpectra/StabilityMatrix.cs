namespace FrgGen.FixedPoints;

/// <summary>
/// The stability matrix written out, as the paper defines it: each η follows from its normalization, and the values that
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

    // The normalized functions that flow, and for each the gradient of its rate where it is normalized.
    private readonly int[] normalized;
    private readonly T[][] etaRows;

    // The part of those gradients that is by the ηs.
    private readonly BandMatrix<T>? byEtas;

    /// <summary>The system must have been evaluated at the fixed point, with its partial derivatives.</summary>
    public StabilityMatrix(FlowSystem<T> system)
    {
        (this.system, layout, normalizationPoint) = (system, system.Grid.Layout, system.NormalizationPoint);
        conditions = [.. system.Grid.Conditions];
        normalized = Array.FindAll(layout.Normalized, f => !system.IsFrozen(f));
        etaRows = Array.ConvertAll(normalized, f => Gradient(row => system.Linearization.AddScalarRate(f, row)));
        byEtas = Factored(normalized.Length, (i, j) => etaRows[i][layout.ScalarIndex(normalized[j])]);
        foreach (var pinned in layout.Pinned)
        {
            var weights = new T[system.Grid.Mesh.Window];
            var first = system.Grid.Mesh.Weights(normalizationPoint, weights);
            (int Unknown, T Weight)[] terms =
            [
                .. weights.Select((weight, j) => (layout.Index(first + j, pinned), weight)),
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

        Free = [.. Enumerable.Range(0, layout.FirstEta).Except(conditions.Select(condition => condition.Index))];
        pivots = Factored(conditions.Count, (i, j) =>
            Array.Find(conditions[i].Terms, term => term.Unknown == conditions[j].Index).Weight
        );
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
            KeepNormalizations(direction, Array.ConvertAll(etaRows, Change(direction)));
            return Array.ConvertAll(rows, Change(direction));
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
        var resting = NormalizedRates(x, scratch);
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

    /// <summary>The change along a direction of anything whose gradient is given.</summary>
    private static Converter<T[], T> Change(T[] direction)
    {
        int[] moved = [.. Enumerable.Range(0, direction.Length).Where(i => direction[i].Leading != 0)];
        return gradient => moved.Aggregate((T)0, (sum, i) => sum + (gradient[i] * direction[i]));
    }

    private BandMatrix<T>? Factored(int size, Func<int, int, T> entry)
    {
        var matrix = size == 0 ? null : BandMatrix<T>.Create(system.Grid.Backend, size, size);
        for (var i = 0; i < size; i++)
        {
            Enumerable.Range(0, size).Select(j => entry(i, j)).ToArray().CopyTo(matrix!.Row(i, 0, size));
        }

        return matrix?.Factor() != false
            ? matrix
            : throw system
                .Explain(Failure.SingularMatrix)
                .ToException("in the conditions on the stability matrix", "Try another grid.");
    }

    private T[] Gradient(Action<T[]> fill)
    {
        var row = new T[layout.Size];
        fill(row);
        system.Grid.Derivatives.ToGradientByValues(row, layout.OnGrid.Length);
        return row;
    }

    /// <summary>Changes the ηs in x by what cancels a drift of the normalizations, to first order.</summary>
    private void KeepNormalizations(T[] x, T[] drift)
    {
        byEtas?.Solve(drift);
        for (var i = 0; i < drift.Length; i++)
        {
            x[layout.ScalarIndex(normalized[i])] -= drift[i];
        }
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
    /// The rates at the ηs that keep the normalizations. The Wetterich equation is linear in the ηs, so for one of them a
    /// secant step is exact. Each further one takes another step.
    /// </summary>
    private void Flow(T[] x, T[] resting, T[] rates, T[] scratch)
    {
        T[] Drift(T[] into) => [.. NormalizedRates(x, into).Zip(resting, (rate, rest) => rate - rest)];
        static T Dot(T[] a, T[] b) => a.Zip(b, (left, right) => left * right).Aggregate((T)0, (sum, c) => sum + c);
        var drift = Drift(rates);
        for (var step = 0; step < drift.Length && Dot(drift, drift).Leading > 0; step++)
        {
            KeepNormalizations(x, [.. drift]);
            var after = Drift(scratch);
            T[] gain = [.. drift.Zip(after, (before, now) => before - now)];
            var isAboveRounding = Dot(after, after).Leading < Dot(drift, drift).Leading / 4;
            var share = isAboveRounding ? Dot(drift, gain) / Dot(gain, gain) : 1;
            for (var i = 0; i < rates.Length; i++)
            {
                rates[i] = step + 1 < drift.Length ? scratch[i] : rates[i] + (share * (scratch[i] - rates[i]));
            }

            drift = after;
        }
    }

    private T[] NormalizedRates(T[] x, T[] rates) =>
        system.Residual(x, rates, withPartials: false) is { } failure
            ? throw system
                .Explain(failure)
                .ToException("in a difference for the stability matrix", "Try a smaller epsilon.")
            : Array.ConvertAll(normalized, f =>
                layout.Functions[f].Uniform
                    ? rates[layout.ScalarIndex(f)]
                    : system.Grid.Mesh.Interpolate(system.Flow.Rate(f), normalizationPoint)
            );
}
