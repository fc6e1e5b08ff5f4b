using System.Reflection;
using FrgGen.Generators.Algebra;
using FrgGen.Generators.Declarations;

namespace FrgGen.Compiler;

/// <summary>Reads the declaration of an ansatz from its compiled class, as the generator does from its source.</summary>
internal static class AnsatzAttributes
{
    public static AnsatzDeclaration Read(Type type)
    {
        var ansatz = type.GetCustomAttribute<AnsatzAttribute>()!;
        return new(
            ansatz.Name ?? type.Name,
            new ClassShape("", default, "", ""),
            type.GetCustomAttributes<FunctionAttribute>()
                .Select(function => new FunctionDeclaration(function.Name, function.Normalized, function.Uniform))
                .ToEquatable(),
            ansatz.Symmetry == Symmetry.ON,
            ansatz.Products == VertexProducts.Strict,
            type.GetCustomAttribute<PotentialAttribute>()?.Name,
            type.GetCustomAttributes<TermAttribute>().Select(term => term.Expression).ToEquatable())
        {
            Derivatives = type.GetCustomAttribute<DerivativesAttribute>()?.Order,
        };
    }
}
