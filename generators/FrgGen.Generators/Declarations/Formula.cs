using FrgGen.Generators.Algebra;

namespace FrgGen.Generators.Declarations;

internal enum FormulaKind
{
    Number,
    Pi,
    Rho,
    Eta,
    Time,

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

    /// <summary>The left operand where the condition holds, and the right one elsewhere.</summary>
    Conditional,

    /// <summary>A comparison of two numbers. Its name is the operator of C#.</summary>
    Comparison,

    /// <summary>True or false, as the value 1 or 0.</summary>
    Truth,
    And,
    Or,
    Not,
}

/// <summary>The expression of a hand-written rate.</summary>
internal sealed record Formula(FormulaKind Kind, Formula? Left = null, Formula? Right = null, Formula? Condition = null)
{
    public string Name { get; init; } = "";

    public Rational Value { get; init; }

    public int Index { get; init; }

    public int Derivative { get; init; }

    /// <summary>The number of nodes, with shared ones counted at each use.</summary>
    public long Size { get; } = 1 + (Left?.Size ?? 0) + (Right?.Size ?? 0) + (Condition?.Size ?? 0);

    public int Depth { get; } = 1 + Math.Max(Math.Max(Left?.Depth ?? 0, Right?.Depth ?? 0), Condition?.Depth ?? 0);

    /// <summary>Whether this node picks one of two values.</summary>
    public bool IsBranch =>
        Kind == FormulaKind.Conditional || (Kind == FormulaKind.Call && Name is "Abs" or "Min" or "Max");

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
                pending.Push(node.Condition);
            }
        }
    }
}
