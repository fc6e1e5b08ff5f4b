namespace FrgGen.Generators.Declarations;

/// <summary>
/// The sizes past which a model is refused, so that no declaration can hang the compiler. docs/reference/terms.md lists
/// them.
/// </summary>
internal static class Limits
{
    public const int TermLength = 500;
    public const int Nesting = 16;
    public const int Exponent = 12;
    public const int Digits = 18;
    public const int Monomials = 256;
    public const int Fields = 24;
    public const int Terms = 128;
    public const int Functions = 64;
    public const int NameLength = 40;

    /// <summary>The highest order of any ansatz. Every size in the derivation follows from it.</summary>
    public const int Order = 8;

    public const int ONOrder = 6;

    // With [Ranks].
    public const int SectorOrder = 6;
    public const int ONSectorOrder = 4;

    // With Symmetry.Declared.
    public const int DeclaredOrder = 2;
    public const int DeclaredFields = 8;
    public const int DeclaredMonomials = 4096;
    public const int Directions = 35;

    /// <summary>Keeping every product of vertices costs about as much as this many more derivatives.</summary>
    public const int FullProductCost = 2;

    public const int Outputs = 32;
    public const int FormulaDepth = 500;
    public const int FormulaSize = 20_000;
    public const int WrittenDerivatives = 6;
}
