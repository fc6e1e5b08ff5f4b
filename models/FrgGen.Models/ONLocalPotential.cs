namespace FrgGen.Models;

/// <summary>The O(N) model in the local potential approximation.</summary>
[Ansatz(Symmetry.ON, Name = "on-lpa")]
[Potential("U")]
[Term("1/2 * (d_m phi_a)^2")]
public partial class ONLocalPotential;
