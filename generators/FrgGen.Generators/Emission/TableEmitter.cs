namespace FrgGen.Generators.Emission;

/// <summary>Prints the table of a large model as text in its class.</summary>
internal static class TableEmitter
{
    // The compiler makes an object of each byte of a UTF-8 literal, which takes a second for each megabyte. It copies
    // the text of an attribute as it is, so that is where a longer table goes.
    private const int LongestLiteral = 80_000;
    private const string Property = "public override global::System.ReadOnlySpan<byte> Table";
    private const string Holder = "global::System.ComponentModel.DefaultValueAttribute";

    public static void Emit(string table, CodeWriter code)
    {
        code.Line();
        if (table.Length <= LongestLiteral)
        {
            Literal($"{Property} => ", table, "u8;", code);
            return;
        }

        code.Line($"{Property} => Bytes.Value;");
        code.Line();
        code.Line(
            "private static readonly global::System.Lazy<byte[]> Bytes = new(() => "
                + "global::System.Text.Encoding.ASCII.GetBytes("
        );
        code.Line(
            $"    (string)(({Holder})typeof(TableText).GetCustomAttributes(typeof({Holder}), false)[0]).Value!));"
        );
        code.Line();
        Literal($"[{Holder}(", table, ")]", code);
        code.Line("private sealed class TableText { }");
    }

    private static void Literal(string before, string text, string after, CodeWriter code)
    {
        code.Line(before + "\"\"\"");
        foreach (var line in text.Split('\n'))
        {
            code.Line(line);
        }

        code.Line("\"\"\"" + after);
    }
}
