namespace FrgGen.Models;

/// <summary>The O(N) model at second order in derivatives, with strict vertex products.</summary>
[Ansatz(Symmetry.ON, Name = "on-de2-strict", Products = VertexProducts.Strict)]
[Potential("U")]
[Function("Zs")]
[Function("Zp", Normalized = true)]
[Term("Zp/2 * (d_m phi_a)^2")]
[Term("(Zs - Zp)/(4 rho) * (d_m rho)^2")]
public partial class ONSecondOrderStrict;
