namespace FrgGen.Generators.Programs;

/// <summary>A line of a kernel: it defines a value, or carries out an output.</summary>
/// <param name="Value">What it computes.</param>
/// <param name="Output">Null for a definition.</param>
/// <param name="Serves">The first output that needs it.</param>
internal sealed record Statement(Node Value, Output? Output, Output Serves);

internal sealed record Method(Phase Phase, List<Statement> Statements);

/// <summary>
/// Orders a program's operations into statements and short methods, and finds the values that cross between methods.
/// </summary>
internal sealed class Schedule
{
    // The JIT stops inlining the lane type's operators at about 130 in a method, and the code then runs tens of times
    // slower.
    private const int MethodCost = 72;
    private const int StatementCost = 12;

    private readonly Dictionary<Node, Phase> phases = [];
    private readonly Dictionary<Node, List<Phase>> uses = [];
    private readonly Dictionary<Node, int> inlinedCosts = [];

    public Schedule(KernelProgram program)
    {
        foreach (var (phase, statements) in Order(program))
        {
            var budget = 0;
            foreach (var statement in statements)
            {
                var cost = statement.Output is null ? Cost(statement.Value) : 1 + OperandCost(statement.Value);
                if (
                    statement.Output is null
                    && statement.Value.Name is null
                    && cost < StatementCost
                    && uses[statement.Value] is { Count: 1 } only
                    && only[0] == phase
                )
                {
                    inlinedCosts[statement.Value] = cost;
                    continue;
                }

                if (budget < cost)
                {
                    Methods.Add(new Method(phase, []));
                    budget = MethodCost;
                }

                budget -= cost;
                Methods[Methods.Count - 1].Statements.Add(statement);
            }
        }

        var local = Methods.ToDictionary(
            method => method,
            method =>
                method
                    .Statements.Where(statement => statement.Output is null)
                    .Select(statement => statement.Value)
                    .ToList()
        );
        Stored =
        [
            .. Methods.SelectMany(method => Reads(method).Except(local[method])).Where(phases.ContainsKey).Distinct(),
        ];
    }

    public List<Method> Methods { get; } = [];

    /// <summary>The values that are read outside the method that defines them.</summary>
    public List<Node> Stored { get; }

    /// <summary>Whether a constant is a double, and so can stand in the code as it is.</summary>
    public static bool IsLiteral(Node node) =>
        node.Operation == Operation.Constant
        && node.Value.Denominator.IsPowerOfTwo
        && node.Value.Denominator <= 1024
        && node.Value.Abs.Numerator < 1L << 53;

    public bool IsInlined(Node node) => inlinedCosts.ContainsKey(node);

    /// <summary>The values that a method's statements refer to by name.</summary>
    public IEnumerable<Node> Reads(Method method) =>
        Graph
            .PostOrder(
                method.Statements.SelectMany(statement =>
                    statement.Output is null ? statement.Value.Operands : [statement.Value]
                ),
                node => !IsInlined(node)
            )
            .Where(node => !IsInlined(node));

    private static bool IsLeaf(Node node) => node.Operation is Operation.Input or Operation.Integral || IsLiteral(node);

    /// <summary>
    /// Each value goes to the first phase that needs it, or out of the loop if it does not change there.
    /// </summary>
    private List<(Phase Phase, List<Statement> Statements)> Order(KernelProgram program)
    {
        List<(Phase Phase, List<Statement> Statements)> order =
        [
            .. program.Outputs.Keys.OrderBy(phase => phase).Select(phase => (phase, new List<Statement>())),
        ];
        var seen = new HashSet<Node>();
        void Use(Node node, Phase phase) =>
            (uses.TryGetValue(node, out var known) ? known : uses[node] = []).Add(phase);
        foreach (var (phase, statements) in order)
        {
            foreach (var output in program.Outputs[phase])
            {
                foreach (var node in Graph.PostOrder([output.Value], IsLeaf, seen).Where(node => !IsLeaf(node)))
                {
                    var home = phases[node] =
                        node.Stage == Stage.Parameters ? Phase.Coefficients
                        : node.Stage == Stage.Point && phase < Phase.Rates ? Phase.Prepare
                        : phase;
                    order[(int)home].Statements.Add(new Statement(node, null, output));
                    node.Operands.ToList().ForEach(operand => Use(operand, home));
                }

                Use(output.Value, phase);
                statements.Add(new Statement(output.Value, output, output));
            }
        }

        return order;
    }

    private int Cost(Node node) => 1 + node.Operands.Sum(OperandCost);

    private int OperandCost(Node node) =>
        inlinedCosts.TryGetValue(node, out var cost) ? cost
        : IsLiteral(node) ? 1
        : 0;
}
