namespace FrgGen.Models;

/// <summary>The O(N) model at fourth order in derivatives, with strict vertex products.</summary>
[Ansatz(
    Symmetry.ON,
    Name = "on-de4-strict",
    Products = VertexProducts.Strict,
    Projection = VertexProjection.TrialMomenta
)]
[Potential("U")]
[Function("Z", Normalized = true)]
[Function("Y")]
[Function("W1"), Function("W2"), Function("W3"), Function("W4"), Function("W5")]
[Function("W6"), Function("W7"), Function("W8"), Function("W9"), Function("W10")]
[Term("Z/2 * (d_m phi_a)^2")]
[Term("Y/4 * (d_m rho)^2")]
[Term("W1/2 * (d_m d_n phi_a)^2")]
[Term("W2/2 * (phi_a * d_m d_n phi_a)^2")]
[Term("W3 * d_m rho * d_n phi_a * d_m d_n phi_a")]
[Term("W4/2 * d_m phi_a * d_n phi_a * phi_b * d_m d_n phi_b")]
[Term("W5/2 * d_m rho * d_n rho * phi_a * d_m d_n phi_a")]
[Term("W6/4 * ((d_m phi_a)^2)^2")]
[Term("W7/4 * (d_m phi_a * d_n phi_a)^2")]
[Term("W8/2 * d_m phi_a * d_n phi_a * d_m rho * d_n rho")]
[Term("W9/2 * (d_m phi_a)^2 * (d_n rho)^2")]
[Term("W10/4 * ((d_m rho)^2)^2")]
public partial class ONFourthOrderStrict;
