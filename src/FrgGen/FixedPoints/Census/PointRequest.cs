using System.Numerics;

namespace FrgGen.FixedPoints;

/// <summary>Which fixed point is wanted, where its number of relevant directions does not say it.</summary>
/// <param name="Start">A guess for it.</param>
/// <param name="Number">Its number in the list of all points.</param>
/// <param name="CounterpartOf">The same point in another truncation, or with another regulator.</param>
internal sealed record PointRequest(Profile? Start = null, int? Number = null, PointIdentity? CounterpartOf = null)
{
    public static PointRequest Of(SolveOptions options) => new(options.Start, options.Point);
}

/// <summary>What tells a fixed point from the others of its symmetry, in any truncation.</summary>
/// <param name="IsIsotropic">Whether its potential depends on ρ alone.</param>
/// <param name="Eigenvalues">Its leading eigenvalues, up to an irrelevant one at least.</param>
internal sealed record PointIdentity(bool IsIsotropic, IReadOnlyList<Complex> Eigenvalues)
{
    public int Relevant => Eigenvalues.Count(value => value.Real > 0);
}
