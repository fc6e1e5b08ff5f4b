using FrgGen.Generators.Algebra;

namespace FrgGen.Generators.Declarations;

internal enum FormulaKind
{
    Number,
    Pi,
    Rho,
    Eta,

    /// <summary>d, N or one of the model's parameters, by index.</summary>
    Parameter,

    /// <summary>A derivative of the function with this index.</summary>
    Function,

    /// <summary>y, R, R1, R2 or RDot, by name.</summary>
    Momentum,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Power,

    /// <summary>A method of <see cref="Math"/>, by name.</summary>
    Call,
    Integral,
}

/// <summary>The expression of a hand-written rate.</summary>
internal sealed record Formula(FormulaKind Kind, Formula? Left = null, Formula? Right = null)
{
    public string Name { get; init; } = "";

    public Rational Value { get; init; }

    public int Index { get; init; }

    public int Derivative { get; init; }

    /// <summary>The number of nodes, with shared ones counted at each use.</summary>
    public long Size { get; } = 1 + (Left?.Size ?? 0) + (Right?.Size ?? 0);

    public int Depth { get; } = 1 + Math.Max(Left?.Depth ?? 0, Right?.Depth ?? 0);

    public IEnumerable<Formula> Nodes()
    {
        var pending = new Stack<Formula?>([this]);
        while (pending.Count > 0)
        {
            if (pending.Pop() is { } node)
            {
                yield return node;
                pending.Push(node.Left);
                pending.Push(node.Right);
            }
        }
    }
}
