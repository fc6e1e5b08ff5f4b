namespace FrgGen.Models;

/// <summary>Dirac fermions and an O(N) order parameter, with all operators of up to two derivatives.</summary>
[Ansatz(Symmetry.ON, Name = "gny-on-2")]
[Fermion("psi")]
[Potential("U")]
[Derivatives(2)]
internal sealed partial class YukawaONSecondOrder;
