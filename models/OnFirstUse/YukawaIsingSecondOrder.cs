namespace FrgGen.Models;

/// <summary>The Gross-Neveu-Yukawa model, with all operators of up to two derivatives.</summary>
[Ansatz(Symmetry.Z2, Name = "gny-ising-2")]
[Fermion("psi")]
[Potential("U")]
[Derivatives(2)]
internal sealed partial class YukawaIsingSecondOrder;
