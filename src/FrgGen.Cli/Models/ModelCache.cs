using System.Security.Cryptography;
using System.Text;
using FrgGen.Cli.Files;

namespace FrgGen.Cli.Models;

/// <summary>A compiled model file, with its warnings. Each warning starts where the file's path would end.</summary>
internal sealed record CompiledFile(byte[] Image, string[] Warnings)
{
    /// <summary>What is wrong with some of its models, which leaves the others usable. Such a file is not cached.</summary>
    public string? Errors { get; init; }
}

/// <summary>
/// Keeps compiled model files in the user's cache folder, by their content and the tool's build. An entry appears by a rename and starts
/// with its own hash, so a race, a kill or a corrupt entry costs one more compilation and nothing else.
/// </summary>
internal static class ModelCache
{
    public static CompiledFile Compile(string path, string source, Terminal terminal)
    {
        var entry = Folder(terminal) is { } folder ? Path.Combine(folder, Key(source) + ".model") : null;
        var compiled = entry is null ? null : Unless(() => Read(entry));
        if (compiled is null)
        {
            compiled = terminal.WithSpinner($"Deriving the flow equations of {Path.GetFileName(path)}", () => ModelFileCompiler.Compile(path, source, terminal.Cancellation));
            _ = entry is null || compiled.Errors is not null ? null : Unless(() => Write(entry, compiled));
        }

        Array.ForEach(compiled.Warnings, warning => terminal.Error.WriteLine(path + warning));
        return compiled;
    }

    private static string? Folder(Terminal terminal)
    {
        string? Rooted(string variable) => terminal.Variable(variable) is { } path && Path.IsPathRooted(path) ? path : null;
        var root = Rooted("XDG_CACHE_HOME")
            ?? (OperatingSystem.IsWindows() ? Rooted("LOCALAPPDATA") : Rooted("HOME") is { } home ? Path.Combine(home, OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache") : null);
        return root is null ? null : Path.Combine(root, "frggen");
    }

    private static string Key(string source)
    {
        Type[] builds = [typeof(ModelCache), typeof(Generators.Algebra.Rational), typeof(IFlowModel), typeof(Solver)];
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Concat(builds.Select(type => type.Module.ModuleVersionId)) + source)));
    }

    private static CompiledFile? Read(string entry)
    {
        var bytes = File.Exists(entry) ? File.ReadAllBytes(entry) : [];
        if (bytes.Length < SHA256.HashSizeInBytes || !Checksum(entry, bytes[SHA256.HashSizeInBytes..]).AsSpan().SequenceEqual(bytes.AsSpan(0, SHA256.HashSizeInBytes)))
        {
            return null;
        }

        using var reader = new BinaryReader(new MemoryStream(bytes[SHA256.HashSizeInBytes..]));
        return new CompiledFile(reader.ReadBytes(reader.ReadInt32()), reader.ReadString().Split('\0', StringSplitOptions.RemoveEmptyEntries));
    }

    private static CompiledFile Write(string entry, CompiledFile compiled)
    {
        var payload = new MemoryStream();
        using (var writer = new BinaryWriter(payload))
        {
            writer.Write(compiled.Image.Length);
            writer.Write(compiled.Image);
            writer.Write(string.Join('\0', compiled.Warnings));
        }

        Directory.CreateDirectory(Path.GetDirectoryName(entry)!);
        TextFile.Write(entry, [.. Checksum(entry, payload.ToArray()), .. payload.ToArray()]);
        return compiled;
    }

    // The name is part of the sum, so that one model's entry never passes for another's.
    private static byte[] Checksum(string entry, byte[] payload) => SHA256.HashData([.. Encoding.UTF8.GetBytes(Path.GetFileName(entry)), .. payload]);

    /// <summary>A cache that cannot be read or written only makes the tool slower.</summary>
    private static CompiledFile? Unless(Func<CompiledFile?> access)
    {
        try
        {
            return access();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
