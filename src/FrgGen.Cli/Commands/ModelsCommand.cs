using System.CommandLine;
using System.Text.Json.Nodes;
using FrgGen.Cli.Arguments;
using FrgGen.Cli.Output;
using FrgGen.Cli.Terminals;

namespace FrgGen.Cli.Commands;

internal static class ModelsCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("models", "List the built-in models, or those of a file.");
        var file = new Argument<string?>("FILE")
        {
            Description = "A .cs file or a .dll.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        command.Arguments.Add(file);
        var asJson = command.JsonFlag();
        command.SetAction(parsed =>
        {
            var summaries = parsed.GetValue(file) is { } path
                ? ModelArgument
                    .Loading(terminal, (catalog, progress) => catalog.LoadAll(path, progress, terminal.Cancellation))
                    .Select(ModelSummary.Of)
                : ModelCatalog.BuiltIn();
            var models = summaries
                .OrderBy(model =>
                    (
                        model.Symmetry is null,
                        model.Symmetry > Symmetry.ON,
                        model.Symmetry == Symmetry.Z2,
                        model.Functions.Count
                    )
                )
                .ThenBy(model => model.Name, StringComparer.Ordinal);
            if (parsed.GetValue(asJson))
            {
                terminal.Out.Write(JsonText.Of(new() { ["models"] = JsonText.List(models.Select(ToJson)) }));
            }
            else
            {
                terminal.Table(["model", "symmetry", "truncation", "functions"], models.Select(ToRow), optional: 3..);
            }
        });
        return command;
    }

    private static string[] ToRow(ModelSummary model)
    {
        const int MaxNames = 13;
        var names =
            model.Functions.Count > MaxNames
                ? $"{string.Join(", ", model.Functions.Take(5))}, … ({model.Functions.Count} in all)"
                : string.Join(", ", model.Functions);
        return [model.Name, SymmetryOf(model) ?? "", model.Truncation, names];
    }

    private static JsonObject ToJson(ModelSummary model) =>
        new()
        {
            ["name"] = model.Name,
            ["symmetry"] = SymmetryOf(model),
            ["truncation"] = model.Truncation,
            ["functions"] = JsonText.List(model.Functions),
            ["parameters"] = JsonText.List(model.Parameters),
        };

    private static string? SymmetryOf(ModelSummary model) =>
        model.Symmetry switch
        {
            Symmetry.ON => "O(N)",
            Symmetry.Z2 => "Z2",
            Symmetry.Declared => "declared",
            _ => null,
        };
}
