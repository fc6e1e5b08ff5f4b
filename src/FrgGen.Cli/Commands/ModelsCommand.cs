using System.CommandLine;
using FrgGen.Cli.Arguments;
using FrgGen.Cli.Models;
using FrgGen.Cli.Output;
using FrgGen.Kernels;

namespace FrgGen.Cli.Commands;

internal static class ModelsCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("models", "List the built-in models, or those of a file.");
        var file = new Argument<string?>("FILE") { Description = "A .cs file or a .dll.", Arity = ArgumentArity.ZeroOrOne };
        command.Arguments.Add(file);
        var asJson = command.JsonFlag();
        command.SetAction(parsed =>
        {
            var types = parsed.GetValue(file) is { } path ? ModelCatalog.Find(path, terminal) : ModelCatalog.BuiltIn();
            var models = types.Select(type => ModelCatalog.Create(type).Definition)
                .OrderBy(model => (model.Symmetry is null, model.Symmetry == Symmetry.Z2, model.Functions.Count))
                .ThenBy(model => model.Name, StringComparer.Ordinal);
            if (!parsed.GetValue(asJson))
            {
                terminal.Table(["model", "symmetry", "truncation", "functions"], models.Select(model => new[] { model.Name, SymmetryOf(model) ?? "", Truncation(model), string.Join(", ", Names(model)) }));
                return;
            }

            terminal.Out.Write(Json.Object(json => json.Array("models", models, model =>
            {
                json.WriteString("name", model.Name);
                json.WriteString("symmetry", SymmetryOf(model));
                json.WriteString("truncation", Truncation(model));
                json.Strings("functions", Names(model));
                json.Strings("parameters", model.Parameters.Select(parameter => parameter.Key));
            })));
        });
        return command;
    }

    private static IEnumerable<string> Names(FlowDefinition model) => model.Functions.Select(function => function.Name);

    private static string? SymmetryOf(FlowDefinition model) => model.Symmetry switch { Symmetry.ON => "O(N)", Symmetry.Z2 => "Z2", _ => null };

    private static string Truncation(FlowDefinition model) =>
        model.Symmetry is null ? "hand-written"
        : model.Functions.Count == 1 ? "LPA"
        : model.Functions.Skip(1).All(function => function.Uniform) ? "LPA′"
        : $"order {model.Functions.Max(function => function.Order)}, {Values.Name(model.Products)} products";
}
