namespace FrgGen.Models;

/// <summary>The O(N) model in the LPA′: the kinetic coefficient is a flowing constant.</summary>
[Ansatz(Symmetry.ON, Name = "on-lpa-prime")]
[Potential("U")]
[Function("Z", Normalized = true, Uniform = true)]
[Term("Z/2 * (d_m phi_a)^2")]
public partial class ONLocalPotentialPrime;
