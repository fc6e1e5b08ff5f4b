using FrgGen.Generators.Algebra;

namespace FrgGen.Generators.Declarations;

/// <summary>A real scalar, or a vector with N components.</summary>
internal sealed record FieldDeclaration(string Name, bool IsVector);

/// <summary>The fields of an ansatz, and the direction along which its functions of ρ are read.</summary>
/// <param name="Symmetry">The member of FrgGen.Symmetry.</param>
/// <param name="Fields">The fields.</param>
/// <param name="Background">A sum of fields, in the term language.</param>
internal sealed record FieldContent(string Symmetry, EquatableArray<FieldDeclaration> Fields, string? Background)
{
    public const string Declared = "Declared";

    public static FieldContent Z2 { get; } = new("Z2", new([new FieldDeclaration("phi", IsVector: false)]), "phi");

    public static FieldContent ON { get; } = new("ON", new([new FieldDeclaration("phi", IsVector: true)]), "phi_1");

    /// <summary>
    /// Whether the symmetry is whatever the terms have. Otherwise there is one field, and a complete basis is known.
    /// </summary>
    public bool IsDeclared => Symmetry == Declared;

    public bool HasVectors => Fields.Any(declared => declared.IsVector);

    /// <summary>The most derivatives in a term.</summary>
    public int HighestOrder =>
        IsDeclared ? Limits.DeclaredOrder
        : HasVectors ? Limits.ONOrder
        : Limits.Order;
}
