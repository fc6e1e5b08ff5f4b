using FrgGen.Generators.Algebra;
using FrgGen.Generators.Terms;

namespace FrgGen.Generators.Ansatz;

/// <summary>A factor of a <see cref="Bilinear"/>. Its indices are numbers, each of which occurs in two places.</summary>
/// <param name="Kind">0 for φ, or a kind of <see cref="Spinor"/>.</param>
/// <param name="Component">The index of φₐ, γₘ or τₐ, or −1.</param>
/// <param name="Derivatives">The indices of the derivatives on it.</param>
internal readonly record struct BilinearFactor(int Kind, int Component, EquatableArray<int> Derivatives);

/// <summary>An operator with two fermions: ψ̄, the matrices in their order, ψ, and then the φs.</summary>
internal sealed record Bilinear(EquatableArray<BilinearFactor> Factors)
{
    public int Order => Factors.Sum(factor => factor.Derivatives.Count);

    /// <summary>The φs and the two fermions.</summary>
    public int Fields => Factors.Count(factor => !Spinor.IsMatrix(factor.Kind));

    /// <summary>The bilinear of a product, and the power of φ² that is left over.</summary>
    public static (Bilinear Bilinear, int PhiSquared) From(Product product)
    {
        var squares = product
            .Fields.Where(field => field is { Kind: 0, Derivatives.Count: 0 })
            .GroupBy(field => field.Component?.Name)
            .SelectMany(same => same.Take(same.Count() / 2 * 2))
            .ToList();
        var ordered = product
            .Fields.Where(field => !squares.Exists(square => ReferenceEquals(square, field)))
            .OrderBy(field => field.Kind < 0 ? -1 : field.Derivatives.Count);
        var names = product.Indices.Select(uses => uses.Key).ToList();
        var factors = ordered.Select(field => new BilinearFactor(
            field.Kind,
            field.Component is { } index ? names.IndexOf(index.Name) : -1,
            field.Derivatives.Select(derivative => names.IndexOf(derivative.Name)).ToEquatable()
        ));
        return (Numbered([.. factors]), squares.Count / 2);
    }

    /// <summary>
    /// The Hermitian conjugate in Euclidean space: ψ̄ and ψ exchange their derivatives, the matrices reverse their order,
    /// and each γ changes sign.
    /// </summary>
    public (int Sign, Bilinear Bilinear) Conjugate()
    {
        var spinors = Factors.Where(factor => factor.Kind < 0).Reverse().ToList();
        (spinors[0], spinors[spinors.Count - 1]) = (
            spinors[0] with
            {
                Kind = Spinor.PsiBar,
            },
            spinors[spinors.Count - 1] with
            {
                Kind = Spinor.Psi,
            }
        );
        var sign = spinors.Count(factor => factor.Kind == Spinor.Gamma) % 2 == 0 ? 1 : -1;
        return (sign, Numbered([.. spinors, .. Factors.Where(factor => factor.Kind >= 0)]));
    }

    /// <summary>In the term language.</summary>
    public string Text()
    {
        var spatial = Factors.SelectMany(factor => factor.Derivatives).Distinct().ToList();
        var components = Factors.Select(factor => factor.Component).Where(i => i >= 0).Except(spatial).ToList();
        string Letter(int index) =>
            spatial.Contains(index)
                ? $"{"mn"[spatial.IndexOf(index)]}"
                : $"{"abcefghijklo"[components.IndexOf(index)]}";
        string Written(BilinearFactor factor) =>
            string.Concat(factor.Derivatives.Select(index => $"d_{Letter(index)} "))
            + new[] { "phi", "psibar", "psi", "gamma", "tau" }[-factor.Kind]
            + (factor.Component < 0 ? "" : "_" + Letter(factor.Component));
        return string.Join(" * ", Factors.OrderBy(factor => factor.Kind < 0).Select(Written));
    }

    /// <summary>Numbers the indices as they appear, so that the letters of a term do not matter.</summary>
    private static Bilinear Numbered(List<BilinearFactor> factors)
    {
        var indices = factors
            .SelectMany(factor => factor.Derivatives.Append(factor.Component))
            .Where(i => i >= 0)
            .Distinct()
            .ToList();
        return new(
            factors
                .Select(factor => new BilinearFactor(
                    factor.Kind,
                    indices.IndexOf(factor.Component),
                    factor.Derivatives.Select(index => indices.IndexOf(index)).ToEquatable()
                ))
                .ToEquatable()
        );
    }
}
