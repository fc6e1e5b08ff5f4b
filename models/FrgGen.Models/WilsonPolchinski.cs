namespace FrgGen.Models;

/// <summary>
/// The Wilson-Polchinski equation in the local potential approximation, ∂ₜU = d U − (d − 2) ρ U′ + N U′ + 2ρ U″ − 2ρ
/// U′², as an example of a hand-written flow. It does not follow from the Wetterich equation, so the generator cannot
/// derive it.
/// </summary>
[Flow(Name = "wilson-polchinski")]
[Function("V")]
public partial class WilsonPolchinski
{
    [Rate("V")]
    internal static double Potential(double rho, double d, double N, double V, double V1, double V2) =>
        2 * V - (d - 2) * rho * V1 + (N + 2) * V1 + 2 * rho * V2 - 2 * V * V - 4 * rho * V * V1;
}
