using FrgGen.Generators.Algebra;

namespace FrgGen.Generators.Programs;

internal enum Operation
{
    Constant,

    /// <summary>A value that the kernel finds in its state: an input, or a result of the table.</summary>
    Input,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Call,
    Power,

    /// <summary>A product that is zero if either factor is, whatever the other.</summary>
    Chain,

    /// <summary>1 where the left operand is at most the right one, and 0 elsewhere.</summary>
    AtMost,

    /// <summary>The sum of its operand over the quadrature nodes.</summary>
    Integral,
}

/// <summary>How often a value changes.</summary>
internal enum Stage
{
    Parameters,
    Point,
    QuadratureNode,
    AfterLoop,
}

/// <summary>
/// A value in a kernel. Equal expressions are the same object, and operands have smaller ids than their users.
/// </summary>
internal sealed class Node(Graph graph, int id, Operation operation, Node? left, Node? right)
{
    public Graph Graph { get; } = graph;

    public int Id { get; } = id;

    public Operation Operation { get; } = operation;

    public Node? Left { get; } = left;

    public Node? Right { get; } = right;

    public Rational Value { get; init; }

    /// <summary>The member of the runtime's Elementary enum that a call applies.</summary>
    public string Function { get; init; } = "";

    public Stage Stage { get; init; }

    /// <summary>Whether the value has a slope by some unknown. A comparison has none.</summary>
    public bool Varies { get; init; }

    /// <summary>What to call the value in the generated code. A named value has a statement of its own.</summary>
    public string? Name { get; set; }

    public Annotation Annotation { get; private set; } = Annotation.None;

    public IEnumerable<Node> Operands =>
        Left is null ? []
        : Right is null ? [Left]
        : [Left, Right];

    public static Node operator +(Node a, Node b) => a.Graph.Add(a, b);

    public static Node operator -(Node a, Node b) => a.Graph.Subtract(a, b);

    public static Node operator *(Node a, Node b) => a.Graph.Multiply(a, b);

    public static Node operator /(Node a, Node b) => a.Graph.Divide(a, b);

    public static Node operator -(Node a) => a.Graph.Negate(a);

    public static Node operator *(Rational a, Node b) => b.Graph.Constant(a) * b;

    public static Node operator +(Node a, Rational b) =>
        b.Sign < 0 ? a - a.Graph.Constant(-b) : a + a.Graph.Constant(b);

    public static Node operator -(Rational a, Node b) => b.Graph.Constant(a) - b;

    public static Node operator /(Rational a, Node b) => b.Graph.Constant(a) / b;

    public bool Is(Rational value) => Operation == Operation.Constant && Value == value;

    public Node Pow(int exponent) =>
        exponent switch
        {
            < 0 => 1 / Pow(-exponent),
            0 => Graph.Constant(1),
            _ when exponent % 2 == 1 => Pow(exponent - 1) * this,
            _ => (this * this).Pow(exponent / 2),
        };

    public Node Apply(string function) => Graph.Call(function, this);

    /// <summary>Names the value, unless it is a number or has a name.</summary>
    public Node Named(string name)
    {
        Name ??= Operation == Operation.Constant ? null : name;
        return this;
    }

    /// <summary>Gives the value a role, unless it has one. That names it if it gets a statement of its own.</summary>
    public Node Called(params object[] role) => Annotate(Annotation with { Role = Annotation.Role ?? role });

    /// <summary>Gives the value a symbol for formulas, unless it has one.</summary>
    public Node Written(string symbol) => Annotate(Annotation with { Symbol = Annotation.Symbol ?? symbol });

    /// <summary>Gives the value a comment and an identifier, unless it has a comment or is an input.</summary>
    public Node Explained(string comment, string? title = null) =>
        Annotation.Comment is null && Operation != Operation.Input
            ? Annotate(Annotation with { Comment = comment, Title = title })
            : this;

    private Node Annotate(Annotation annotation)
    {
        Annotation = Operation == Operation.Constant ? Annotation : annotation;
        return this;
    }
}
