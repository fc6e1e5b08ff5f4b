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
            var instances = parsed.GetValue(file) is { } path
                ? ModelArgument.Loading(terminal, (catalog, progress) =>
                    catalog.LoadAll(path, progress, terminal.Cancellation)
                )
                : ModelCatalog.BuiltIn();
            var models = instances
                .Select(model => model.Definition)
                .OrderBy(model => (model.IsHandWritten, model.Symmetry == Symmetry.Z2, model.Functions.Count))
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

    private static string[] ToRow(FlowDefinition model) =>
        [model.Name, SymmetryOf(model) ?? "", Truncation(model), string.Join(", ", Names(model))];

    private static JsonObject ToJson(FlowDefinition model) =>
        new()
        {
            ["name"] = model.Name,
            ["symmetry"] = SymmetryOf(model),
            ["truncation"] = Truncation(model),
            ["functions"] = JsonText.List(Names(model)),
            ["parameters"] = JsonText.List(model.Parameters.Select(parameter => parameter.Key)),
        };

    private static IEnumerable<string> Names(FlowDefinition model) => model.Functions.Select(function => function.Name);

    private static string? SymmetryOf(FlowDefinition model) =>
        model.Symmetry switch
        {
            Symmetry.ON => "O(N)",
            Symmetry.Z2 => "Z2",
            _ => null,
        };

    private static string Truncation(FlowDefinition model) =>
        model.IsHandWritten ? "hand-written"
        : model.Functions.Count == 1 ? "LPA"
        : model.Functions.Skip(1).All(function => function.Uniform) ? "LPA′"
        : $"order {model.Functions.Max(function => function.Order)}, {Values.Name(model.Products)} products";
}
