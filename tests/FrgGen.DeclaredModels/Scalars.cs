namespace FrgGen.DeclaredModels;

/// <summary>Two components with the symmetry of a square, about a diagonal.</summary>
[Ansatz(Symmetry.Declared), Field("x"), Field("y"), Background("x + y"), Potential("U")]
[Define("t", "(x^2 - y^2)^2 / 2")]
[Function("W1"), Term("W1 * t"), Function("W2"), Term("W2 * t^2")]
[Term("1/2 * ((d_m x)^2 + (d_m y)^2)")]
public sealed partial class Tetragonal;

/// <summary>Two components with a sixfold anisotropy, which has no quartic coupling.</summary>
[Ansatz(Symmetry.Declared), Field("x"), Field("y"), Background("x"), Potential("U")]
[Function("W1"), Term("W1 * (3 x^2 * y - y^3)^2")]
[Term("1/2 * ((d_m x)^2 + (d_m y)^2)")]
public sealed partial class Hexagonal;

/// <summary>Three components with the symmetry of a cube, about a diagonal.</summary>
[Ansatz(Symmetry.Declared), Field("x"), Field("y"), Field("z"), Background("x + y + z"), Potential("U")]
[Define("ex", "x^2 - 2 rho/3"), Define("ey", "y^2 - 2 rho/3"), Define("ez", "z^2 - 2 rho/3")]
[Function("W1"), Term("W1 * (ex^2 + ey^2 + ez^2)"), Function("W2"), Term("W2 * (ex^3 + ey^3 + ez^3)")]
[Term("1/2 * ((d_m x)^2 + (d_m y)^2 + (d_m z)^2)")]
public sealed partial class Cubic;

/// <summary>The same with a uniform kinetic coefficient, and so with η.</summary>
[Ansatz(Symmetry.Declared), Field("x"), Field("y"), Field("z"), Background("x + y + z"), Potential("U")]
[Define("ex", "x^2 - 2 rho/3"), Define("ey", "y^2 - 2 rho/3"), Define("ez", "z^2 - 2 rho/3")]
[Function("W1"), Term("W1 * (ex^2 + ey^2 + ez^2)"), Function("W2"), Term("W2 * (ex^3 + ey^3 + ez^3)")]
[Function("Z", Normalized = true, Uniform = true), Term("Z/2 * ((d_m x)^2 + (d_m y)^2 + (d_m z)^2)")]
public sealed partial class CubicWithEta;

/// <summary>The cubic model about an axis, although its stable point has its minima on the diagonals.</summary>
[Ansatz(Symmetry.Declared), Field("x"), Field("y"), Field("z"), Background("x"), Potential("U")]
[Function("W1"), Term("W1 * (x^2 * y^2 + y^2 * z^2 + x^2 * z^2)")]
[Term("1/2 * ((d_m x)^2 + (d_m y)^2 + (d_m z)^2)")]
public sealed partial class Axis;

/// <summary>Four components, for which the cubic and the isotropic zero coincide at one loop.</summary>
[
    Ansatz(Symmetry.Declared),
    Field("x"),
    Field("y"),
    Field("z"),
    Field("w"),
    Background("x + y + z + w"),
    Potential("U")
]
[Define("ex", "x^2 - rho/2"), Define("ey", "y^2 - rho/2"), Define("ez", "z^2 - rho/2"), Define("ew", "w^2 - rho/2")]
[Function("W1"), Term("W1 * (ex^2 + ey^2 + ez^2 + ew^2)"), Function("W2"), Term("W2 * (ex^3 + ey^3 + ez^3 + ew^3)")]
[Term("1/2 * ((d_m x)^2 + (d_m y)^2 + (d_m z)^2 + (d_m w)^2)")]
public sealed partial class Hypercubic;

/// <summary>Two scalars, of which one is not canonically normalized.</summary>
[Ansatz(Symmetry.Declared), Potential("U"), Field("x"), Field("y"), Background("x")]
[Function("W1"), Term("W1 * y^2"), Function("W2"), Term("W2 * y^4"), Term("1/2 * (d_m x)^2 + 2 * (d_m y)^2")]
public partial class UnequalKineticTerms;

/// <summary>Two complex fields that can be exchanged, about a background in which both are ordered.</summary>
[Ansatz(Symmetry.Declared), Potential("U"), Field("a"), Field("b"), Field("c"), Field("e"), Background("a + c")]
[Function("W"), Term("W * (a^2 + b^2 - c^2 - e^2)^2")]
[Term("1/2 * ((d_m a)^2 + (d_m b)^2 + (d_m c)^2 + (d_m e)^2)")]
public sealed partial class TwoComplexFields;
