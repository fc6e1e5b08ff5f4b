namespace FrgGen.FlowEquation;

/// <summary>
/// A model's kernel over an array of points. Every quantity is a row of values, one for each point, padded to whole
/// vectors.
/// </summary>
internal abstract class PointFlow<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    /// <summary>
    /// The index of η among the variables. Further anomalous dimensions follow, and then each function's value and
    /// derivatives.
    /// </summary>
    public const int Eta = 0;

    private readonly int[] offsets;

    protected PointFlow(FlowDefinition model, int points)
    {
        (Points, Functions) = (points, model.Functions.Count);
        Results = Functions + 1 + model.Outputs.Count;
        Stride = points + Lanes.Widest;
        offsets = new int[Functions + 1];
        offsets[0] = CountEtas(model.Functions);
        for (var f = 0; f < Functions; f++)
        {
            offsets[f + 1] = offsets[f] + 1 + model.Functions[f].Derivatives;
        }

        (Inputs, Rates, Partials) = (
            new T[(1 + Variables) * Stride],
            new T[Results * Stride],
            new T[Functions * Variables * Stride]
        );
    }

    public int Points { get; }

    public int Stride { get; }

    public int Functions { get; }

    public int Variables => offsets[^1];

    public Span<T> Rho => Inputs.AsSpan(0, Points);

    /// <summary>The smallest inverse propagator at each point.</summary>
    public Span<T> Gap => Rate(Functions);

    /// <summary>For each function, the rows of its rate's derivative by every variable.</summary>
    public T[] Partials { get; }

    /// <summary>The number of values that the kernel gives at a point: the rates, the gap and the outputs.</summary>
    protected int Results { get; }

    protected T[] Inputs { get; }

    protected T[] Rates { get; }

    public static PointFlow<T> Create(
        FixedPointProblem problem,
        List<LoopNode<T>> nodes,
        int points,
        Backend<T>? backend = null
    )
    {
        backend ??= Backend<T>.For(problem.VectorBits);
        return backend.Create(new Factory(backend, problem, LoopNodes.Flatten(nodes, problem.Model), points));
    }

    public static int CountEtas(IReadOnlyList<FunctionDefinition> functions) =>
        1 + functions.Max(function => function.AnomalousDimension);

    public int Variable(int function, int derivative = 0) => offsets[function] + derivative;

    public Span<T> Input(int variable) => Inputs.AsSpan((1 + variable) * Stride, Points);

    /// <summary>The padded rows of a function and its derivatives.</summary>
    public Span<T> Jet(int function) =>
        Inputs.AsSpan((1 + offsets[function]) * Stride, (offsets[function + 1] - offsets[function]) * Stride);

    public Span<T> Rate(int function) => Rates.AsSpan(function * Stride, Points);

    public Span<T> Output(int output) => Rate(Functions + 1 + output);

    public Span<T> Partial(int function, int variable) =>
        Partials.AsSpan(((function * Variables) + variable) * Stride, Points);

    /// <summary>
    /// Computes the rates, and if asked their partial derivatives. On one thread it allocates nothing.
    /// </summary>
    public abstract void Evaluate(bool withPartials);

    /// <summary>Gives t to a model whose rates hold it. It is 0 until then.</summary>
    public abstract void SetTime(double time);

    private sealed class Factory(Backend<T> backend, FixedPointProblem problem, T[] nodes, int points)
        : ILaneFactory<T, PointFlow<T>>
    {
        public PointFlow<T> Create<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes, T> => new PointFlow<T, TLanes>(backend, problem, nodes, points);
    }
}

