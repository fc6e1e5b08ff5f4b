namespace FrgGen.Models;

/// <summary>The Ising model at sixth order, with every product of vertices.</summary>
[Ansatz(Symmetry.Z2, Name = "ising-de6")]
[Potential("U")]
[Derivatives(6)]
internal sealed partial class IsingSixthOrder;
