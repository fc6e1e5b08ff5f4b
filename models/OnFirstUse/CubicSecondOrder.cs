namespace FrgGen.Models;

/// <summary>
/// Three components with the symmetry of a cube, at second order in derivatives and to fourth in the distance from a
/// diagonal.
/// </summary>
[Ansatz(Symmetry.Declared, Name = "cubic-de2")]
[Field("x"), Field("y"), Field("z")]
[Background("x + y + z")]
[Define("ex", "x^2 - 2 rho/3"), Define("ey", "y^2 - 2 rho/3"), Define("ez", "z^2 - 2 rho/3")]
[Define("t2", "ex^2 + ey^2 + ez^2"), Define("t3", "ex^3 + ey^3 + ez^3")]
[Define("K0", "(d_m x)^2 + (d_m y)^2 + (d_m z)^2")]
[Define("K1", "ex * (d_m x)^2 + ey * (d_m y)^2 + ez * (d_m z)^2")]
[Define("K2", "ex^2 * (d_m x)^2 + ey^2 * (d_m y)^2 + ez^2 * (d_m z)^2")]
[Potential("U")]
[Function("W1"), Term("W1 * t2")]
[Function("W2"), Term("W2 * t3")]
[Function("W3"), Term("W3 * t2^2")]
[Function("Z", Normalized = true), Term("Z/2 * K0")]
[Function("Y"), Term("Y/4 * (d_m rho)^2")]
[Function("X1"), Term("X1/2 * K1")]
[Function("X2"), Term("X2/2 * d_m t2 * d_m rho")]
[Function("X3"), Term("X3/2 * t2 * K0")]
[Function("X4"), Term("X4/2 * t2 * (d_m rho)^2")]
[Function("X5"), Term("X5/2 * K2")]
[Function("X6"), Term("X6/2 * d_m t3 * d_m rho")]
internal sealed partial class CubicSecondOrder;
