namespace FrgGen.Models;

/// <summary>The Ising model at sixth order in derivatives, with strict vertex products.</summary>
[Ansatz(Symmetry.Z2, Name = "ising-de6-strict", Products = VertexProducts.Strict)]
[Potential("U")]
[Function("Z", Normalized = true)]
[Function("Wa"), Function("Wb"), Function("Wc")]
[Function("Xa"), Function("Xb"), Function("Xc"), Function("Xd")]
[Function("Xe"), Function("Xf"), Function("Xg"), Function("Xh")]
[Term("Z/2 * (d_m phi)^2")]
[Term("Wa/2 * (d_m d_n phi)^2")]
[Term("Wb/2 * phi * (d_m d_m phi) * (d_n phi)^2")]
[Term("Wc/2 * ((d_m phi)^2)^2")]
[Term("Xa/2 * (d_m d_n d_r phi)^2")]
[Term("Xb/2 * phi * d_m d_n phi * d_n d_r phi * d_m d_r phi")]
[Term("Xc/2 * phi * (d_m d_m phi)^3")]
[Term("Xd/2 * (d_m d_m phi)^2 * (d_r phi)^2")]
[Term("Xe/2 * (d_n phi)^2 * d_m phi * d_m d_r d_r phi")]
[Term("Xf/2 * (d_r phi)^2 * (d_m d_n phi)^2")]
[Term("Xg/2 * phi * (d_m d_m phi) * ((d_n phi)^2)^2")]
[Term("Xh/96 * ((d_m phi)^2)^3")]
public partial class IsingSixthOrderStrict;
