using System.Runtime.InteropServices;

namespace FrgGen.FlowEquation;

/// <summary>
/// The fixed-point equations on a grid: the rates, the conditions at the origin, and a normalization for each anomalous dimension.
/// </summary>
internal class FlowSystem<T> : INonlinearSystem<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    // The open end of a grid amplifies rounding by up to this much, with no effect further in. Newton's method need not
    // chase it.
    private const double EndNoise = 1e9;

    private readonly UnknownLayout layout;
    private readonly int outer;
    private Linearization<T>? linearization;
    private bool expectsJacobian;

    // The last point and its residual, if its partial derivatives were computed ahead of their use.
    private (T[] Point, T[] Residual)? ahead;

    public FlowSystem(FixedPointProblem problem, Discretization<T> grid, LoopRule loop)
    {
        (Problem, Grid, layout) = (problem, grid, grid.Layout);
        Nodes = LoopNodes.Create<T>(problem, loop);
        Flow = PointFlow<T>.Create(problem, Nodes, layout.Points, grid.Backend);
        grid.Mesh.Points.CopyTo(Flow.Rho);
        outer = grid.Mesh.FirstOuterPoint * layout.OnGrid.Length;
    }

    public FlowSystem(FixedPointProblem problem, Resolution resolution, Workspace? workspace = null)
        : this(problem, new Discretization<T>(problem, resolution, workspace), resolution.Loop) { }

    public FixedPointProblem Problem { get; }

    public Discretization<T> Grid { get; }

    public List<LoopNode<T>> Nodes { get; }

    /// <summary>
    /// The functions' derivatives, the rates and their partial derivatives, as of the last evaluation.
    /// </summary>
    public PointFlow<T> Flow { get; }

    public Linearization<T> Linearization => linearization ??= new Linearization<T>(this);

    /// <summary>
    /// Where uniform functions are read, as of the last evaluation: at ρ₀, or at the origin where there is none.
    /// </summary>
    public T Rho0 { get; protected set; }

    /// <summary>Whether that point is a zero of V, and so moves with it.</summary>
    public bool HasMinimum { get; protected set; }

    public T NormalizationPoint => T.From(Problem.RhoEta) * Rho0;

    public Span<T> Potential => Flow.Input(Flow.Variable(0));

    public bool IsFrozen(int function) => Problem.IsFrozen(layout.Functions[function]);

    /// <summary>The kernel's variable for one of the unknowns after the grid's.</summary>
    public int VariableOfScalar(int scalar) =>
        layout.Functions[layout.Scalars[scalar]] is { Normalized: true } function
            ? PointFlow<T>.Eta + function.AnomalousDimension
            : Flow.Variable(layout.Scalars[scalar]);

    public FailureCause Explain(Failure failure) => FailureCause.Of(failure, Flow, Problem.Model);

    /// <summary>
    /// ρ₀ as of the last evaluation. Where a critical potential always has a minimum, that passes smoothly through the
    /// origin at N = −2. In any other model a zero below the origin is none.
    /// </summary>
    public T? Minimum()
    {
        var minimum = Grid.Mesh.Minimum(Potential);
        return
            Problem.Model.Traits is not { HasPotential: true, MayLackMinimum: false }
            && minimum?.Leading < -1e-6 * Grid.Mesh.Extent
            ? null
            : minimum;
    }

    public void ExpectJacobian() => expectsJacobian = true;

    public Failure? Evaluate(T[] x, T[] residual, bool linearize)
    {
        if (
            linearize
            && ahead is var (point, known)
            && MemoryMarshal.AsBytes(point.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(x.AsSpan()))
        )
        {
            known.CopyTo(residual, 0);
        }
        else if (Residual(x, residual, linearize || expectsJacobian) is { } failure)
        {
            expectsJacobian = false;
            return failure;
        }

        (ahead, expectsJacobian) = (expectsJacobian ? ([.. x], [.. residual]) : null, false);
        return !linearize || Linearization.Factor(0, forNewton: true) ? null : Failure.SingularMatrix;
    }

    public void Solve(T[] values) => Linearization.Solve(values);

    public double Norm(T[] step, T[] x)
    {
        var largest = 0.0;
        for (var i = 0; i < layout.Size; i++)
        {
            var size = Real.Abs(step[i]) * layout.Scales[i] / (1 + (Real.Abs(x[i]) * layout.Scales[i]));
            largest = Math.Max(largest, i >= outer && i < layout.GridSize ? size - (EndNoise * T.Epsilon) : size);
        }

        return largest;
    }

    /// <summary>Evaluates the equations, and if asked the partial derivatives, without factoring anything.</summary>
    public Failure? Residual(T[] x, T[] residual, bool withPartials)
    {
        Problem.Cancellation.ThrowIfCancellationRequested();
        ahead = null;
        SetInputs(x);
        var needsMinimum = Problem.RhoEta != 0 || layout.OnGrid.Length < layout.Unknown.Length;
        if (needsMinimum && !TryLocateMinimum())
        {
            return Failure.NoConvergence;
        }

        EvaluateKernel(withPartials);
        foreach (var gap in Flow.Gap)
        {
            if (gap.Leading <= 0)
            {
                return Failure.PropagatorPole;
            }
        }

        if (withPartials)
        {
            Grid.AddEndConditions(Flow);
        }

        Gather(x, residual);
        var total = 0.0;
        for (var i = 0; i < layout.Size; i++)
        {
            total += residual[i].Leading;
        }

        return double.IsFinite(total) ? null : Failure.NotFinite;
    }

    /// <summary>
    /// Which unknowns have a flow of their own, and so an eigenvalue. The others are frozen, or follow from a
    /// condition, a constraint or the normalization.
    /// </summary>
    public bool[] Flowing()
    {
        var flowing = Grid.Constrained();
        for (var i = 0; i < flowing.Length; i++)
        {
            var function = layout.FunctionOf(i);
            flowing[i] = !flowing[i] && !IsFrozen(function) && !layout.Functions[function].Constrained;
        }

        return flowing;
    }

    /// <summary>Sets <see cref="Rho0"/>. False if the equations need a minimum that is not there.</summary>
    protected virtual bool TryLocateMinimum()
    {
        var minimum = Minimum();
        (Rho0, HasMinimum) = (minimum ?? 0, minimum is not null);

        // A potential whose V is negative to the end has its minimum past the grid.
        var isPastGrid = Problem.Model.Traits.HasPotential && Potential[^1].Leading < 0;
        return HasMinimum || (Problem.RhoEta == 0 && !isPastGrid);
    }

    protected virtual void EvaluateKernel(bool withPartials) => Flow.Evaluate(withPartials);

    private void SetInputs(T[] x)
    {
        for (var s = 0; s < layout.Scalars.Length; s++)
        {
            Flow.Input(VariableOfScalar(s)).Fill(x[layout.GridSize + s]);
            if (layout.Functions[layout.Scalars[s]] is { Normalized: true, Uniform: true })
            {
                Flow.Input(Flow.Variable(layout.Scalars[s])).Fill(1);
            }
        }

        for (var g = 0; g < layout.OnGrid.Length; g++)
        {
            var rows = Flow.Jet(layout.OnGrid[g]);
            for (var i = 0; i < layout.Points; i++)
            {
                rows[i] = x[(i * layout.OnGrid.Length) + g];
            }

            Grid.Derivatives.Differentiate(rows, Flow.Stride, layout.Functions[layout.OnGrid[g]].Derivatives);
        }
    }

    private void AddSource(T[] residual)
    {
        var (f, strength) = Problem.Source;
        if (layout.Functions[f].Uniform)
        {
            residual[layout.ScalarIndex(f)] += strength;
            return;
        }

        // The flow that a condition replaces gets no source.
        var constrained = Grid.Constrained();
        foreach (var i in Enumerable.Range(0, layout.Points).Where(i => !constrained[layout.Index(i, f)]))
        {
            residual[layout.Index(i, f)] += layout.Functions[f].Fields == 2 ? strength * Flow.Rho[i] : strength;
        }
    }

    private void Gather(T[] x, T[] residual)
    {
        for (var g = 0; g < layout.OnGrid.Length; g++)
        {
            var f = layout.OnGrid[g];
            var rates = Flow.Rate(f);
            var frozen = IsFrozen(f);
            for (var i = 0; i < rates.Length; i++)
            {
                residual[(i * layout.OnGrid.Length) + g] = frozen ? 0 : rates[i];
            }
        }

        foreach (var condition in Grid.Conditions)
        {
            residual[condition.Index] = IsFrozen(layout.FunctionOf(condition.Index)) ? 0 : condition.Value(x);
        }

        for (var s = 0; s < layout.Scalars.Length; s++)
        {
            var f = layout.Scalars[s];
            residual[layout.GridSize + s] =
                IsFrozen(f) ? 0
                : layout.Functions[f].Uniform ? Grid.Mesh.Interpolate(Flow.Rate(f), Rho0)
                : Grid.Mesh.Interpolate(Flow.Input(Flow.Variable(f)), NormalizationPoint) - 1;
        }

        if (Problem.Source.Strength != 0)
        {
            AddSource(residual);
        }
    }
}
