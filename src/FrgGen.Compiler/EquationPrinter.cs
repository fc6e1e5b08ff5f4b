using FrgGen.Compiler;
using FrgGen.Generators.Derivation;
using FrgGen.Generators.Equations;
using FrgGen.Generators.Pipeline;
using FrgGen.Problem;

namespace FrgGen;

/// <summary>The notations in which equations are printed.</summary>
public enum EquationFormat
{
    /// <summary>Plain text.</summary>
    Text,

    /// <summary>A LaTeX document.</summary>
    Latex,

    /// <summary>Wolfram Language.</summary>
    Wolfram,
}

/// <summary>Prints flow equations.</summary>
public static class EquationPrinter
{
    /// <summary>
    /// A model's equations in its declared functions. Those of an ansatz are derived again from the class's attributes,
    /// since as text they would be megabytes in every assembly of a large model.
    /// </summary>
    public static string Print(
        IFlowModel model,
        EquationFormat format = EquationFormat.Text,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var definition = ModelFormat.DefinitionOf(model);
        if (!Enum.IsDefined(format))
        {
            throw new ArgumentException("The format is text, latex or wolfram.");
        }

        if (definition.IsHandWritten)
        {
            return definition.Equations[(int)format];
        }

        if (!definition.Table.IsEmpty)
        {
            progress?.Report(new($"Deriving the flow equations of {definition.Name}"));
        }

        var checkedModel = ModelCompiler.Check(AnsatzAttributes.Read(model.GetType()), cancellation);
        var truncation = checkedModel.Truncation
            ?? throw new ArgumentException($"{definition.Name}: {checkedModel.Faults[0].Message}");
        var notation = Notation.All()[(int)format];
        return string.Join(
            '\n',
            notation.Document(
                definition.Name,
                DerivedEquations.Lines(Wetterich.Derive(truncation, cancellation), notation)
            )
        );
    }
}
