using FrgGen.Generators.Algebra;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Ansatz;

/// <summary>
/// Adds to an ansatz the friction of Model A, X δ_ab + X₂ φ_a φ_b. It has the tensor structure of the kinetic terms, so its
/// couplings are theirs, with a time derivative in place of the two in space.
/// </summary>
internal static class FrictionBasis
{
    public const string Eta = "eta_X";

    /// <summary>Why the dynamics of an ansatz is not derived, if it is not.</summary>
    public static string? Refusal(Truncation statics) =>
        statics.Content.IsDeclared ? "The friction is derived for Z2 and O(N), and not for a declared symmetry."
        : statics.HasFermions
            ? "Model A is the relaxation of a classical field. With Dirac fermions z is 1, by Lorentz invariance."
        : statics.Order > 2
            ? "The friction is derived up to second order. Beyond that, consistency needs the terms with one derivative in "
                + "time and two in space."
        : null;

    /// <summary>The ansatz with its functions as given ones, followed by the friction of each channel, the radial last.</summary>
    public static Truncation Extend(Truncation statics)
    {
        var (given, stem) = (statics.Unknowns.Count, "X");
        while (
            statics.Unknowns.Any(unknown =>
                unknown.Name == stem || unknown.Name == stem + "s" || unknown.Name == stem + "p"
            )
        )
        {
            stem += "X";
        }

        string[] names = statics.Content.HasVectors ? [stem + "p", stem + "s"] : [stem];
        var term = statics.Content.HasVectors
            ? $"{names[0]}/2 * (d_m phi_a)^2 + ({names[1]} - {names[0]})/(4 rho) * (d_m rho)^2"
            : $"{stem}/2 * (d_m phi)^2";
        var functions = names.Select((name, i) => new FunctionDeclaration(name, Normalized: i == 0, Uniform: false));
        var friction = TruncationBuilder.Build(
            new(
                "",
                new("", default, "", ""),
                functions.ToEquatable(),
                statics.Content,
                Strict: false,
                "U",
                new([term])
            ),
            []
        )!;
        return statics with
        {
            Unknowns =
            [
                .. statics.Unknowns.Select(unknown => unknown with { IsGiven = true, Normalized = false }),
                .. friction
                    .Unknowns.Skip(1)
                    .Select(unknown =>
                        unknown with
                        {
                            Order = 0,
                            EtaName = unknown.Normalized ? Eta : Unknown.FieldEta,
                        }
                    ),
            ],
            Couplings =
            [
                .. statics.Couplings.Take(given),
                .. friction
                    .Couplings.Skip(1)
                    .Select(coupling =>
                        coupling with
                        {
                            Difference = coupling.Difference is { } weights
                                ? [.. new Rational[given], .. weights.Skip(1)]
                                : null,
                        }
                    ),
                .. statics.Couplings.Skip(given),
            ],
        };
    }
}
