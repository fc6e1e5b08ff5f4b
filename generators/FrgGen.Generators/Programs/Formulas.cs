namespace FrgGen.Generators.Programs;

/// <summary>Writes a value as a formula for a comment, down to the inputs and the values that have a symbol.</summary>
internal sealed class Formulas
{
    // A longer formula would fill several lines, and say no more than the code under it.
    private int operationsLeft = 40;

    private enum Level
    {
        Sum,
        Product,
        Atom,
    }

    /// <summary>The formula, or else the name.</summary>
    public static string Of(Node node) => new Formulas().Within(node) ?? node.Name ?? "(see the equations above)";

    private string? Within(Node node) => Print(node, Level.Sum) is var text && operationsLeft >= 0 ? text : null;

    private string Print(Node node, Level needed)
    {
        if (node.Annotation.Symbol is not null || node.Operation is Operation.Input or Operation.Integral)
        {
            return node.Annotation.Symbol ?? node.Name!;
        }

        if (node.Operation != Operation.Constant && --operationsLeft < 0)
        {
            return "";
        }

        var (a, b) = (node.Left!, node.Right!);
        var (text, level) = node.Operation switch
        {
            Operation.Constant => (node.Value.ToString(), LevelOfNumber(node)),
            Operation.Add => ($"{Print(a, Level.Sum)} + {Print(b, Level.Product)}", Level.Sum),
            Operation.Subtract => ($"{Print(a, Level.Sum)} - {Print(b, Level.Product)}", Level.Sum),
            Operation.Negate => ("-" + Print(a, Level.Product), Level.Sum),
            Operation.Divide => ($"{Print(a, Level.Product)}/{Print(b, Level.Atom)}", Level.Sum),
            Operation.Power => ($"{Print(a, Level.Atom)}^{Print(b, Level.Atom)}", Level.Product),
            Operation.Call => ($"{node.Function.ToLowerInvariant()}({Print(a, Level.Sum)})", Level.Atom),
            Operation.AtMost => ($"[{Print(a, Level.Sum)} <= {Print(b, Level.Sum)}]", Level.Atom),
            _ => (Product(node), Level.Product),
        };
        return level < needed ? $"({text})" : text;
    }

    /// <summary>The number, the sums and then the symbols, with equal factors as a power.</summary>
    private string Product(Node product)
    {
        var factors = Factors(product.Left!).Concat(Factors(product.Right!)).ToList();
        var powers =
            from factor in factors
            group factor by factor into same
            let text = Print(same.Key, same.Count() == 1 ? Level.Product : Level.Atom)
            orderby same.Key.Operation != Operation.Constant, !text.StartsWith(
                "(",
                StringComparison.Ordinal
            ), same.Key.Id
            select same.Count() == 1 ? text : $"{text}^{same.Count()}";
        return string.Join(" ", powers);
    }

    private IEnumerable<Node> Factors(Node node) =>
        node is { Operation: Operation.Multiply, Annotation.Symbol: null } && --operationsLeft >= 0
            ? [.. Factors(node.Left!), .. Factors(node.Right!)]
            : [node];

    private static Level LevelOfNumber(Node number) =>
        number.Value.Sign < 0 ? Level.Sum
        : number.Value.IsInteger ? Level.Atom
        : Level.Product;
}
