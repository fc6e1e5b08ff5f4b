namespace FrgGen.Models;

/// <summary>Frustrated magnets: O(N)×O(2) with a fixed kinetic term, to second order in the anisotropy.</summary>
[Ansatz(Symmetry.Declared, Name = "chiral-lpa")]
[Field("u", Vector = true), Field("v", Vector = true)]
[Background("u_1 + v_2")]
[Define("A", "((u_a)^2 - (v_a)^2)/2"), Define("B", "u_a * v_a"), Define("tau", "A^2 + B^2")]
[Potential("U")]
[Function("W1"), Function("W2")]
[Term("W1 * tau"), Term("W2 * tau^2")]
[Term("1/2 * ((d_m u_a)^2 + (d_m v_a)^2)")]
internal sealed partial class ChiralLocalPotential;
