using System.Reflection;
using FrgGen.Compiler;
using FrgGen.Generators.Ansatz;
using FrgGen.Problem;

namespace FrgGen;

/// <summary>What a model is, as far as that is known without deriving it.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Symmetry">Its symmetry, or null for a hand-written flow.</param>
/// <param name="Truncation">Its truncation, in words.</param>
/// <param name="Functions">The names of its unknowns.</param>
/// <param name="Parameters">The names of its parameters.</param>
public sealed record ModelSummary(
    string Name,
    Symmetry? Symmetry,
    string Truncation,
    IReadOnlyList<string> Functions,
    IReadOnlyList<string> Parameters
)
{
    private const string HandWritten = "hand-written";

    /// <summary>The summary of a compiled model.</summary>
    public static ModelSummary Of(IFlowModel model)
    {
        var definition = ModelFormat.DefinitionOf(model);
        var truncation = definition.IsHandWritten
            ? HandWritten
            : Describe(
                [.. definition.Functions.Select(function => (function.Order, function.Uniform, function.Fermionic))],
                definition.Products == VertexProducts.Strict
            );
        return new(
            definition.Name,
            definition.Symmetry,
            truncation,
            [.. definition.Functions.Select(function => function.Name)],
            [.. definition.Parameters.Select(parameter => parameter.Key)]
        );
    }

    internal static ModelSummary OfDeclared(Type type)
    {
        if (type.IsDefined(typeof(FlowAttribute)))
        {
            return new(
                BuiltInModels.NameOf(type),
                Symmetry: null,
                HandWritten,
                [.. type.GetCustomAttributes<FunctionAttribute>().Select(function => function.Name)],
                [.. type.GetCustomAttributes<ParameterAttribute>().Select(parameter => parameter.Name)]
            );
        }

        var declaration = AnsatzAttributes.Read(type);
        var unknowns = TruncationBuilder.Build(declaration, [])!.Unknowns;
        var truncation = Describe(
            [.. unknowns.Select(unknown => (unknown.Order, unknown.Uniform, unknown.IsFermionic))],
            declaration.Strict
        );
        return new(
            declaration.Name,
            Enum.Parse<Symmetry>(declaration.Content.Symmetry),
            truncation,
            [.. unknowns.Select(unknown => unknown.Name)],
            declaration.Fermion is null ? [] : [Generators.Ansatz.Truncation.FermionComponents]
        );
    }

    // The order of a function counts its two fermions as one more derivative.
    private static string Describe((int Order, bool Uniform, bool Fermionic)[] functions, bool isStrict) =>
        functions.Any(function => function.Fermionic)
            ? $"fermions at order {functions.Where(function => function.Fermionic).Max(function => function.Order) - 1}"
        : functions.All(function => function.Order == 0) ? "LPA"
        : functions.All(function => function.Order == 0 || function.Uniform) ? "LPA′"
        : $"order {functions.Max(function => function.Order)}, {(isStrict ? "strict" : "full")} products";
}
