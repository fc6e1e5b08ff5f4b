namespace FrgGen.Models;

/// <summary>
/// Frustrated magnets: O(N)×O(2) at second order in derivatives, and to second order in the anisotropy.
/// </summary>
[Ansatz(Symmetry.Declared, Name = "chiral-de2")]
[Field("u", Vector = true), Field("v", Vector = true)]
[Background("u_1 + v_2")]
[Define("A", "((u_a)^2 - (v_a)^2)/2"), Define("B", "u_a * v_a"), Define("tau", "A^2 + B^2")]
[Potential("U")]
[Function("W1"), Function("W2"), Function("Z", Normalized = true), Function("Y"), Function("Yt"), Function("Ya")]
[Term("W1 * tau"), Term("W2 * tau^2")]
[Term("Z/2 * ((d_m u_a)^2 + (d_m v_a)^2)"), Term("Y/4 * (d_m rho)^2")]
[Term("Yt/4 * ((d_m A)^2 + (d_m B)^2)"), Term("Ya/4 * (u_a * d_m v_a - v_a * d_m u_a)^2")]
internal sealed partial class ChiralSecondOrder;
