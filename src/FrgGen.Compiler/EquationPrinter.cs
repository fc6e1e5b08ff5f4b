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

    /// <summary>A Python module for SymPy, which defines the dictionary <c>rates</c>.</summary>
    Sympy,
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
    ) => Write(model, format, inClosedForm: false, progress, cancellation);

    /// <summary>The equations with their loops in closed form, for Litim's regulator at α = 1.</summary>
    /// <exception cref="ArgumentException">The model is not of the kind of the LPA and the LPA′.</exception>
    public static string PrintForLitim(
        IFlowModel model,
        EquationFormat format = EquationFormat.Text,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var definition = ModelFormat.DefinitionOf(model);
        OptionCheck.Require(
            !definition.HasLoops || !definition.IsHandWritten,
            $"{definition.Name} is a hand-written flow, whose loops are printed only as they were written."
        );
        OptionCheck.Require(
            definition.Traits.LoopPole == 0,
            $"{definition.Name} has fermions. Their loops are printed only as integrals, so leave out the regulator."
        );
        OptionCheck.Require(
            OptionCheck.IsSmoothEnough(definition, Regulator.Litim),
            $"The litim regulator is too rough for {definition.Name}, so its loops have no closed form."
        );
        OptionCheck.Require(
            definition
                .Propagators.Select(channel => channel.Terms.Where(term => term.YPower > 0).ToList())
                .All(kinetic =>
                    kinetic is [{ Factor: 1, YPower: 1, RhoPower: 0, Function: var f }]
                    && (f is null || definition.Functions[f.Value] is { Normalized: true, Uniform: true })
                ),
            $"The loops of {definition.Name} have no closed form: that needs a kinetic term of 1 in every propagator."
        );
        return Write(model, format, inClosedForm: true, progress, cancellation);
    }

    private static string Write(
        IFlowModel model,
        EquationFormat format,
        bool inClosedForm,
        IProgress<ProgressReport>? progress,
        CancellationToken cancellation
    )
    {
        var definition = ModelFormat.DefinitionOf(model);
        if (!Enum.IsDefined(format))
        {
            throw new ArgumentException("The format is text, latex, wolfram or sympy.");
        }

        if (definition.IsHandWritten)
        {
            return definition.Equations.ElementAtOrDefault((int)format)
                ?? throw new ArgumentException(
                    $"{definition.Name} was compiled before this format existed. Build it again."
                );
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
                DerivedEquations.Lines(
                    Wetterich.Derive(truncation, cancellation),
                    notation,
                    inClosedForm,
                    definition.Dynamics is null || inClosedForm ? null : new Friction(truncation)
                )
            )
        );
    }
}
