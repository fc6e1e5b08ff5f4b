namespace FrgGen.Models;

/// <summary>Dirac fermions and an O(N) order parameter, with one derivative on the fermions.</summary>
[Ansatz(Symmetry.ON, Name = "gny-on-1")]
[Fermion("psi")]
[Potential("U")]
[Derivatives(1)]
internal sealed partial class YukawaONFirstOrder;
