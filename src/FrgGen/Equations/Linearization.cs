using System.Runtime.CompilerServices;
using FrgGen.Arithmetic;
using FrgGen.Evaluation;
using FrgGen.LinearAlgebra;

namespace FrgGen.Equations;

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

    // One function's partial derivatives in one rate, and the row that they make of its weights.
    private readonly T[] partials;
    private readonly T[] combined;

    // For each function on the grid, where its partial derivatives start, and how many there are. A frozen function
    // does not change, and has none.
    private readonly (int Offset, int Count)[] jets;
    private readonly int lifted;

    public Linearization(FlowSystem<T> system)
    {
        (this.system, grid, layout, flow) = (system, system.Grid, system.Grid.Layout, system.Flow);
        weights = new T[grid.Mesh.Window];
        (partials, combined) = (new T[grid.Derivatives.Orders + 1], new T[grid.Derivatives.Padded]);

        jets = new (int, int)[layout.OnGrid.Length];
        for (var g = 0; g < jets.Length; g++)
        {
            var f = layout.OnGrid[g];
            jets[g] = (flow.Variable(f) * flow.Stride, system.IsFrozen(f) ? 0 : 1 + layout.Functions[f].Derivatives);
        }

        // Rescaling the field nearly leaves the rates alone, so the band by itself is nearly singular.
        lifted = layout.IsPinned ? layout.Index(0, layout.Normalized) : -1;
        matrix = new BorderedMatrix<T>(grid.Backend, layout.GridSize, WindowLength - 1, layout.Scalars.Length, lifted);
    }

    private int WindowLength => grid.Derivatives.Width * layout.OnGrid.Length;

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
            var first = grid.Derivatives.First(point) * layout.OnGrid.Length;
            for (var g = 0; g < layout.OnGrid.Length; g++, index++)
            {
                var row = matrix.Band.Row(index, first, WindowLength);
                var (f, scale) = (layout.OnGrid[g], layout.Scales[index]);
                var hasRate = !system.IsFrozen(f) && !constrained[index];
                if (system.IsFrozen(f))
                {
                    AddValueToWindow(point, g, scale, row);
                }
                else if (constrained[index])
                {
                    AddCondition(index, scale, row, first);
                }
                else
                {
                    AddRateToWindow(point, f, scale, row);
                    if (shift != 0 && !layout.Functions[f].Constrained)
                    {
                        AddValueToWindow(point, g, -shift * scale, row);
                    }
                }

                row[index - first] += index == lifted ? 1 : 0;
                for (var s = 0; s < layout.Scalars.Length; s++)
                {
                    matrix.Column(s)[index] = hasRate ? scale * flow.Partial(f, ScalarVariable(s))[point] : 0;
                }
            }
        }

        for (var s = 0; s < layout.Scalars.Length; s++)
        {
            FillBorder(s, shift, forNewton);
        }

        return matrix.Factor();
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
            row[layout.GridSize + s] += weight * flow.Partial(function, ScalarVariable(s))[point];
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
            row[index] -= f == layout.Normalized || layout.Functions[f].Constrained ? 0 : shift;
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

    private int ScalarVariable(int scalar) =>
        layout.Scalars[scalar] == layout.Normalized ? PointFlow<T>.Eta : flow.Variable(layout.Scalars[scalar]);

    private Span<T> Window(int point, Span<T> row) =>
        row.Slice(grid.Derivatives.First(point) * layout.OnGrid.Length, WindowLength);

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
        var (scales, stride, backend) = (grid.Derivatives.Scales, flow.Stride, grid.Backend);
        var rows = grid.Derivatives.Weights(point);
        var row = combined.AsSpan(0, grid.Derivatives.Width);
        var ofRate = flow.Partials.AsSpan((function * flow.Variables * stride) + point);
        for (var g = 0; g < jets.Length; g++)
        {
            var factors = partials.AsSpan(0, jets[g].Count);
            for (int order = 0, at = jets[g].Offset; order < factors.Length; order++, at += stride)
            {
                factors[order] = weight * scales[order] * ofRate[at];
            }

            if (!factors.IsEmpty)
            {
                backend.Combine(combined, factors, rows);
                AddSpread(row, window[g..], jets.Length);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddSpread(ReadOnlySpan<T> source, Span<T> target, int stride)
    {
        ref var entry = ref target[..(((source.Length - 1) * stride) + 1)][0];
        for (var j = 0; j < source.Length; j++)
        {
            Unsafe.Add(ref entry, j * stride) += source[j];
        }
    }
}
