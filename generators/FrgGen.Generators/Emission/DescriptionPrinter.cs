using System.Numerics;

namespace FrgGen.Generators.Emission;

/// <summary>Stands for a definition that a nested class holds.</summary>
internal sealed record NestedDefinition(string Class);

/// <summary>Prints a description as a C# expression. What does not fit on a line gets a line for each part.</summary>
internal static class DescriptionPrinter
{
    private const int Width = 110;

    public static void Print(string before, object value, string after, CodeWriter code)
    {
        var line = Inline(value);
        switch (line.Length <= Width ? null : value)
        {
            case Description { Properties.Count: > 0 } description:
                code.Open(before + Constructor(description));
                description.Properties.ForEach(property => Print(property.Name + " = ", property.Value, ",", code));
                code.Close(after);
                break;
            case Description description:
                var (name, last) = description.Arguments.Last();
                var others = description.Arguments.Take(description.Arguments.Count - 1).Select(Argument);
                Print($"{before}new({string.Join(", ", others.Append(name))}: ", last, ")" + after, code);
                break;
            case Array items:
                code.Open(before.TrimEnd(), '[');
                items.Cast<object>().ToList().ForEach(item => Print("", item, ",", code));
                code.Close(after, ']');
                break;
            case Choice:
                code.Wrapped(before + line + after, "    ");
                break;
            default:
                code.Line(before + line + after);
                break;
        }
    }

    private static string Inline(object value) =>
        value switch
        {
            bool truth => Literals.Of(truth),
            int whole => Literals.Of((BigInteger)whole),
            double number => Literals.Of(number),
            string text => Literals.Of(text),
            Choice choice => string.Join(" | ", choice.Members.Select(member => $"{choice.Type}.{member}")),
            NestedDefinition nested => nested.Class + ".Definition",
            Array items => $"[{string.Join(", ", items.Cast<object>().Select(Inline))}]",
            _ => Constructor((Description)value) + Initializer((Description)value),
        };

    private static string Argument((string Name, object Value) argument) =>
        $"{argument.Name}: {Inline(argument.Value)}";

    private static string Constructor(Description description) =>
        $"new({string.Join(", ", description.Arguments.Select(Argument))})";

    private static string Initializer(Description description)
    {
        var settings = description.Properties.Select(property => $"{property.Name} = {Inline(property.Value)}");
        return description.Properties.Count == 0 ? "" : $" {{ {string.Join(", ", settings)} }}";
    }
}
