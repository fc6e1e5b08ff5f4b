namespace FrgGen.Generators.Emission;

/// <summary>Prints the table of a large model as text in its class.</summary>
internal static class TableEmitter
{
    /// <summary>An attribute that holds a text and means nothing else on a class.</summary>
    public const string Holder = "Sys::ComponentModel.DefaultValueAttribute";

    // The compiler makes an object of each byte of a UTF-8 literal, which takes a second for each megabyte. It copies
    // the text of an attribute as it is, so that is where a longer table goes.
    private const int LongestLiteral = 80_000;
    private const string Property = "public override Sys::ReadOnlySpan<byte> Table";

    public static void Emit(string table, CodeWriter code)
    {
        code.Line();
        if (table.Length <= LongestLiteral)
        {
            code.RawString($"{Property} => ", table, "u8;");
            return;
        }

        code.Line($"{Property} => Bytes.Value;");
        code.Line();
        code.Line(
            "private static readonly Sys::Lazy<byte[]> Bytes = new(() => " + "Sys::Text.Encoding.ASCII.GetBytes("
        );
        code.Line(
            $"    (string)(({Holder})typeof(TableText).GetCustomAttributes(typeof({Holder}), false)[0]).Value!));"
        );
        code.Line();
        code.RawString($"[{Holder}(", table, ")]");
        code.Line("private sealed class TableText { }");
    }
}
