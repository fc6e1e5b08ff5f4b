namespace FrgGen.Models;

/// <summary>The O(N) model at sixth order, with strict products of vertices.</summary>
[Ansatz(Symmetry.ON, Name = "on-de6-strict", Products = VertexProducts.Strict)]
[Potential("U")]
[Derivatives(6)]
internal sealed partial class ONSixthOrderStrict;
