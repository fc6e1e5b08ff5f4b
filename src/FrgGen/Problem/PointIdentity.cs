using System.Numerics;

namespace FrgGen.Problem;

/// <summary>What tells a fixed point from the others of its symmetry, in any truncation.</summary>
/// <param name="IsIsotropic">Whether its potential depends on ρ alone.</param>
/// <param name="Eigenvalues">Its leading eigenvalues, up to an irrelevant one at least.</param>
internal sealed record PointIdentity(bool IsIsotropic, IReadOnlyList<Complex> Eigenvalues)
{
    public int Relevant => Eigenvalues.Count(value => value.Real > 0);
}
