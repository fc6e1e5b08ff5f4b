using FrgGen.FixedPoints;
using FrgGen.Physics;
using FrgGen.Spectra;

namespace FrgGen.Search;

/// <summary>
/// Finds the fixed point that crosses another where one of its eigenvalues vanishes. It lies along that eigenvector.
/// </summary>
internal static class BranchSwitch
{
    // An eigenvalue within this of zero has a crossing nearby.
    private const double NearlyMarginal = 0.15;
    private const int Eigenvalues = 4;

    /// <summary>
    /// The flow along the eigenvector is nearly quadratic, and so Newton's method goes to the other zero from any start
    /// beyond the middle. Starts on both sides are tried, further and further out.
    /// </summary>
    public static IEnumerable<RoughFixedPoint?> Beside(RoughFixedPoint isotropic)
    {
        var solution = SolveException.OrNull(() =>
            GridSolver.Solve(
                isotropic.Problem,
                isotropic.Resolution,
                Precision.Double,
                isotropic.Profile,
                new SpectrumRequest(Eigenvalues, 0, Vectors: true)
            )
        );
        foreach (
            var mode in solution?.Modes.Where(mode =>
                mode.Value.Im == 0 && Math.Abs(mode.Value.Re.High) < NearlyMarginal
            )
                ?? []
        )
        {
            var (centre, change) = (solution!.Profile, mode.Function!.Re);
            Profile Shifted(double share) =>
                new(
                    centre.Grid,
                    centre.Extent,
                    centre.Eta,
                    centre.Names,
                    [.. centre.Values.Zip(change.Values, (a, b) => a.Zip(b, (x, y) => x + (share * y)).ToArray())]
                )
                {
                    Normalized = centre.Normalized,
                };

            const double Trial = 1e-3;
            var unit = Math.Abs(mode.Value.Re.High) * Trial / Anisotropy.Size(isotropic.Problem.Model, Shifted(Trial));
            double[] shares = [4, -4, 16, -16, 64, -64];
            yield return shares
                .Select(share => (isotropic with { Profile = Shifted(share * unit) }).Settle(out _))
                .FirstOrDefault(point => point is not null && !PointSearch.IsIsotropic(point))
                ?.Regrid();
        }
    }
}
