using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Terms;

/// <summary>The factors of a term that carry a spinor index, as kinds of <see cref="Field"/>, and the rules for them.</summary>
internal static class Spinor
{
    public const int PsiBar = -1;
    public const int Psi = -2;

    /// <summary>γₘ. Its component is an index of space.</summary>
    public const int Gamma = -3;

    /// <summary>τₐ. Its component is an index of O(N).</summary>
    public const int Tau = -4;

    public static bool IsMatrix(int kind) => kind is Gamma or Tau;

    /// <summary>The kind that a name stands for, with its index. Null if it is none of them.</summary>
    public static (int Kind, string? Index)? Named(string name, string fermion)
    {
        var parts = name.Split(['_'], 2);
        var index = parts.Length > 1 && parts[1].Length > 0 ? parts[1] : null;
        return parts[0] switch
        {
            _ when name == fermion || (fermion, name) is ("psi", "ψ") => (Psi, null),
            _ when name == fermion + "bar" || (fermion, name) is ("psi" or "ψ", "ψ\u0304") => (PsiBar, null),
            "gamma" or "γ" => (Gamma, index),
            "tau" or "τ" => (Tau, index),
            _ => null,
        };
    }

    /// <summary>Refuses a summand that is not one bilinear ψ̄ … ψ with the chiral symmetry.</summary>
    public static void Check(Product product, TextRange whole)
    {
        var spinors = product.Fields.Where(field => field.Kind < 0).ToList();
        if (spinors.Count(field => field.Kind is Psi or PsiBar) > 2)
        {
            throw new FaultException(
                Rule.Fermions,
                "The term holds more than two fermions. Four-fermion terms are not derived: bosonize them into phi.",
                whole
            );
        }

        if ((spinors[0].Kind, spinors[spinors.Count - 1].Kind) != (PsiBar, Psi))
        {
            throw new FaultException(
                Rule.Fermions,
                "A spinor index is left open. Write psibar, then the matrices gamma_m and tau_a, and then psi.",
                whole
            );
        }

        if (
            spinors
                .Where(field => IsMatrix(field.Kind))
                .GroupBy(field => field.Component!.Value.Name)
                .FirstOrDefault(same => same.Count() > 1) is
            { } pair
        )
        {
            throw new FaultException(
                Rule.Fermions,
                "This index joins two matrices, whose product depends on d or N. Contract each gamma with a derivative, "
                    + "and each tau with a phi.",
                pair.Last().Component!.Value.Range
            );
        }

        // The chiral symmetry turns φ and ψ̄ψ into their negatives, and leaves ψ̄γψ alone.
        if (product.Fields.Count(field => field.Kind is >= 0 or Gamma) % 2 == 0)
        {
            throw new FaultException(
                Rule.BrokenSymmetry,
                "The term breaks the chiral symmetry, under which phi and psibar * psi both change sign. The numbers of "
                    + "phi and of gamma must add up to an odd one.",
                whole
            );
        }
    }
}
