namespace FrgGen.FixedPoints;

/// <summary>
/// The error that all truncations with fermions share. The leading loop that they miss has a fermion's and a boson's
/// self-energy, and so goes like η η_ψ: as ε² near four dimensions, and as 1/N for many fermions.
/// docs/background/truncation.md gives the values on which the factors were calibrated.
/// </summary>
internal static class FermionError
{
    // The largest η η_ψ at which the rule has been checked is 0.14, at the supersymmetric point with a complex field.
    private const double LargestProduct = 0.15;

    // The lowest dimension in which it has been checked.
    private const double LowestDimension = 2.5;

    /// <summary>The error of η, and of each eigenvalue.</summary>
    public static double OfEigenvalue(double eta, double etaPsi) => 2 * Math.Abs(eta * etaPsi);

    /// <summary>The error of an exponent with some value. It is NaN for a quantity that the rule does not cover.</summary>
    public static double Of(string quantity, double value, double eta, double etaPsi) =>
        OfEigenvalue(eta, etaPsi)
        * quantity switch
        {
            "eta" or "omega" => 1,
            "nu" => value * value,
            "eta_psi" => 0.25,
            _ => double.NaN,
        };

    /// <summary>Why the rule does not cover a point, or null if it does.</summary>
    public static string? Obstacle(double dimension, double eta, double etaPsi) =>
        !(eta > 0 && etaPsi > 0) ? "it needs a positive eta and eta_psi at both orders"
        : eta * etaPsi > LargestProduct
            ? Invariant(
                $"it was checked for eta * eta_psi up to {LargestProduct}, and here that is {eta * etaPsi:0.00}"
            )
        : dimension < LowestDimension ? Invariant($"it was checked down to d = {LowestDimension}")
        : null;
}
