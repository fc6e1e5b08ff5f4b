namespace FrgGen.Models;

/// <summary>The Ising model at fourth order in derivatives, with strict vertex products.</summary>
[Ansatz(Symmetry.Z2, Name = "ising-de4-strict", Products = VertexProducts.Strict)]
[Potential("U")]
[Function("Z", Normalized = true)]
[Function("Wa"), Function("Wb"), Function("Wc")]
[Term("Z/2 * (d_m phi)^2")]
[Term("Wa/2 * (d_m d_n phi)^2")]
[Term("Wb/2 * phi * (d_m d_m phi) * (d_n phi)^2")]
[Term("Wc/2 * ((d_m phi)^2)^2")]
public partial class IsingFourthOrderStrict;
