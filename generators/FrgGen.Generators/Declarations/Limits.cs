namespace FrgGen.Generators.Declarations;

/// <summary>
/// The sizes past which a model is refused, so that no declaration can hang the compiler. docs/terms.md lists them.
/// </summary>
internal static class Limits
{
    public const int TermLength = 500;
    public const int Nesting = 16;
    public const int Exponent = 12;
    public const int Digits = 18;
    public const int Monomials = 256;
    public const int Fields = 24;
    public const int Terms = 64;
    public const int Functions = 32;
    public const int NameLength = 40;
    public const int Z2Order = 6;
    public const int ONOrder = 4;

    /// <summary>The highest order at which every product of vertices can be kept.</summary>
    public const int FullProductOrder = 4;

    public const int Outputs = 32;
    public const int FormulaDepth = 500;
    public const int FormulaSize = 20_000;
    public const int WrittenDerivatives = 6;
}
