using System.CommandLine;
using System.Text.Json.Nodes;
using FrgGen.Cli.Arguments;
using FrgGen.Cli.Output;
using FrgGen.Cli.Terminals;
using static System.FormattableString;

namespace FrgGen.Cli.Commands;

internal static class CacheCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("cache", "Show or clear the compiled models that are kept between runs.");
        var action = new Argument<string>("ACTION")
        {
            Description = "show or clear.",
            DefaultValueFactory = _ => "show",
        };
        var clear = new Option<bool>("--clear") { Description = "The same as the action clear." };
        command.Arguments.Add(action.AcceptOnlyFromAmong("show", "clear"));
        command.Options.Add(clear);
        var asJson = command.JsonFlag();
        command.SetAction(parsed =>
        {
            var catalog = ModelArgument.Catalog(terminal);
            var clears = parsed.GetValue(clear) || parsed.GetValue(action) == "clear";
            var models = clears ? catalog.ClearCache() : catalog.Cached();
            if (parsed.GetValue(asJson))
            {
                terminal.Out.Write(
                    JsonText.Of(
                        new()
                        {
                            ["folder"] = catalog.CacheFolder,
                            ["limit"] = catalog.CacheLimit,
                            [clears ? "removed" : "models"] = JsonText.List(models.Select(ToJson)),
                        }
                    )
                );
                return;
            }

            if (!clears && models.Count > 0)
            {
                terminal.Table(["source", "size", "derived"], models.Select(ToRow), optional: 2..);
            }

            var total =
                $"{models.Count} model{(models.Count == 1 ? "" : "s")}, {Size(models.Sum(model => model.Bytes))}";
            terminal.Out.WriteLine(
                catalog.CacheFolder is null
                    ? "There is no cache, since neither XDG_CACHE_HOME nor a home folder is set."
                : clears ? $"Removed {total}, from {catalog.CacheFolder}."
                : $"{total}, in {catalog.CacheFolder}. Beyond {catalog.CacheLimit / 1_000_000} MB the oldest are "
                    + "removed; 'frggen cache clear' removes all."
            );
        });
        return command;
    }

    private static string Size(long bytes) => Invariant($"{bytes / 1e6:0.00} MB");

    private static string[] ToRow(CachedModel model) =>
        [model.Source ?? "(of another version)", Size(model.Bytes), Invariant($"{model.Written:yyyy-MM-dd HH:mm}")];

    private static JsonObject ToJson(CachedModel model) => new() { ["source"] = model.Source, ["bytes"] = model.Bytes };
}
