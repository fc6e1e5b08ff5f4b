using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using FrgGen.Files;

namespace FrgGen.Compiler;

/// <summary>
/// Keeps compiled model files in a folder, by their content and FrgGen's build. An entry appears by a rename and starts
/// with its own hash, so a race, a kill or a corrupt entry costs one more compilation and nothing else.
/// </summary>
internal sealed partial class ModelCache(string folder, long limit)
{
    // After its hash, an entry has this mark and then the name of its source.
    private const int Mark = 0x46524732;

    /// <summary>Null also if the cache cannot be read, which only makes things slower.</summary>
    public CompiledFile? Find(string source)
    {
        var entry = EntryFor(source);
        try
        {
            var bytes = File.Exists(entry) ? File.ReadAllBytes(entry) : [];
            var sumLength = SHA256.HashSizeInBytes;
            if (
                bytes.Length < sumLength
                || !Checksum(entry, bytes.AsSpan(sumLength)).AsSpan().SequenceEqual(bytes.AsSpan(0, sumLength))
            )
            {
                return null;
            }

            using var reader = new BinaryReader(new MemoryStream(bytes, sumLength, bytes.Length - sumLength));
            _ = (reader.ReadInt32(), reader.ReadString());
            return new CompiledFile(
                reader.ReadBytes(reader.ReadInt32()),
                reader.ReadString().Split('\0', StringSplitOptions.RemoveEmptyEntries)
            );
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public void Keep(string source, string label, CompiledFile compiled)
    {
        var payload = new MemoryStream();
        using (var writer = new BinaryWriter(payload))
        {
            writer.Write(Mark);
            writer.Write(label);
            writer.Write(compiled.Image.Length);
            writer.Write(compiled.Image);
            writer.Write(string.Join('\0', compiled.Warnings));
        }

        var (entry, bytes) = (EntryFor(source), payload.ToArray());
        try
        {
            CreatePrivately(new DirectoryInfo(folder));
            AtomicFile.Write(entry, [.. Checksum(entry, bytes), .. bytes]);
            Shrink(keeping: entry);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // The model is compiled again next time.
        }
    }

    public List<CachedModel> List() =>
        [
            .. OwnFiles()
                .Where(file => file.Extension == ".model")
                .Select(file => new CachedModel(Label(file), file.Length, file.LastWriteTime))
                .OrderByDescending(model => model.Written),
        ];

    public List<CachedModel> Clear()
    {
        var models = List();
        OwnFiles().ForEach(file => file.Delete());
        return models;
    }

    /// <summary>The entries are code that runs, so XDG's mode 0700 applies to every folder that is made for them.</summary>
    private static void CreatePrivately(DirectoryInfo directory)
    {
        if (OperatingSystem.IsWindows())
        {
            directory.Create();
        }
        else if (!directory.Exists)
        {
            CreatePrivately(directory.Parent!);
            Directory.CreateDirectory(
                directory.FullName,
                UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute
            );
        }
    }

    private static string? Label(FileInfo entry)
    {
        try
        {
            using var reader = new BinaryReader(entry.OpenRead());
            reader.ReadBytes(SHA256.HashSizeInBytes);
            return reader.ReadInt32() == Mark ? reader.ReadString() : null;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or FormatException)
        {
            return null;
        }
    }

    // The name is part of the sum, so that one model's entry never passes for another's.
    private static byte[] Checksum(string entry, ReadOnlySpan<byte> payload)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes(Path.GetFileName(entry)));
        hash.AppendData(payload);
        return hash.GetHashAndReset();
    }

    /// <summary>An entry, or what a kill has left of one.</summary>
    [GeneratedRegex(@"^([0-9a-f]{64}\.model|\.frggen-[0-9a-f]{32}\.tmp)$")]
    private static partial Regex OwnName();

    private List<FileInfo> OwnFiles() =>
        Directory.Exists(folder)
            ? [.. new DirectoryInfo(folder).EnumerateFiles().Where(file => OwnName().IsMatch(file.Name))]
            : [];

    /// <summary>Removes the oldest files until the others fit into the limit.</summary>
    private void Shrink(string keeping)
    {
        var files = OwnFiles();
        var excess = files.Sum(file => file.Length) - limit;
        foreach (var file in files.OrderBy(file => file.LastWriteTimeUtc))
        {
            if (excess > 0 && file.Name != Path.GetFileName(keeping))
            {
                excess -= file.Length;
                file.Delete();
            }
        }
    }

    private string EntryFor(string source)
    {
        Type[] builds =
        [
            typeof(ModelCache),
            typeof(Generators.Algebra.Rational),
            typeof(IFlowModel),
            typeof(Solution),
            typeof(Solver),
        ];
        var key = SHA256.HashData(
            Encoding.UTF8.GetBytes(string.Concat(builds.Select(type => type.Module.ModuleVersionId)) + source)
        );
        return Path.Combine(folder, Convert.ToHexStringLower(key) + ".model");
    }
}
