namespace FrgGen.DeclaredModels;

/// <summary>O(N)×O(2), to first order in the anisotropy.</summary>
[Ansatz(Symmetry.Declared), Field("u", Vector = true), Field("v", Vector = true), Background("u_1 + v_2")]
[Define("tau", "((u_a)^2 - (v_a)^2)^2/4 + (u_a * v_a)^2")]
[Potential("U"), Function("W1"), Term("W1 * tau")]
[Term("1/2 * ((d_m u_a)^2 + (d_m v_a)^2)")]
public sealed partial class Chiral;

/// <summary>The same to second order, with a uniform kinetic coefficient.</summary>
[Ansatz(Symmetry.Declared), Field("u", Vector = true), Field("v", Vector = true), Background("u_1 + v_2")]
[Define("tau", "((u_a)^2 - (v_a)^2)^2/4 + (u_a * v_a)^2")]
[Potential("U"), Function("W1"), Term("W1 * tau"), Function("W2"), Term("W2 * tau^2")]
[Function("Z", Normalized = true, Uniform = true), Term("Z/2 * ((d_m u_a)^2 + (d_m v_a)^2)")]
public sealed partial class ChiralWithEta;

/// <summary>O(N)×O(3).</summary>
[Ansatz(Symmetry.Declared), Field("u", Vector = true), Field("v", Vector = true), Field("w", Vector = true)]
[Background("u_1 + v_2 + w_3")]
[Define("eu", "(u_a)^2 - 2 rho/3"), Define("ev", "(v_a)^2 - 2 rho/3"), Define("ew", "(w_a)^2 - 2 rho/3")]
[Define("tau", "eu^2 + ev^2 + ew^2 + 2 (u_a * v_a)^2 + 2 (u_a * w_a)^2 + 2 (v_a * w_a)^2")]
[Potential("U"), Function("W1"), Term("W1 * tau")]
[Term("1/2 * ((d_m u_a)^2 + (d_m v_a)^2 + (d_m w_a)^2)")]
public sealed partial class ThreeVectors;

/// <summary>Two O(N) models that are coupled by their energies, and may be exchanged.</summary>
[Ansatz(Symmetry.Declared), Field("u", Vector = true), Field("v", Vector = true), Background("u_1 + v_2")]
[Define("t", "((u_a)^2 - (v_a)^2)^2/4")]
[Potential("U"), Function("W1"), Term("W1 * t"), Function("W2"), Term("W2 * t^2")]
[Term("1/2 * ((d_m u_a)^2 + (d_m v_a)^2)")]
public sealed partial class CoupledVectors;

/// <summary>O(N) and Z2 order in competition, about the vector. It has two masses.</summary>
[Ansatz(Symmetry.Declared), Field("u", Vector = true), Field("x"), Background("u_1"), Potential("U")]
[Function("W1"), Term("W1 * x^2"), Function("W2"), Term("W2 * x^4")]
[Term("1/2 * ((d_m u_a)^2 + (d_m x)^2)")]
public sealed partial class Bicritical;

/// <summary>The same about the scalar.</summary>
[Ansatz(Symmetry.Declared), Field("u", Vector = true), Field("x"), Background("x"), Potential("U")]
[Define("s", "(u_a)^2"), Function("W1"), Term("W1 * s"), Function("W2"), Term("W2 * s^2")]
[Term("1/2 * ((d_m u_a)^2 + (d_m x)^2)")]
public sealed partial class AboutTheScalar;

/// <summary>O(N)×O(2) about parallel vectors, to first order in the anisotropy. At N = 2 it is two coupled XY models.</summary>
[Ansatz(Symmetry.Declared), Potential("U")]
[Field("u", Vector = true), Field("v", Vector = true), Background("u_1"), Define("B", "u_a * v_a")]
[Function("W"), Term("W * ((u_a)^2 * (v_b)^2 - B^2)"), Term("1/2 * ((d_m u_a)^2 + (d_m v_a)^2)")]
public partial class Collinear;

/// <summary>Two coupled vectors to first order in the anisotropy. At N = 2 it is Collinear in rotated fields.</summary>
[Ansatz(Symmetry.Declared), Potential("U")]
[Field("u", Vector = true), Field("v", Vector = true), Background("u_1 + v_1"), Define("A", "(u_a)^2 - (v_a)^2")]
[Function("W"), Term("W * A^2"), Term("1/2 * ((d_m u_a)^2 + (d_m v_a)^2)")]
public partial class TwoEqualVectors;
