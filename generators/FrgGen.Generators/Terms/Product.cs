using FrgGen.Generators.Algebra;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Terms;

/// <summary>
/// One appearance of an index. Indices that are already summed, and can no longer be named, start with '#'.
/// </summary>
internal readonly record struct IndexUse(string Name, TextRange Range);

/// <summary>One of the declared fields or a <see cref="Spinor"/>, with its component, if it has one, and the derivatives on it.</summary>
internal sealed record Field(int Kind, IndexUse? Component, IReadOnlyList<IndexUse> Derivatives)
{
    public IEnumerable<IndexUse> Indices => Component is { } component ? [.. Derivatives, component] : Derivatives;

    public Field Rename(Func<IndexUse, IndexUse> rename) =>
        new(Kind, Component is { } c ? rename(c) : null, [.. Derivatives.Select(rename)]);
}

/// <summary>A summand of a multiplied-out term: a number, at most one function, a power of ρ and some fields.</summary>
internal sealed record Product(Rational Coefficient, int? Function, int RhoPower, IReadOnlyList<Field> Fields)
{
    public static Product One { get; } = new(1, null, 0, []);

    public bool HasSpinors => Fields.Any(factor => factor.Kind < 0);

    public int Order => Fields.Sum(factor => factor.Derivatives.Count);

    public IEnumerable<IGrouping<string, IndexUse>> Indices =>
        Fields.SelectMany(factor => factor.Indices).GroupBy(index => index.Name);
}
