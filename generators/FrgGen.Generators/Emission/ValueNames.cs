using FrgGen.Generators.Programs;

namespace FrgGen.Generators.Emission;

/// <summary>
/// Finds what to call each value of a kernel. The first rule that applies wins: the name that it was given; the product
/// of named values that it is; its role; the short sum that it is; and else a part of the value that it goes into.
/// </summary>
internal sealed class ValueNames
{
    // Three such names still fit on a line.
    private const int LongestSpelled = 44;
    private const int LongestRole = 64;

    // A tower of powers in a hand-written rate would overflow the exponent.
    private const int HighestPower = 999;

    // Only the derivative of a loop can lack both a name and a named user.
    private const string Unnamed = "loops";

    private readonly Dictionary<Node, string> names = [];
    private readonly Dictionary<Node, Monomial> monomials = [];
    private readonly Dictionary<Node, string> wholes = [];

    public ValueNames(KernelProgram program)
    {
        var outputs = program.Outputs.Values.SelectMany(phase => phase).ToList();
        var used = Graph.PostOrder(outputs.SelectMany(output => new[] { output.Value, output.Slot }), _ => false);

        // A role may refer to a value that is not computed itself.
        var mentioned = used.SelectMany(node => node.Annotation.Role?.OfType<Node>() ?? []);
        foreach (var node in Graph.PostOrder([.. used, .. mentioned], _ => false).OrderBy(node => node.Id))
        {
            Name(node);
        }

        // A part belongs to its first user, which comes last here.
        foreach (var output in outputs)
        {
            wholes[output.Value] = this[output.Slot] ?? Unnamed;
        }

        foreach (var node in used.OrderByDescending(node => node.Id))
        {
            var whole = this[node] ?? WholeOf(node);
            node.Operands.ToList().ForEach(operand => wholes[operand] = whole);
        }
    }

    /// <summary>Null for a mere part of another value.</summary>
    public string? this[Node node] => names.TryGetValue(node, out var name) ? name : null;

    /// <summary>The name of the value that a part goes into.</summary>
    public string WholeOf(Node part) => wholes.TryGetValue(part, out var whole) ? whole : Unnamed;

    private static string? Within(int length, string? name) => name?.Length <= length ? name : null;

    private void Name(Node node)
    {
        if (node.Name is { } given)
        {
            (names[node], monomials[node]) = (given, Monomial.Of(node, given, isRole: false));
            return;
        }

        var product = Product(node);
        product = product?.Powers.Any(power => Math.Abs(power.Exponent) > HighestPower) == true ? null : product;
        var spelled = Within(product is { HasRole: true } ? LongestRole : LongestSpelled, product?.ToString());
        var role = Within(LongestRole, Role(node));
        var roleWins = product is not { HasRole: false } || node.Annotation.Role?.Length == 1;
        if (spelled is not null && (role is null || !roleWins))
        {
            (names[node], monomials[node]) = (spelled, product!);
        }
        else if (role is not null)
        {
            (names[node], monomials[node]) = (role, Monomial.Of(node, role, isRole: role.Contains('_')));
        }
        else if (Within(LongestSpelled, Sum(node)) is { } sum)
        {
            names[node] = sum;

            // With underscores in it, the name could not show where the sum ends in a product.
            if (!sum.Contains('_'))
            {
                monomials[node] = Monomial.Of(node, sum, isRole: false);
            }
        }
    }

    private Monomial? Product(Node node)
    {
        Monomial? Known(Node? operand) =>
            operand is not null && monomials.TryGetValue(operand, out var own) ? own : null;
        return (node.Operation, Known(node.Left), Known(node.Right)) switch
        {
            (Operation.Constant, _, _) => Monomial.Of(node.Value),
            (Operation.Negate, { } a, _) => a with { Factor = -a.Factor },
            (Operation.Add, { } a, _) when node.Left == node.Right => a with { Factor = 2 * a.Factor },
            (Operation.Multiply or Operation.Chain, { } a, { } b) => a.Times(b),
            (Operation.Divide, { } a, { Factor.IsZero: false } b) => a.Times(b, -1),
            _ => null,
        };
    }

    private string? Role(Node node)
    {
        var parts = node.Annotation.Role?.Select(part => part is Node other ? this[other] : (string)part).ToList();
        return parts is null || parts.Contains(null) ? null : string.Concat(parts);
    }

    /// <summary>dMinus2 and sqrtV, or where the operands are products, r2_Gs0_plus_Ks1_Gs1.</summary>
    private string? Sum(Node node)
    {
        var (a, b) = (node.Left is null ? null : this[node.Left], node.Right is null ? null : this[node.Right]);
        return node.Operation switch
        {
            _ when a is null => null,
            Operation.Call => Phrase(node.Function.ToLowerInvariant(), a),
            _ when b is null => null,
            Operation.AtMost => Phrase(a, "atMost", b),
            Operation.Add => Phrase(a, "plus", b),
            Operation.Subtract when monomials.ContainsKey(node.Right!) => Phrase(a, "minus", b),
            _ => null,
        };
    }

    /// <summary>In camel case, unless that would blur where a word ends, or turn dZ into DZ.</summary>
    private static string Phrase(params string[] words) =>
        words.Any(word => word.Contains('_') || word.Contains("Plus") || word.Contains("Minus"))
        || (char.IsLower(words[words.Length - 1][0]) && !words[words.Length - 1].All(char.IsLower))
            ? string.Join("_", words)
            : words[0]
                + string.Concat(words.Skip(1).Select(word => char.ToUpperInvariant(word[0]) + word.Substring(1)));
}
