using FrgGen.Generators.Programs;

namespace FrgGen.Generators.Emission;

/// <summary>
/// Prints the statements of one method. In the loop over quadrature nodes, where the time goes, products are fused into
/// sums.
/// </summary>
internal sealed class StatementPrinter(Schedule schedule, Method method, Identifiers names, HashSet<Node> stored)
{
    private const int SumLevel = 0;
    private const int ProductLevel = 1;
    private const int AtomLevel = 2;

    private readonly bool inLoop = method.Phase is Phase.Integrands or Phase.IntegrandPartials;
    private readonly HashSet<Node> reads = [.. schedule.Reads(method)];
    private readonly HashSet<Node> locals = [];

    private readonly List<string> loads = [];
    private readonly HashSet<Node> readOften = ReadOften(schedule, method);

    /// <summary>
    /// The statement, and the loads that it is the first to need. The JIT would load a value again after every store
    /// to the state.
    /// </summary>
    public (List<string> Loads, string Text) Print(Statement statement)
    {
        loads.Clear();
        var text = Text(statement);
        return ([.. loads], text);
    }

    private static HashSet<Node> ReadOften(Schedule schedule, Method method)
    {
        IEnumerable<Node> Leaves(Node node) => schedule.IsInlined(node) ? node.Operands.SelectMany(Leaves) : [node];
        var leaves = method
            .Statements.SelectMany(statement => statement.Output is null ? statement.Value.Operands : [statement.Value])
            .SelectMany(Leaves);
        return [.. leaves.GroupBy(node => node).Where(same => same.Count() > 2).Select(same => same.Key)];
    }

    private string Text(Statement statement)
    {
        var value = statement.Value;
        if (statement.Output is { } output)
        {
            var slot = "s." + names[output.Slot];
            return output.Effect switch
            {
                Effect.Assign => $"{slot} = {Operand(value, SumLevel)};",
                Effect.Minimum => $"{slot} = T.Min({slot}, {Operand(value, SumLevel)});",
                _ => Fuses(value) ? $"{slot} = {Fma(value, slot)};" : $"{slot} += {Operand(value, SumLevel)};",
            };
        }

        var expression = Expression(value).Text;
        var isLocal = !stored.Contains(value) || (inLoop && reads.Contains(value));
        if (isLocal)
        {
            locals.Add(value);
        }

        return (isLocal ? $"T {names[value]} = " : "")
            + (stored.Contains(value) ? $"s.{names[value]} = " : "")
            + expression
            + ";";
    }

    private (string Text, int Level) Expression(Node node)
    {
        var (a, b) = (node.Left!, node.Right!);
        return node.Operation switch
        {
            Operation.Constant => (Literals.InLanes(node.Value), ProductLevel),
            Operation.Add when Fuses(b) => (Fma(b, Operand(a, SumLevel)), AtomLevel),
            Operation.Add when Fuses(a) => (Fma(a, Operand(b, SumLevel)), AtomLevel),
            Operation.Add => ($"{Left(node, SumLevel)} + {Operand(b, ProductLevel)}", SumLevel),
            Operation.Subtract => ($"{Left(node, SumLevel)} - {Operand(b, ProductLevel)}", SumLevel),
            Operation.Multiply => ($"{Left(node, ProductLevel)} * {Operand(b, AtomLevel)}", ProductLevel),
            Operation.Divide => ($"{Left(node, ProductLevel)} / {Operand(b, AtomLevel)}", ProductLevel),
            Operation.Power => ($"T.Pow({Operand(a, SumLevel)}, {Operand(b, SumLevel)})", AtomLevel),
            Operation.Chain => ($"T.Chain({Operand(a, SumLevel)}, {Operand(b, SumLevel)})", AtomLevel),
            Operation.AtMost => ($"T.AtMost({Operand(a, SumLevel)}, {Operand(b, SumLevel)})", AtomLevel),
            Operation.Negate => ($"-{Operand(a, AtomLevel)}", ProductLevel),
            _ => ($"T.Apply(Kernels::Elementary.{node.Function}, {Operand(a, SumLevel)})", AtomLevel),
        };
    }

    // Two literals would be combined in integer or double arithmetic.
    private string Left(Node node, int level) =>
        Schedule.IsLiteral(node.Left!) && Schedule.IsLiteral(node.Right!)
            ? $"(T)({Operand(node.Left!, SumLevel)})"
            : Operand(node.Left!, level);

    private bool Fuses(Node node) => inLoop && node.Operation == Operation.Multiply && schedule.IsInlined(node);

    private string Fma(Node product, string addend) =>
        $"T.Fma({Operand(product.Left!, SumLevel)}, {Operand(product.Right!, SumLevel)}, {addend})";

    private string Operand(Node node, int level)
    {
        if (Schedule.IsLiteral(node))
        {
            return node.Value.IsInteger ? Literals.Of(node.Value.Numerator) : Literals.Of(node.Value.ToDouble());
        }

        if (!schedule.IsInlined(node))
        {
            if (inLoop && readOften.Contains(node) && locals.Add(node))
            {
                loads.Add($"T {names[node]} = s.{names[node]};");
            }

            return locals.Contains(node) ? names[node] : "s." + names[node];
        }

        var (text, own) = Expression(node);
        return own < level ? $"({text})" : text;
    }
}
