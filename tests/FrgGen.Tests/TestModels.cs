using FrgGen.FlowEquation;
using FrgGen.Models;
using FrgGen.Problem;

namespace FrgGen.Tests;

/// <summary>The built-in models and those below, by name.</summary>
internal static class Model
{
    private static readonly Dictionary<string, IFlowModel> All = new[]
    {
        typeof(ONSecondOrder),
        typeof(ONFourthOrder),
        typeof(IsingSixthOrderStrict),
        typeof(Model),
    }
        .SelectMany(type => type.Assembly.GetTypes())
        .Where(type => type.IsAssignableTo(typeof(IFlowModel)))
        .Select(type => (IFlowModel)Activator.CreateInstance(type)!)
        .ToDictionary(model => model.Definition.Name);

    public static IFlowModel Named(string name) => All[name];

    public static Solution Solve(string name, SolveOptions? options = null) => Solver.Solve(All[name], options);

    /// <summary>The equations and the resolution behind a solution.</summary>
    public static (FixedPointProblem Problem, Resolution Resolution) Behind(Solution solution)
    {
        var problem = FixedPointProblem.Create(solution.Model, solution.Options, default);
        return (problem, Resolution.Of(problem, solution.Numerics, solution.Numerics.Rho0!.Value));
    }

    public static void AssertSameExponents(Solution expected, Solution actual, double tolerance)
    {
        Assert.InRange(FrgGen.Mathematics.Real.Distance(expected.Eta.Digits, actual.Eta.Digits), 0, tolerance);
        Assert.InRange(FrgGen.Mathematics.Real.Distance(expected.Nu.Digits, actual.Nu.Digits), 0, tolerance);
        Assert.InRange(FrgGen.Mathematics.Real.Distance(expected.Omega.Digits, actual.Omega.Digits), 0, tolerance);
    }
}

[Ansatz(Symmetry.ON, Name = "z-and-y")]
[Potential("U"), Function("Z", Normalized = true), Function("Y")]
[Term("Z/2 * (d_m phi_a)^2"), Term("Y/4 * (d_m rho)^2")]
internal sealed partial class ZAndY;

[Ansatz(Symmetry.ON, Name = "negative-y")]
[Potential("U"), Function("Y"), Function("Z", Normalized = true)]
[Term("Z/2 * (d_m phi_a)^2 - 3 Y * (d_m rho)^2")]
internal sealed partial class NegativeY;

[Ansatz(Symmetry.ON, Name = "radial-normalized")]
[Potential("U"), Function("Zs", Normalized = true), Function("Zp")]
[Term("Zp/2 * (d_m phi_a)^2"), Term("Zs/(4 rho) * (d_m rho)^2"), Term("-Zp/(4 rho) * (d_n rho)^2")]
internal sealed partial class RadialNormalized;

[Ansatz(Symmetry.ON, Name = "uniform-z-and-y")]
[Potential("U"), Function("Z", Normalized = true, Uniform = true), Function("Y", Uniform = true)]
[Term("Z/2 * (d_m phi_a)^2"), Term("Y/4 * (d_m rho)^2")]
internal sealed partial class UniformZAndY;

[Ansatz(Symmetry.Z2, Name = "ising-in-rho")]
[Potential("U"), Function("Z", Normalized = true)]
[Term("Z/(4 rho) * (d_m rho)^2")]
internal sealed partial class IsingInRho;

[Ansatz(Symmetry.Z2, Name = "ising-de4-by-parts")]
[Potential("U"), Function("Z", Normalized = true), Function("A"), Function("B"), Function("C")]
[
    Term("Z/2 * (d_m phi)^2"),
    Term("A * (d_m d_m phi)^2"),
    Term("B/3 * phi * d_m d_n phi * d_m phi * d_n phi"),
    Term("C * (d_m phi * d_n phi)^2")
]
internal sealed partial class IsingByParts;

[Ansatz(Symmetry.Z2, Name = "ising-de4-in-rho")]
[Potential("U"), Function("Z", Normalized = true), Function("A"), Function("B"), Function("C")]
[Term("Z/2 * (d_m phi)^2"), Term("A/2 * (d_m d_n phi)^2"), Term("B/2 * (d_m d_n rho)^2"), Term("C/2 * ((d_m phi)^2)^2")]
internal sealed partial class IsingFourthOrderInRho;

/// <summary>The LPA′ as one would write it by hand. The field's unit g drops out of the exponents.</summary>
[Flow(Name = "written-lpa-prime")]
[Function("V"), Function("Z", Normalized = true, Uniform = true), Parameter("g", 0.3)]
internal sealed partial class WrittenLpaPrime
{
    private const double Half = 1.0 / 2;

    [Rate("V")]
    internal static double Potential(
        double rho,
        double eta,
        double d,
        double N,
        double g,
        double V,
        double V1,
        double V2,
        ILoop loop
    )
    {
        var radial = (3 * V1 + 2 * rho * V2) * Threshold(loop, V + 2 * rho * V1);
        return (2 - eta) * V - (d - 2 + eta) * rho * V1 + g * Half * (radial + (N - 1) * V1 * Threshold(loop, V));
    }

    [Rate("Z")]
    internal static double Kinetic(double rho, double eta, double d, double g, double V, double V1, double Z) =>
        -eta * Z + g * 16 / d * rho * V1 * V1 / Math.Pow((1 + V) * (1 + V + 2 * rho * V1), 2);

    private static double Threshold(ILoop loop, double mass) =>
        loop.Integral(q => q.RDot / Math.Pow(q.Y + q.R + mass, 2));
}

/// <summary>
/// Every elementary function, in a flow with the fixed point V = ρ − 1 and the eigenvalues 1, −1, −3, ….
/// </summary>
[Flow(Name = "elementary", Extent = 2)]
[Function("V")]
internal sealed partial class ElementaryFlow
{
    [Rate("V")]
    internal static double Rate(double rho, double V, double V1)
    {
        var x = V - (rho - 1);
        var identity =
            (
                Math.Sin(x)
                + Math.Tan(x)
                + Math.Sinh(x)
                + Math.Tanh(x)
                + Math.Atan(x)
                + Math.Log(1 + x)
                + (Math.Exp(x) - Math.Cosh(x))
                + (Math.Pow(1 + x, Math.PI) - Math.Cos(x)) / Math.PI
                + 2 * (Math.Sqrt(1 + x) - 1)
            ) / 9;
        return identity - 2 * rho * (V1 - 1);
    }

    [Guess("V")]
    internal static double Guess(double rho) => 1.1 * rho - 1.05;
}

/// <summary>The fixed points are V = ρ − 1 + x with x + g (1 + x²) = 0, and meet at g = ½.</summary>
[Flow(Name = "folding", Extent = 4)]
[Function("V"), Parameter("g", 0)]
internal sealed partial class FoldingFlow
{
    [Rate("V")]
    internal static double Rate(double rho, double g, double V, double V1) =>
        V - rho + 1 + g * (1 + Math.Pow(V - rho + 1, 2)) - 2 * rho * (V1 - 1);

    [Guess("V")]
    internal static double Guess(double rho) => rho - 1;
}
