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
internal sealed record Output(Node Slot, Node Value, Effect Effect = Effect.Assign)
{
    /// <summary>The function to whose rate or row of the Jacobian it belongs, if it is only one.</summary>
    public string? Row { get; init; }

    /// <summary>The line above its statement.</summary>
    public string? Comment { get; init; }
}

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
        var entries = Chain?.Entries.Select(entry => Assign(entry.Name, entry.Value)).ToList()
            ?? [.. flow.Rates.SelectMany((rate, f) => JacobianRow(rate, inputs.Unknowns[f].Name, derivatives))];
        List<Output> rates = [.. flow.Rates.Select((rate, f) => Rate(rate, inputs.Unknowns[f].Name))];

        Blocks[Block.Parameters] = [.. inputs.Parameters];
        Blocks[Block.Point] = [inputs.Rho, .. inputs.Variables];
        Blocks[Block.QuadratureNode] = [.. inputs.QuadratureNode];
        Publish(Block.Rates, Phase.Rates, rates);
        Gap = graph.Input("gap", Stage.AfterLoop);
        Blocks[Block.Rates].Add(Gap);
        List<Output> reported = [.. flow.Outputs.Select(output => Assign("output_" + output.Name, output.Value))];
        Blocks[Block.Rates].AddRange(reported.Select(output => output.Slot));
        Outputs[Phase.Rates].AddRange(reported);
        Outputs[Phase.Integrands]
            .AddRange(flow.InversePropagators.Select(inverse => new Output(Gap, inverse, Effect.Minimum)));
        Publish(Block.Jacobian, Phase.Jacobian, entries);

        var seen = new HashSet<Node>();
        Integrate(Block.Integrals, Phase.Integrands, rates.Concat(reported), seen);
        Integrate(Block.IntegralPartials, Phase.IntegrandPartials, entries, seen);
        if (flow.Table is { } table)
        {
            Node[] symbols = [inputs.Y, table.Measure, .. table.Symbols];
            Publish(
                Block.Factors,
                Phase.Prepare,
                table.Factors.Select(factor => Assign("factor_" + factor.Name, factor))
            );
            Publish(Block.Symbols, Phase.Integrands, symbols.Select(symbol => Assign("symbol_" + symbol.Name, symbol)));
            Publish(
                Block.SymbolPartials,
                Phase.IntegrandPartials,
                table
                    .Symbols.SelectMany(symbol => flow.LoopVariables.Skip(1).Select(by => (Of: symbol, By: by)))
                    .Prepend((Of: table.Measure, By: inputs.Eta))
                    .Select(pair =>
                        Assign($"symbol_{pair.Of.Name}_by_{pair.By.Name}", derivatives.Tangent(pair.Of, pair.By))
                    )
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

    private Output Assign(string slot, Node value) => new(graph.Input(slot, Stage.AfterLoop), value);

    private Output Rate(Node rate, string function) =>
        Assign("dt_" + function, rate) with
        {
            Row = function,
            Comment = $"dt {function} = {Formulas.Of(rate)}",
        };

    private IEnumerable<Output> JacobianRow(Node rate, string function, Differentiation derivatives) =>
        derivatives
            .Gradient(rate, "dt_" + function, Flow.Inputs.Variables)
            .Zip(Flow.Inputs.Variables, (entry, by) =>
                Assign($"dt_{function}_by_{by.Name}", entry) with
                {
                    Row = function,
                    Comment =
                        $"d(dt {function})/d({Formulas.Of(by)})"
                        + (
                            Flow.Inputs.Etas.Contains(by)
                                ? $": the Jacobian entry of the anomalous dimension {by.Name}"
                                : ""
                        ),
                }
            );

    private void Publish(Block block, Phase phase, IEnumerable<Output> writes)
    {
        var outputs = writes.ToList();
        Blocks[block] = [.. outputs.Select(output => output.Slot)];

        // The state starts as zero.
        Outputs[phase].AddRange(outputs.Where(output => !output.Value.Is(0)));
    }

    private void Integrate(Block block, Phase phase, IEnumerable<Output> users, HashSet<Node> seen)
    {
        // Sums over the same product of propagators stand together, which keeps that product in a register.
        static int Shared(Node integral) =>
            integral.Left is { Operation: Operation.Multiply } product
                ? Math.Max(Rank(product.Left!), Rank(product.Right!))
                : integral.Left!.Id;
        static int Rank(Node factor) =>
            factor.Name?.StartsWith("measure", StringComparison.Ordinal) == true ? 0 : factor.Id;

        // An integral without a name was made for one row of the Jacobian. The others serve any.
        List<Output> sums =
        [
            .. from user in users
            from node in Graph.PostOrder([user.Value], node => node.Operation == Operation.Integral, seen)
            where node.Operation == Operation.Integral
            orderby Shared(node)
            select new Output(node, node.Left!, Effect.Accumulate)
            {
                Row = node.Name is null ? user.Row : null,
                Comment = node.Annotation.Comment,
            },
        ];
        Blocks[block] = [.. sums.Select(sum => sum.Slot)];
        Outputs[phase].AddRange(sums);
    }
}
