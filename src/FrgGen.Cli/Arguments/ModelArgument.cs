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

    /// <summary>The model, with its sector if the options ask for a rank.</summary>
    public static IFlowModel Load(string name, Terminal terminal, SolveOptions? options = null) =>
        Loading(terminal, (catalog, progress) =>
        {
            var model = catalog.Load(name, progress, terminal.Cancellation);
            return options?.Rank is { } rank ? catalog.WithRank(model, rank, progress, terminal.Cancellation) : model;
        });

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

    public IFlowModel Load(ParseResult parsed, SolveOptions? options = null) =>
        Load(parsed.GetRequiredValue(name), terminal, options);
}
