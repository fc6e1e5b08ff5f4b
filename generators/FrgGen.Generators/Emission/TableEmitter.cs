namespace FrgGen.Generators.Emission;

/// <summary>Prints the table of a large model as text in its class.</summary>
internal static class TableEmitter
{
    // The compiler makes an object of each byte of a literal, and keeps them until the member is done. In one piece the
    // largest table would take gigabytes.
    private const int LinesPerPart = 500;

    private const string Bytes = "global::System.ReadOnlySpan<byte>";

    public static void Emit(string table, CodeWriter code)
    {
        var lines = table.Split('\n');
        var parts = (lines.Length + LinesPerPart - 1) / LinesPerPart;
        if (parts == 1)
        {
            Literal($"public override {Bytes} Table", lines, code);
            return;
        }

        code.Line();
        code.Line($"public override {Bytes} Table => Joined.Value;");
        code.Line();
        code.Open("private static readonly global::System.Lazy<byte[]> Joined = new(() =>");
        code.Line($"var table = new global::System.IO.MemoryStream({table.Length});");
        code.Wrapped(string.Join(" ", Enumerable.Range(0, parts).Select(part => $"table.Write(Part{part});")), "");
        code.Line("return table.GetBuffer();");
        code.Close(");");
        for (var part = 0; part < parts; part++)
        {
            Literal($"private static {Bytes} Part{part}", lines.Skip(part * LinesPerPart).Take(LinesPerPart), code);
        }
    }

    private static void Literal(string property, IEnumerable<string> lines, CodeWriter code)
    {
        code.Line();
        code.Line(property + " => \"\"\"");
        foreach (var line in lines)
        {
            code.Line(line);
        }

        code.Line("\"\"\"u8;");
    }
}
