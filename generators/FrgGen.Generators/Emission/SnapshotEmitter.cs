using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Emission;

/// <summary>Embeds the text that the contract's ModelSnapshot returns, as the attribute of a nested class.</summary>
internal static class SnapshotEmitter
{
    public static GeneratedFile Emit(ClassShape shape, IEnumerable<EmittedFlow> flows)
    {
        var code = new CodeWriter(shape);
        code.Comment("What ModelSnapshot.Of returns.");
        code.RawString($"[{TableEmitter.Holder}(", string.Join("\n", flows.Select(flow => flow.Snapshot)), ")]");
        code.Line("private sealed class FrgGenSnapshot { }");
        return new(shape.HintName + ".Snapshot.g.cs", code.Finish());
    }

    /// <summary>A large model's equations are its table and its kernel, so a digest of each stands for them.</summary>
    public static string Summary(string definition, string table, string kernel) =>
        $"{definition}\n// SHA-256 of the table:  {Digest(table)}\n// SHA-256 of the kernel: {Digest(kernel)}\n";

    private static string Digest(string text)
    {
        using var hash = SHA256.Create();
        var bytes = hash.ComputeHash(Encoding.UTF8.GetBytes(text));
        return string.Concat(bytes.Select(part => part.ToString("x2", CultureInfo.InvariantCulture)));
    }
}
