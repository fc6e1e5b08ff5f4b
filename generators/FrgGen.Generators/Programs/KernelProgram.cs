namespace FrgGen.Generators.Programs;

/// <summary>
/// The parts of a kernel, in the order in which they run. A run without a Jacobian skips the two of partials.
/// </summary>
internal enum Phase
{
    Coefficients,
    Prepare,
    Integrands,
    IntegrandPartials,
    Rates,
    Jacobian,
}

/// <summary>A run of slots in the kernel's state that is copied or cleared as one.</summary>
internal enum Block
{
    Parameters,
    Point,
    QuadratureNode,
    Rates,
    Jacobian,
    Integrals,
    IntegralPartials,
    Symbols,
    SymbolPartials,
    Factors,
    Sums,
}

internal enum Effect
{
    Assign,
    Accumulate,
    Minimum,
}

/// <summary>A write to a slot of the state.</summary>
internal sealed record Output(Node Slot, Node Value, Effect Effect = Effect.Assign);

/// <summary>
/// Everything that a kernel computes, Jacobian included: the layout of its state, and what each phase writes.
/// </summary>
internal sealed class KernelProgram
{
    private readonly Graph graph;

    public KernelProgram(FlowProgram flow)
    {
        var inputs = flow.Inputs;
        (Flow, graph) = (flow, inputs.Graph);
        var derivatives = new Differentiation(flow);
        Chain = flow.Table is null ? null : new TableJacobian(flow, flow.Table, derivatives);
        var entries = Chain?.Values.ToList()
            ?? flow.Rates.SelectMany(
                    (rate, f) =>
                        derivatives
                            .Gradient(rate, inputs.Variables)
                            .Zip(inputs.Variables, (entry, by) => ($"dt_{inputs.Unknowns[f].Name}_by_{by.Name}", entry))
                )
                .ToList();

        Blocks[Block.Parameters] = [.. inputs.Parameters];
        Blocks[Block.Point] = [inputs.Rho, .. inputs.Variables];
        Blocks[Block.QuadratureNode] = [.. inputs.QuadratureNode];
        Publish(Block.Rates, Phase.Rates, flow.Rates.Select((rate, f) => ("dt_" + inputs.Unknowns[f].Name, rate)));
        Gap = graph.Input("gap", Stage.AfterLoop);
        Blocks[Block.Rates].Add(Gap);
        foreach (var (name, value) in flow.Outputs)
        {
            var slot = graph.Input("output_" + name, Stage.AfterLoop);
            Blocks[Block.Rates].Add(slot);
            Outputs[Phase.Rates].Add(new Output(slot, value));
        }
        Outputs[Phase.Integrands]
            .AddRange(flow.InversePropagators.Select(inverse => new Output(Gap, inverse, Effect.Minimum)));
        Publish(Block.Jacobian, Phase.Jacobian, entries);

        var seen = new HashSet<Node>();
        Integrate(
            Block.Integrals,
            Phase.Integrands,
            flow.Rates.Concat(flow.Outputs.Select(output => output.Value)),
            seen
        );
        Integrate(Block.IntegralPartials, Phase.IntegrandPartials, entries.Select(entry => entry.Item2), seen);
        if (flow.Table is { } table)
        {
            Node[] symbols = [inputs.Y, table.Measure, .. table.Symbols];
            Publish(Block.Factors, Phase.Prepare, table.Factors.Select(factor => ("factor_" + factor.Name, factor)));
            Publish(Block.Symbols, Phase.Integrands, symbols.Select(symbol => ("symbol_" + symbol.Name, symbol)));
            Publish(
                Block.SymbolPartials,
                Phase.IntegrandPartials,
                table
                    .Symbols.SelectMany(symbol => flow.LoopVariables.Skip(1).Select(by => (Of: symbol, By: by)))
                    .Prepend((Of: table.Measure, By: inputs.Eta))
                    .Select(pair => ($"symbol_{pair.Of.Name}_by_{pair.By.Name}", derivatives.Tangent(pair.Of, pair.By)))
            );
            Blocks[Block.Sums] = [.. table.Sums];
        }
    }

    public FlowProgram Flow { get; }

    /// <summary>For a tabulated model, what its block of Jacobian entries holds.</summary>
    public TableJacobian? Chain { get; }

    /// <summary>The smallest inverse propagator met.</summary>
    public Node Gap { get; }

    public SortedDictionary<Block, List<Node>> Blocks { get; } = [];

    public Dictionary<Phase, List<Output>> Outputs { get; } =
        Enum.GetValues(typeof(Phase)).Cast<Phase>().ToDictionary(phase => phase, _ => new List<Output>());

    private void Publish(Block block, Phase phase, IEnumerable<(string Name, Node Value)> values)
    {
        List<Output> outputs =
        [
            .. values.Select(entry => new Output(graph.Input(entry.Name, Stage.AfterLoop), entry.Value)),
        ];
        Blocks[block] = [.. outputs.Select(output => output.Slot)];

        // The state starts as zero.
        Outputs[phase].AddRange(outputs.Where(output => !output.Value.Is(0)));
    }

    private void Integrate(Block block, Phase phase, IEnumerable<Node> roots, HashSet<Node> seen)
    {
        // Sums over the same product of propagators stand together, which keeps that product in a register.
        static int Shared(Node integral) =>
            integral.Left is { Operation: Operation.Multiply } product
                ? Math.Max(Rank(product.Left!), Rank(product.Right!))
                : integral.Left!.Id;
        static int Rank(Node factor) =>
            factor.Name?.StartsWith("measure", StringComparison.Ordinal) == true ? 0 : factor.Id;

        Blocks[block] =
        [
            .. Graph
                .PostOrder(roots, node => node.Operation == Operation.Integral, seen)
                .Where(node => node.Operation == Operation.Integral)
                .OrderBy(Shared),
        ];
        Outputs[phase]
            .AddRange(Blocks[block].Select(integral => new Output(integral, integral.Left!, Effect.Accumulate)));
    }
}
