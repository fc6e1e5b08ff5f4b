using FrgGen.Generators.Algebra;

namespace FrgGen.Generators.Programs;

/// <summary>Creates the nodes of one kernel, sharing equal expressions and folding constants.</summary>
internal sealed class Graph
{
    // Folding stops here, so that a tower of powers in a hand-written rate cannot fill the memory.
    private const int LongestFoldedBytes = 48;

    private readonly Dictionary<(Operation, Node?, Node?, Rational, string), Node> known = [];

    /// <summary>The number of nodes so far, which is the id of the next.</summary>
    public int Count { get; private set; }

    public Node Zero => Constant(0);

    public Node Constant(Rational value) => Make(Operation.Constant, null, null, value);

    public Node Input(string name, Stage stage, bool varies = false) =>
        new(this, Count++, Operation.Input, null, null)
        {
            Name = name,
            Stage = stage,
            Varies = varies,
        };

    public Node Sum(IEnumerable<Node> summands) => summands.Aggregate(Zero, Add);

    public Node Add(Node a, Node b) =>
        a.Is(0) ? b
        : b.Is(0) ? a
        : Folds(a, b) ? Constant(a.Value + b.Value)
        : IsPlainNegation(b) ? a - b.Left!
        : IsPlainNegation(a) ? b - a.Left!
        : Make(Operation.Add, a, b);

    public Node Subtract(Node a, Node b) =>
        b.Is(0) ? a
        : a.Is(0) ? -b
        : Folds(a, b) ? Constant(a.Value - b.Value)
        : IsPlainNegation(b) ? a + b.Left!
        : Make(Operation.Subtract, a, b);

    public Node Multiply(Node a, Node b)
    {
        if (
            (a.Stage, a.Operation != Operation.Constant, a.Id).CompareTo(
                (b.Stage, b.Operation != Operation.Constant, b.Id)
            ) > 0
        )
        {
            (a, b) = (b, a);
        }

        return a.Is(0) || b.Is(0) ? Zero
            : Folds(a, b) ? Constant(a.Value * b.Value)
            : a.Is(1) ? b
            : a.Operation == Operation.Constant && a.Value.Sign < 0 ? -(-a.Value * b)
            : b.Operation == Operation.Multiply && b.Name is null && Folds(a, b.Left!)
                ? a.Value * b.Left!.Value * b.Right!
            : Make(Operation.Multiply, a, b);
    }

    public Node Divide(Node a, Node b) =>
        Folds(b, b) && !b.Is(0) ? 1 / b.Value * a
        : a.Is(0) ? a
        : Make(Operation.Divide, a, b);

    public Node Negate(Node a) =>
        a.Operation == Operation.Constant ? Constant(-a.Value)
        : IsPlainNegation(a) ? a.Left!
        : Make(Operation.Negate, a, null);

    public Node Call(string function, Node argument) => Make(Operation.Call, argument, null, function: function);

    public Node Power(Node value, Node exponent) => Make(Operation.Power, value, exponent);

    /// <summary>A number is never infinite, and so needs no care as a factor.</summary>
    public Node Chain(Node a, Node b) =>
        a.Operation == Operation.Constant || b.Operation == Operation.Constant ? a * b : Make(Operation.Chain, a, b);

    public Node AtMost(Node a, Node b) =>
        Folds(a, b) ? Constant((a.Value - b.Value).Sign <= 0 ? 1 : 0) : Make(Operation.AtMost, a, b);

    public Node Integral(Node integrand) => integrand.Is(0) ? integrand : Make(Operation.Integral, integrand, null);

    /// <summary>
    /// The nodes that the roots depend on, operands first. The walk does not go below a node that the predicate stops
    /// at.
    /// </summary>
    public static List<Node> PostOrder(IEnumerable<Node> roots, Func<Node, bool> stopsAt, HashSet<Node>? seen = null)
    {
        seen ??= [];
        var order = new List<Node>();
        var pending = new Stack<(Node Node, bool Expanded)>(roots.Reverse().Select(root => (root, false)));
        while (pending.Count > 0)
        {
            var (node, expanded) = pending.Pop();
            if (expanded)
            {
                order.Add(node);
            }
            else if (seen.Add(node))
            {
                pending.Push((node, true));
                foreach (var operand in stopsAt(node) ? [] : node.Operands.Reverse())
                {
                    pending.Push((operand, false));
                }
            }
        }

        return order;
    }

    // Named values are never simplified away: the loops are differentiated by some of them.
    private static bool IsPlainNegation(Node node) => node.Operation == Operation.Negate && node.Name is null;

    private static bool Folds(Node a, Node b) =>
        new[] { a, b }.All(node =>
            node.Operation == Operation.Constant
            && (node.Value.Numerator * node.Value.Denominator).ToByteArray().Length <= LongestFoldedBytes
        );

    private Node Make(Operation operation, Node? left, Node? right, Rational value = default, string function = "")
    {
        var key = (operation, left, right, value, function);
        if (!known.TryGetValue(key, out var node))
        {
            known[key] = node = new Node(this, Count++, operation, left, right)
            {
                Value = value,
                Function = function,
                Stage =
                    operation == Operation.Integral
                        ? Stage.AfterLoop
                        : (Stage)Math.Max((int)(left?.Stage ?? 0), (int)(right?.Stage ?? 0)),
                Varies = operation != Operation.AtMost && (left?.Varies == true || right?.Varies == true),
            };
        }

        return node;
    }
}
