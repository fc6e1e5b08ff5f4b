namespace FrgGen.Tests;

/// <summary>The Wilson-Polchinski rate, with the square of V passed in.</summary>
internal static class Polchinski
{
    public static double Rate(double rho, double d, double n, double v, double v1, double v2, double square) =>
        (2 * (v - square)) + (((n + 2) - ((d - 2 + (4 * v)) * rho)) * v1) + (2 * rho * v2);
}

/// <summary>V is negative in the well, where only an integer power of it exists.</summary>
[Flow(Name = "power-of-parameter"), Function("V"), Parameter("power", 2)]
internal sealed partial class PowerOfParameter
{
    [Rate("V")]
    internal static double Rate(double rho, double d, double N, double power, double V, double V1, double V2) =>
        Polchinski.Rate(rho, d, N, V, V1, V2, Math.Pow(V, power));
}

/// <summary>A thermal occupation number whose exponential overflows, so that it is zero.</summary>
[Flow(Name = "overflowing"), Function("V"), Parameter("T", 0.01)]
internal sealed partial class Overflowing
{
    [Rate("V")]
    internal static double Rate(double rho, double d, double N, double T, double V, double V1, double V2) =>
        Polchinski.Rate(rho, d, N, V, V1, V2, V * V) + (V1 / (1 + Math.Exp(Math.Sqrt(90 + (V * V)) / T)));
}

[Flow(Name = "constrained"), Function("V"), Function("Square")]
internal sealed partial class ConstrainedSquare
{
    [Rate("V")]
    internal static double Rate(double rho, double d, double N, double V, double V1, double V2, double Square) =>
        Polchinski.Rate(rho, d, N, V, V1, V2, Square);

    [Constraint("Square")]
    internal static double Definition(double V, double Square) => (V * V) - Square;

    [Output("minimum")]
    internal static double Place(double rho) => rho;
}

/// <summary>Fermions keep V positive. C relaxes to V, and so shows where it is read.</summary>
[Flow(Name = "no-minimum"), Function("V"), Function("C", Uniform = true)]
internal sealed partial class NoMinimum
{
    [Rate("V")]
    internal static double Rate(double rho, double V, double V1, double V2)
    {
        const double Eta = 0.8057;
        const double Coupling = 0.04067;
        var boson = (1 - (Eta / 5)) * ((3 * V1) + (2 * rho * V2)) / Math.Pow(1 + V + (2 * rho * V1), 2);
        var fermions = 16 * (1 - 0.0059) * Coupling / Math.Pow(1 + (2 * Coupling * rho), 2);
        return ((2 - Eta) * V) - ((1 + Eta) * rho * V1) + boson - fermions;
    }

    [Rate("C")]
    internal static double Relax(double V, double C) => 3 * (V - C);

    [Guess("V")]
    internal static double Guess(double rho) => 0.5 + (0.08 * rho);
}

[Flow(Name = "singular"), Function("V"), Function("W")]
internal sealed partial class SingularAtOrigin
{
    [Rate("V")]
    internal static double Rate(double rho, double d, double N, double V, double V1, double V2) =>
        Polchinski.Rate(rho, d, N, V, V1, V2, V * V);

    [Rate("W")]
    internal static double Singular(double rho, double W) => (1 / rho) - W;
}
