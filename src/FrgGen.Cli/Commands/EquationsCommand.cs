using System.CommandLine;
using System.Reflection;
using FrgGen.Cli.Arguments;
using FrgGen.Cli.Models;
using FrgGen.Cli.Output;
using FrgGen.Generators;
using FrgGen.Generators.Algebra;
using FrgGen.Generators.Declarations;
using FrgGen.Generators.Derivation;
using FrgGen.Generators.Equations;

namespace FrgGen.Cli.Commands;

internal static class EquationsCommand
{
    /// <summary>In the order of <see cref="Notation.All"/>.</summary>
    private enum Format
    {
        Text,
        Latex,
        Wolfram,
    }

    public static Command Create(Terminal terminal)
    {
        var command = new Command("equations", "Print a model's flow equations.");
        var model = command.Model();
        var format = command.Flag("--format", "text|latex|wolfram", "Plain text, a LaTeX document, or Wolfram Language. [default: text]");
        var asJson = command.JsonFlag();
        command.SetAction(parsed =>
        {
            var chosen = parsed.Read(format, Values.Choice<Format>, Format.Text);
            var instance = ModelCatalog.Resolve(parsed.GetRequiredValue(model), terminal);
            var text = instance.Definition.Symmetry is null ? instance.Definition.Equations[(int)chosen] : Derive(instance, Notation.All()[(int)chosen], terminal);
            terminal.Out.Write(!parsed.GetValue(asJson) ? text + "\n" : Json.Object(json =>
            {
                json.WriteString("model", instance.Definition.Name);
                json.WriteString("format", Values.Name(chosen));
                json.WriteString("equations", text);
            }));
        });
        return command;
    }

    /// <summary>Derives the equations again from the class's attributes. As text they would be megabytes in every assembly of a large model.</summary>
    private static string Derive(IFlowModel model, Notation notation, Terminal terminal)
    {
        var (type, definition) = (model.GetType(), model.Definition);
        var declaration = new AnsatzDeclaration(
            definition.Name,
            new ClassShape("", default, "", ""),
            type.GetCustomAttributes<FunctionAttribute>().Select(function => new FunctionDeclaration(function.Name, function.Normalized, function.Uniform)).ToEquatable(),
            definition.Symmetry == Symmetry.ON,
            definition.Products == VertexProducts.Strict,
            type.GetCustomAttribute<PotentialAttribute>()?.Name,
            type.GetCustomAttributes<TermAttribute>().Select(term => term.Expression).ToEquatable());
        string Print()
        {
            var checkedModel = ModelCompiler.Check(declaration, terminal.Cancellation);
            var truncation = checkedModel.Truncation ?? throw new ArgumentException($"{definition.Name}: {checkedModel.Problems[0].Message}");
            return string.Join('\n', notation.Document(definition.Name, DerivedEquations.Lines(Wetterich.Derive(truncation, terminal.Cancellation), notation)));
        }

        return definition.Table.IsEmpty ? Print() : terminal.WithSpinner($"Deriving the flow equations of {definition.Name}", Print);
    }
}
