using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;
using FrgGen.Generators.Derivation;
using FrgGen.Generators.Emission;
using FrgGen.Generators.Programs;

namespace FrgGen.Generators;

/// <summary>A declaration with what is wrong with it, and for a sound ansatz its truncation.</summary>
internal sealed record CheckedModel(Declaration Declaration, Truncation? Truncation, IReadOnlyList<Problem> Problems)
{
    public bool IsSound => Problems.All(problem => problem.Rule == Rule.Incomplete);
}

/// <summary>The stages from a declaration to C# text. None of them sees Roslyn.</summary>
internal static class ModelCompiler
{
    /// <summary>The quick half, which also runs in the editor: terms → operators → a complete, independent basis.</summary>
    public static CheckedModel Check(Declaration declaration, CancellationToken cancellation)
    {
        var problems = new List<Problem>();
        var truncation = Guarded(problems, () =>
        {
            if (declaration is not AnsatzDeclaration ansatz || TruncationBuilder.Build(ansatz, problems) is not { } declared)
            {
                return null;
            }

            var warnings = new List<Problem>();
            var complete = BasisCheck.Complete(declared, warnings, cancellation);
            Normalization.Check(complete);
            problems.AddRange(warnings);
            return complete;
        });
        return new CheckedModel(declaration, truncation, problems);
    }

    /// <summary>The slow half: flow equations → kernel program with its Jacobian → C# text.</summary>
    public static GeneratedFile[] Generate(CheckedModel model, List<Problem> problems, CancellationToken cancellation) => Guarded(problems, () =>
    {
        if (model.Declaration is WrittenDeclaration written)
        {
            return DefinitionEmitter.Written(written, new KernelProgram(WrittenLowering.Lower(written)));
        }

        var equations = Wetterich.Derive(model.Truncation!, cancellation);
        return DefinitionEmitter.Derived((AnsatzDeclaration)model.Declaration, equations, new KernelProgram(AnsatzLowering.Lower(equations)));
    }) ?? [];

    /// <summary>An exception would make the compiler drop every model's output, so each becomes a diagnostic of one model.</summary>
    public static T? Guarded<T>(List<Problem> problems, Func<T?> stage)
        where T : class
    {
        try
        {
            return stage();
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            problems.Add(exception switch
            {
                ProblemException known => known.Problem,
                OverflowException => new Problem(Rule.Limit, "A number in the derivation outgrew 64 bits. Use simpler fractions in the terms."),
                _ => new Problem(Rule.InternalError, $"The generator failed on this model, which is a bug in FrgGen: {exception.Message}"),
            });
            return null;
        }
    }
}
