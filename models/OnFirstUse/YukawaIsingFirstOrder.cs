namespace FrgGen.Models;

/// <summary>The Gross-Neveu-Yukawa model, with one derivative on the fermions.</summary>
[Ansatz(Symmetry.Z2, Name = "gny-ising-1")]
[Fermion("psi")]
[Potential("U")]
[Derivatives(1)]
internal sealed partial class YukawaIsingFirstOrder;