internal sealed class PointFlow<T, TLanes> : PointFlow<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
    where TLanes : unmanaged, ILanes<TLanes, T>
{
    private readonly FlowKernel<TLanes> kernel;
    private readonly AlignedBuffer<TLanes>[] memories;
    private readonly Contraction<T, TLanes>?[] contractions;
    private readonly int nodeLength;
    private readonly TLanes[] parameters;

    public PointFlow(Backend<T> backend, FixedPointProblem problem, T[] nodes, int points)
        : base(problem.Model, points)
    {
        kernel = problem.Model.CreateKernel<TLanes>();
        nodeLength = nodes.Length;
        var table = TermTable.Of(problem.Model, problem.FreeOrder);
        var coefficients = table?.Coefficients.At(T.From(problem.Dimension), T.From(problem.N));
        var values = Real.Narrow<T>(problem.KernelParameters);
        parameters = new TLanes[values.Length + (problem.Model.Traits.DependsOnTime ? 1 : 0)];
        Broadcast(values, parameters);

        // Only a tabulated model has enough work in one vector of points to pay for a thread.
        var workers = table is null ? 1 : Math.Min(problem.Threads, Vectors);
        (memories, contractions) = (new AlignedBuffer<TLanes>[workers], new Contraction<T, TLanes>?[workers]);
        for (var w = 0; w < workers; w++)
        {
            memories[w] = backend.Buffer<TLanes>(
                nodeLength + kernel.StateLength + 1 + Variables + Results + (Functions * Variables)
            );
            memories[w].Span[nodeLength..].Clear();
            Broadcast(nodes, memories[w].Span);
            kernel.Configure(memories[w].Span.Slice(nodeLength, kernel.StateLength), parameters);
            contractions[w] = table is null
                ? null
                : new Contraction<T, TLanes>(table, coefficients!, nodeLength / LoopNodes.Stride(problem.Model));
        }
    }

    private int Vectors => (Points + TLanes.Count - 1) / TLanes.Count;

    public override void Evaluate(bool withPartials)
    {
        // Spare lanes repeat the last point, so that they hold nothing slow such as a denormal.
        for (var row = 0; row <= Variables; row++)
        {
            Inputs.AsSpan((row * Stride) + Points, TLanes.Count).Fill(Inputs[(row * Stride) + Points - 1]);
        }

        if (memories.Length == 1)
        {
            Work(0, withPartials);
        }
        else
        {
            WorkInParallel(withPartials);
        }
    }

    public override void SetTime(double time)
    {
        parameters[^1] = TLanes.Broadcast(time);
        Array.ForEach(memories, memory =>
            kernel.Configure(memory.Span.Slice(nodeLength, kernel.StateLength), parameters)
        );
    }

    private static void Broadcast(ReadOnlySpan<T> values, Span<TLanes> target)
    {
        for (var i = 0; i < values.Length; i++)
        {
            target[i] = TLanes.Broadcast(values[i]);
        }
    }

    private void WorkInParallel(bool withPartials) =>
        Parallel.For(0, memories.Length, worker => Work(worker, withPartials));

    private void Work(int worker, bool withPartials)
    {
        var memory = memories[worker].Span;
        var state = memory.Slice(nodeLength, kernel.StateLength);
        var rest = memory[(nodeLength + state.Length)..];
        var point = rest[..(1 + Variables)];
        var rates = rest.Slice(point.Length, Results);
        var partials = rest.Slice(point.Length + rates.Length, withPartials ? Functions * Variables : 0);
        for (
            var vector = worker * Vectors / memories.Length;
            vector < (worker + 1) * Vectors / memories.Length;
            vector++
        )
        {
            var at = vector * TLanes.Count;
            for (var row = 0; row < point.Length; row++)
            {
                point[row] = TLanes.Load(ref Inputs[(row * Stride) + at]);
            }

            kernel.Evaluate(state, point, memory[..nodeLength], rates, partials, contractions[worker]);
            Store(rates, Rates, at);
            Store(partials, Partials, at);
        }
    }

    private void Store(Span<TLanes> values, T[] rows, int at)
    {
        for (var row = 0; row < values.Length; row++)
        {
            TLanes.Store(values[row], ref rows[(row * Stride) + at]);
        }
    }
}
