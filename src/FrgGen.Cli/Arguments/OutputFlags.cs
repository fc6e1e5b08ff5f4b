using System.CommandLine;

namespace FrgGen.Cli.Arguments;

/// <summary>The flags that name a command's output files, and --force.</summary>
internal sealed class OutputFlags(Command command)
{
    private readonly Option<bool> force = command.Switch(
        "--force",
        "Replace an output file even if it holds something of another kind."
    );
    private readonly List<(Option<string?> Flag, OutputFileKind Kind)> files = [];

    public OutputFlags Plot(string description) => File("--plot", OutputFileKind.Plot, description);

    public OutputFlags File(string name, OutputFileKind kind, string description)
    {
        files.Add((command.Flag(name, kind == OutputFileKind.Plot ? "FILE.svg" : "FILE", description), kind));
        return this;
    }

    public bool IsForced(ParseResult parsed) => parsed.GetValue(force);

    /// <summary>Checks every file that was named, against the others and against the model's.</summary>
    public Dictionary<OutputFileKind, OutputFile> Prepare(ParseResult parsed, string? modelPath)
    {
        var prepared = new Dictionary<OutputFileKind, OutputFile>();
        foreach (var (flag, kind) in files)
        {
            if (parsed.GetValue(flag) is not { } path)
            {
                continue;
            }

            // A pipe or a device has no ending.
            if (
                kind == OutputFileKind.Plot
                && !path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase)
                && (Path.HasExtension(path) || !(path == "-" || Path.Exists(path)))
            )
            {
                throw new ArgumentException($"{flag.Name} writes SVG, so '{path}' must end in .svg.");
            }

            prepared[kind] = OutputFile.Prepare(
                path,
                kind,
                IsForced(parsed),
                [modelPath, .. prepared.Values.Select(other => other.Path)]
            );
        }

        return prepared;
    }
}
