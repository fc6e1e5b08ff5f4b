namespace FrgGen.FlowEquation;

/// <summary>
/// Assembles the Jacobian of a system from the kernel's partial derivatives and the weights of the ρ-derivatives, and
/// factors it. Its columns, and all gradients here, are by the grid's coordinates; a solution comes back as values.
/// </summary>
internal sealed class Linearization<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    private readonly FlowSystem<T> system;
    private readonly Discretization<T> grid;
    private readonly UnknownLayout layout;
    private readonly PointFlow<T> flow;
    private readonly BorderedMatrix<T> matrix;
    private readonly T[] weights;

    // For each function on the grid, how many of its derivatives a rate depends on, its value included. A frozen
    // function does not change, and has none.
    private readonly int[] counts;

    // For each of those derivatives, where its row lies among a rate's partials, and the factor that its weights lack.
    private readonly (int Offset, T Scale)[] inputs;
    private readonly T[] partials;
    private readonly int[] regularized;

    public Linearization(FlowSystem<T> system)
    {
        (this.system, grid, layout, flow) = (system, system.Grid, system.Grid.Layout, system.Flow);
        weights = new T[grid.Mesh.Window];
        counts = new int[layout.OnGrid.Length];
        var total = 0;
        for (var g = 0; g < counts.Length; g++)
        {
            counts[g] = system.IsFrozen(layout.OnGrid[g]) ? 0 : 1 + layout.Functions[layout.OnGrid[g]].Derivatives;
            total += counts[g];
        }

        (inputs, partials) = (new (int, T)[total], new T[total]);
        for (int g = 0, i = 0; g < counts.Length; g++)
        {
            for (var order = 0; order < counts[g]; order++)
            {
                inputs[i++] = (flow.Variable(layout.OnGrid[g], order) * flow.Stride, grid.Derivatives.Scales[order]);
            }
        }

        // Rescaling a field nearly leaves the rates alone, so the band by itself is nearly singular.
        regularized = Array.ConvertAll(layout.Pinned, f => layout.Index(0, f));
        matrix = new BorderedMatrix<T>(
            grid.Backend,
            layout.GridSize,
            WindowLength - 1,
            layout.Scalars.Length,
            regularized
        );
    }

    public int WindowLength => grid.Derivatives.Width * layout.OnGrid.Length;

    /// <summary>Factors J − shift × E, where E is 1 on the unknowns that flow and 0 on the constrained ones.</summary>
    /// <param name="shift">The shift.</param>
    /// <param name="forNewton">
    /// Whether the normalization point moves with ρ₀. It does while the fixed point is sought, and stays put in the
    /// stability matrix.
    /// </param>
    public bool Factor(double shift, bool forNewton)
    {
        var constrained = grid.Constrained();
        for (int point = 0, index = 0; point < layout.Points; point++)
        {
            var first = FirstColumn(point);
            for (var g = 0; g < layout.OnGrid.Length; g++, index++)
            {
                var row = matrix.Band.Row(index, first, WindowLength);
                AddGridRow(point, g, constrained[index], shift, row);
                row[index - first] += point == 0 && regularized.Contains(index) ? 1 : 0;
            }
        }

        for (var s = 0; s < layout.Scalars.Length; s++)
        {
            FillColumn(s, constrained, matrix.Column(s));
            FillBorder(s, shift, forNewton);
        }

        return matrix.Factor();
    }

    /// <summary>The first unknown on which the rates at a point depend.</summary>
    public int FirstColumn(int point) => grid.Derivatives.First(point) * layout.OnGrid.Length;

    /// <summary>Adds the banded part of one row of J − shift × E, times the scale of its unknown.</summary>
    /// <param name="point">The point of the grid.</param>
    /// <param name="place">The function's place among those on the grid.</param>
    /// <param name="isCondition">Whether a condition stands in for its flow.</param>
    /// <param name="shift">The shift.</param>
    /// <param name="window">The row from <see cref="FirstColumn"/> on.</param>
    public void AddGridRow(int point, int place, bool isCondition, double shift, Span<T> window)
    {
        var (f, index) = (layout.OnGrid[place], (point * layout.OnGrid.Length) + place);
        var scale = layout.Scales[index];
        if (IsFrozenOnGrid(place))
        {
            AddValueToWindow(point, place, scale, window);
        }
        else if (isCondition)
        {
            AddCondition(index, scale, window, FirstColumn(point));
        }
        else
        {
            AddRateToWindow(point, f, scale, window);
            if (shift != 0 && !layout.Functions[f].Constrained)
            {
                AddValueToWindow(point, place, -shift * scale, window);
            }
        }
    }

    public void Solve(Span<T> values)
    {
        for (var i = 0; i < layout.GridSize; i++)
        {
            values[i] *= layout.Scales[i];
        }

        matrix.Solve(values);
        grid.Derivatives.ToValues(values, layout.OnGrid.Length);
    }

    /// <summary>Adds a multiple of the gradient of one rate at one point to a dense row.</summary>
    public void AddRate(int point, int function, T weight, Span<T> row)
    {
        AddRateToWindow(point, function, weight, Window(point, row));
        for (var s = 0; s < layout.Scalars.Length; s++)
        {
            row[layout.GridSize + s] += weight * flow.Partial(function, system.VariableOfScalar(s))[point];
        }
    }

    /// <summary>
    /// Adds the gradient of a rate where it is read: at ρ₀, which moves, for a constant, and else at the normalization
    /// point.
    /// </summary>
    public void AddScalarRate(int function, Span<T> row)
    {
        var uniform = layout.Functions[function].Uniform;
        var first = grid.Mesh.Weights(uniform ? system.Rho0 : system.NormalizationPoint, weights);
        for (var j = 0; j < weights.Length; j++)
        {
            AddRate(first + j, function, weights[j], row);
        }

        if (uniform && system.HasMinimum)
        {
            AddMovingMinimum(grid.Mesh.Slope(flow.Rate(function), system.Rho0), row);
        }
    }

    /// <summary>Adds a multiple of the gradient of a function's value at some ρ.</summary>
    public void AddValue(int function, T rho, T weight, Span<T> row)
    {
        var first = grid.Mesh.Weights(rho, weights);
        for (var j = 0; j < weights.Length; j++)
        {
            AddValueToWindow(
                first + j,
                Array.IndexOf(layout.OnGrid, function),
                weight * weights[j],
                Window(first + j, row)
            );
        }
    }

    /// <summary>How the rates on the grid depend on one scalar, each times the scale of its unknown.</summary>
    public void FillColumn(int scalar, bool[] constrained, Span<T> column)
    {
        for (var g = 0; g < counts.Length; g++)
        {
            var byScalar = flow.Partial(layout.OnGrid[g], system.VariableOfScalar(scalar));
            for (int point = 0, index = g; point < byScalar.Length; point++, index += counts.Length)
            {
                column[index] = IsFrozenOnGrid(g) || constrained[index] ? 0 : layout.Scales[index] * byScalar[point];
            }
        }
    }

    private void FillBorder(int scalar, double shift, bool forNewton)
    {
        var (f, index) = (layout.Scalars[scalar], layout.GridSize + scalar);
        var row = matrix.Row(scalar);
        row.Clear();
        if (system.IsFrozen(f))
        {
            row[index] = 1;
        }
        else if (layout.Functions[f].Uniform)
        {
            AddScalarRate(f, row);
            row[index] -= layout.Functions[f].Normalized || layout.Functions[f].Constrained ? 0 : shift;
        }
        else
        {
            AddValue(f, system.NormalizationPoint, 1, row);
            if (forNewton && system.Problem.RhoEta != 0)
            {
                AddMovingMinimum(
                    T.From(system.Problem.RhoEta)
                        * grid.Mesh.Slope(flow.Input(flow.Variable(f)), system.NormalizationPoint),
                    row
                );
            }
        }
    }

    /// <summary>δρ₀ = −δV(ρ₀)/V′(ρ₀).</summary>
    private void AddMovingMinimum(T weight, Span<T> row) =>
        AddValue(0, system.Rho0, -weight / grid.Mesh.Slope(system.Potential, system.Rho0), row);

    private bool IsFrozenOnGrid(int place) => counts[place] == 0;

    private Span<T> Window(int point, Span<T> row) => row.Slice(FirstColumn(point), WindowLength);

    private void AddCondition(int index, T weight, Span<T> window, int first)
    {
        var (condition, count) = (grid.Conditions.Find(condition => condition.Index == index)!, layout.OnGrid.Length);
        for (var j = 0; j < condition.Terms.Length; j++)
        {
            var (unknown, factor) = condition.Terms[j];
            if (condition.Gradient is { } gradient)
            {
                window[unknown - first] = weight * gradient[j];
            }
            else
            {
                AddValueToWindow(unknown / count, unknown % count, weight * factor, window);
            }
        }
    }

    private void AddValueToWindow(int point, int place, T weight, Span<T> window)
    {
        var row = grid.Derivatives.Weights(point, 0);
        for (var j = 0; j < row.Length; j++, place += layout.OnGrid.Length)
        {
            window[place] = T.Fma(weight, row[j], window[place]);
        }
    }

    private void AddRateToWindow(int point, int function, T weight, Span<T> window)
    {
        var ofRate = flow.Partials.AsSpan((function * flow.Variables * flow.Stride) + point);
        for (var i = 0; i < inputs.Length; i++)
        {
            partials[i] = weight * inputs[i].Scale * ofRate[inputs[i].Offset];
        }

        grid.Backend.AddInterleaved(window, grid.Derivatives.Width, counts, partials, grid.Derivatives.Weights(point));
    }
}
