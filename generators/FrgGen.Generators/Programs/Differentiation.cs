namespace FrgGen.Generators.Programs;

/// <summary>
/// Differentiates a program backward, once for each rate. Where rates are few, that goes on through the loop, which
/// then needs only a few more sums. Otherwise the integrands are differentiated forward, by the values in the
/// propagators.
/// </summary>
internal sealed class Differentiation
{
    private readonly FlowProgram program;
    private readonly Graph graph;
    private readonly HashSet<Node> loopVariables;
    private readonly Dictionary<(Node Of, Node By), Node> tangents = [];

    // Nodes from this id on are made here, and only they are named as derivatives.
    private readonly int firstDerivative;

    public Differentiation(FlowProgram program)
    {
        (this.program, graph, loopVariables) = (program, program.Inputs.Graph, [.. program.LoopVariables]);
        firstDerivative = graph.Count;
    }

    private bool HasFewRates => program.Rates.Count(rate => !rate.Is(0)) < program.LoopVariables.Count;

    /// <summary>The derivative of a value in the loop by one loop variable, with the others held fixed.</summary>
    public Node Tangent(Node of, Node by)
    {
        if (!of.Varies || loopVariables.Contains(of))
        {
            return graph.Constant(of == by ? 1 : 0);
        }

        if (!tangents.TryGetValue((of, by), out var tangent))
        {
            tangent = graph.Zero;
            foreach (var (operand, partial) in Edges(of))
            {
                var inner = Tangent(operand, by);
                tangent = partial.Is(-1) ? tangent - inner : tangent + Times(partial, inner);
            }

            tangents[(of, by)] =
                of.Name is not null && tangent.Operation is not Operation.Negate
                    ? tangent.Named($"{of.Name}_by_{by.Name}")
                    : tangent;
            Call(tangent, of, "_by_", by);
        }

        return tangent;
    }

    /// <summary>The derivatives of a value by each of some inputs.</summary>
    /// <param name="rate">The value.</param>
    /// <param name="name">Its name, from which those of the intermediate derivatives are made.</param>
    /// <param name="inputs">The inputs.</param>
    public List<Node> Gradient(Node rate, string name, IEnumerable<Node> inputs)
    {
        var adjoints = new Dictionary<Node, Node> { [rate] = graph.Constant(1) };
        var inLoop = new Dictionary<Node, Node>();
        foreach (var node in Backward(adjoints, Stage.AfterLoop))
        {
            // The loop can use an adjoint that is known before it runs.
            if (node.Operation == Operation.Integral && HasFewRates && adjoints[node].Stage <= Stage.Point)
            {
                Add(inLoop, node.Left!, adjoints[node]);
                if (adjoints[node].Id >= firstDerivative)
                {
                    Call(adjoints[node], name + "_weightOf_", node);
                    adjoints[node].Explained($"The weight of {Formulas.Of(node)} in {name}");
                }
            }
            else
            {
                PassOn(adjoints, node, name);
            }
        }

        foreach (var node in Backward(inLoop, Stage.QuadratureNode))
        {
            PassOn(inLoop, node, name + "_integrand");
        }

        foreach (var entry in inLoop.Where(entry => entry.Key.Stage == Stage.Point).OrderBy(entry => entry.Key.Id))
        {
            Call(entry.Value, name + "_integrand_by_", entry.Key);
            var integral = graph
                .Integral(entry.Value)
                .Called(name + "_loops_by_", entry.Key)
                .Explained($"The partial derivative of the loops in {name} by {Formulas.Of(entry.Key)}");
            Add(adjoints, entry.Key, integral);
        }

        foreach (var node in Backward(adjoints, Stage.Point))
        {
            PassOn(adjoints, node, name);
        }

        return [.. inputs.Select(variable => adjoints.TryGetValue(variable, out var adjoint) ? adjoint : graph.Zero)];
    }

    private static void Add(Dictionary<Node, Node> adjoints, Node node, Node share) =>
        adjoints[node] = adjoints.TryGetValue(node, out var sum) ? sum + share : share;

    /// <summary>The varying nodes of one stage that get an adjoint, each before its operands.</summary>
    private static IEnumerable<Node> Backward(Dictionary<Node, Node> adjoints, Stage stage) =>
        Graph
            .PostOrder([.. adjoints.Keys], node =>
                node.Stage != stage || node.Operation == Operation.Integral || !node.Varies
            )
            .Where(node => node.Stage == stage && node.Varies)
            .OrderByDescending(node => node.Id)
            .ToList()
            .Where(adjoints.ContainsKey);

    /// <summary>Gives a derivative its role, and if it is a negation, also the value that it negates.</summary>
    private void Call(Node derivative, params object[] role)
    {
        if (derivative.Id >= firstDerivative)
        {
            derivative.Called(role);
            if (derivative.Operation == Operation.Negate)
            {
                Call(derivative.Left!, ["minus_", .. role]);
            }
        }
    }

    private void PassOn(Dictionary<Node, Node> adjoints, Node node, string name)
    {
        Call(adjoints[node], name + "_by_", node);
        foreach (var (operand, partial) in Edges(node))
        {
            Add(adjoints, operand, Times(adjoints[node], partial));
        }
    }

    /// <summary>The varying operands of a node, each with the node's partial derivative by it.</summary>
    private IEnumerable<(Node Operand, Node Partial)> Edges(Node node)
    {
        var (a, b, one) = (node.Left!, node.Right!, graph.Constant(1));
        IEnumerable<(Node Operand, Node Partial)> edges = node.Operation switch
        {
            _ when !node.Varies => [],
            Operation.Add => [(a, one), (b, one)],
            Operation.Subtract => [(a, one), (b, -one)],
            Operation.Negate => [(a, -one)],
            Operation.Multiply when a == b => [(a, a + a)],
            Operation.Multiply or Operation.Chain => [(a, b), (b, a)],
            Operation.Divide => [(a, 1 / b), (b, -Times(node, 1 / b))],
            Operation.Call => [(a, Slope(node, a))],
            Operation.Power => [(a, Times(b, graph.Power(a, b + -1))), (b, Times(node, a.Apply("Log")))],
            Operation.Integral => program.LoopVariables.Select(by =>
                (
                    by,
                    graph
                        .Integral(Tangent(a, by))
                        .Named($"{node.Name}_by_{by.Name}")
                        .Explained($"d({Formulas.Of(node)})/d({Formulas.Of(by)})")
                )
            ),
            _ => [],
        };
        return edges.Where(edge => edge.Operand.Varies && !edge.Partial.Is(0));
    }

    private Node Times(Node a, Node b) => program.MayOverflow ? graph.Chain(a, b) : a * b;

    private static Node Slope(Node value, Node x) =>
        value.Function switch
        {
            "Sqrt" => 1 / (2 * value),
            "Exp" => value,
            "Log" => 1 / x,
            "Sin" => x.Apply("Cos"),
            "Cos" => -x.Apply("Sin"),
            "Tanh" => 1 - (value * value),
            "Atan" => 1 / ((x * x) + 1),
            _ => throw new InvalidOperationException($"{value.Function} has no derivative."),
        };
}
