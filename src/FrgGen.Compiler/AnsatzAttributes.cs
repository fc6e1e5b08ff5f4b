using System.Reflection;
using FrgGen.Generators.Algebra;
using FrgGen.Generators.Declarations;

namespace FrgGen.Compiler;

/// <summary>
/// Reads the declaration of an ansatz from its compiled class, as the generator does from its source.
/// </summary>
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
            ContentOf(ansatz.Symmetry, type),
            ansatz.Products == VertexProducts.Strict,
            type.GetCustomAttribute<PotentialAttribute>()?.Name,
            type.GetCustomAttributes<TermAttribute>().Select(term => term.Expression).ToEquatable()
        )
        {
            Derivatives = type.GetCustomAttribute<DerivativesAttribute>()?.Order,
            Projection = (ProjectionKind)ansatz.Projection,
            Fermion = type.GetCustomAttribute<FermionAttribute>()?.Name,
            Dynamics = type.IsDefined(typeof(DynamicsAttribute)),
            Ranks = type.IsDefined(typeof(RanksAttribute)),
            Definitions = type.GetCustomAttributes<DefineAttribute>()
                .Select(definition => (definition.Name, definition.Expression))
                .ToEquatable(),
        };
    }

    private static FieldContent ContentOf(Symmetry symmetry, Type type) =>
        symmetry switch
        {
            Symmetry.Z2 => FieldContent.Z2,
            Symmetry.ON => FieldContent.ON,
            _ => new(
                FieldContent.Declared,
                type.GetCustomAttributes<FieldAttribute>()
                    .Select(field => new FieldDeclaration(field.Name, field.Vector))
                    .ToEquatable(),
                type.GetCustomAttribute<BackgroundAttribute>()?.Direction
            ),
        };
}
