namespace FrgGen.Generators.Programs;

/// <summary>
/// Writes branches as arithmetic, since the lanes of one vector can take different ones. A condition is the number 1 or 0,
/// and multiplies its branch by <see cref="Graph.Chain"/>. So a branch that is not taken adds exactly 0 to the value and to
/// its derivatives, even where it is infinite or NaN.
/// </summary>
internal static class Branches
{
    public static Node Choose(Node condition, Node whenTrue, Node whenFalse) =>
        Where(condition, whenTrue) + Where(Not(condition), whenFalse);

    /// <summary>As in C#, only != holds if an operand is NaN.</summary>
    public static Node Compare(string relation, Node a, Node b) =>
        relation switch
        {
            "<=" => a.Graph.AtMost(a, b),
            ">=" => Compare("<=", b, a),
            "<" => And(Compare("<=", a, b), Not(Compare("<=", b, a))),
            ">" => Compare("<", b, a),
            "==" => And(Compare("<=", a, b), Compare("<=", b, a)),
            _ => Not(Compare("==", a, b)),
        };

    public static Node And(Node a, Node b) => a * b;

    public static Node Or(Node a, Node b) => Not(And(Not(a), Not(b)));

    public static Node Not(Node condition) => 1 - condition;

    /// <summary>At 0 it has the slope 1.</summary>
    public static Node Abs(Node x) => Choose(Compare(">=", x, x.Graph.Zero), x, -x);

    /// <summary>A tie goes to the first operand. Beside a NaN neither loses, and so the result is NaN, as in C#.</summary>
    public static Node Min(Node a, Node b) => Where(Not(Compare(">", a, b)), a) + Where(Not(Compare("<=", a, b)), b);

    /// <summary>Ties and NaN are treated as in <see cref="Min"/>.</summary>
    public static Node Max(Node a, Node b) => Where(Not(Compare("<", a, b)), a) + Where(Not(Compare(">=", a, b)), b);

    private static Node Where(Node condition, Node value) => value.Graph.Chain(condition, value);
}
