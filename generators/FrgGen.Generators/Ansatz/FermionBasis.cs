using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Ansatz;

/// <summary>
/// The Hermitian operators with two fermions and up to two derivatives that have the chiral symmetry. Up to total
/// derivatives they are complete.
/// </summary>
internal static class FermionBasis
{
    private const string Antisymmetrized = "(gamma_m * gamma_n - gamma_n * gamma_m)";

    /// <summary>Each with the name of its function and its number of derivatives, in the term language.</summary>
    public static IEnumerable<(string Function, int Order, string Operator)> Of(FieldContent content)
    {
        // φ̸ is τₐφₐ for O(N), and φ for Z2.
        var (phi, other, tau) = content.HasVectors ? ("phi_a", "phi_b", " * tau_a") : ("phi", "phi", "");
        var spin = $"(psibar * {Antisymmetrized}{tau} * d_n psi - d_n psibar * {Antisymmetrized}{tau} * psi)/4";
        (string, int, string)[] common =
        [
            ("H", 0, $"{phi} * psibar{tau} * psi"),
            ("Zf", 1, "(psibar * gamma_m * d_m psi - d_m psibar * gamma_m * psi)/2"),
            ("J1", 2, $"{phi} * d_m psibar{tau} * d_m psi"),
            ("J2", 2, $"d_m d_m {phi} * psibar{tau} * psi"),
            ("J3", 2, $"{phi} * (d_m {other})^2 * psibar{tau} * psi"),
            ("J4", 2, $"d_m {phi} * {spin}"),
        ];
        (string, int, string)[] ofVectors =
        [
            ("Yf", 1, "phi_a * d_m phi_b * psibar * gamma_m * (tau_a * tau_b - tau_b * tau_a) * psi"),
            ("J5", 2, "phi_a * phi_b * d_m d_m phi_b * psibar * tau_a * psi"),
            ("J6", 2, "phi_a * (d_m rho)^2 * psibar * tau_a * psi"),
            ("J7", 2, "d_m phi_a * d_m rho * psibar * tau_a * psi"),
            ("J8", 2, $"phi_a * d_m rho * {spin}"),
            (
                "J9",
                2,
                $"phi_a * d_m phi_b * d_n phi_c * psibar * {Antisymmetrized} * (tau_a * tau_b * tau_c - tau_c * tau_b * tau_a) * psi/4"
            ),
        ];
        return common.Concat(content.HasVectors ? ofVectors : []).OrderBy(entry => entry.Item2);
    }
}
