namespace FrgGen.Models;

/// <summary>The Ising model at eighth order, with strict products of vertices.</summary>
[Ansatz(Symmetry.Z2, Name = "ising-de8-strict", Products = VertexProducts.Strict)]
[Potential("U")]
[Derivatives(8)]
internal sealed partial class IsingEighthOrderStrict;
