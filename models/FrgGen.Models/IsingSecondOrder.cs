namespace FrgGen.Models;

/// <summary>The Ising model at second order in derivatives.</summary>
[Ansatz(Symmetry.Z2, Name = "ising-de2")]
[Potential("U")]
[Function("Z", Normalized = true)]
[Term("Z/2 * (d_m phi)^2")]
public partial class IsingSecondOrder;
