using System.CommandLine;
using FrgGen.Cli.Terminals;

namespace FrgGen.Cli.Arguments;

/// <summary>The MODEL of a command.</summary>
internal sealed class ModelArgument(Command command, Terminal terminal)
{
    private readonly Argument<string> name = command.Positional(
        "MODEL",
        "A built-in name (see 'frggen models'), a .cs file or a .dll; FILE:Name picks one of several. "
            + "A file is code, and runs with your rights."
    );

    public static ModelCatalog Catalog(Terminal terminal) =>
        new() { CacheFolder = ModelCatalog.DefaultCacheFolder(terminal.Variable) };

    /// <summary>
    /// The models, with the ranks and the dynamics that the options ask for. What the computation refuses is refused before any
    /// derivation.
    /// </summary>
    public static IReadOnlyList<IFlowModel> Load(
        string[] names,
        Terminal terminal,
        SolveOptions? options,
        Action<IReadOnlyList<IFlowModel>> computation
    ) =>
        Loading(terminal, (catalog, progress) =>
            catalog.LoadFor(names, options, computation, progress, terminal.Cancellation)
        );

    /// <summary>Warnings wait until the progress bar has gone.</summary>
    public static T Loading<T>(Terminal terminal, Func<ModelCatalog, IProgress<ProgressReport>, T> load)
    {
        var warnings = new List<string>();
        try
        {
            return terminal.WithProgress(progress => load(Catalog(terminal) with { Warn = warnings.Add }, progress));
        }
        finally
        {
            warnings.ForEach(terminal.Error.WriteLine);
        }
    }

    /// <summary>The model's file, if it has one.</summary>
    public string? Path(ParseResult parsed) => ModelCatalog.PathOf(parsed.GetRequiredValue(name));

    public IFlowModel Load(ParseResult parsed, Action<IFlowModel>? computation = null, SolveOptions? options = null) =>
        Load([parsed.GetRequiredValue(name)], terminal, options, models => computation?.Invoke(models[0]))[0];
}
