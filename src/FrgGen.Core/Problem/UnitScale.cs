using MathNet.Numerics;

namespace FrgGen.Problem;

/// <summary>
/// Converts from the rescaled units, in which everything is computed. With ∫ d^dq/(2π)^d = 4 v_d ∫ q^(d−1) dq, the
/// usual ρ and the usual action are v_d times the rescaled ones. A function in front of m fields so gains v_d^(1 − m/2).
/// </summary>
/// <param name="Factor">The factor on ρ: v_d, or 1.</param>
internal readonly record struct UnitScale(DoubleDouble Factor)
{
    // Bounds on the relative error of v_d, which loses a few bits in each of its factors.
    public const double DoubleError = 1e-14;
    public const double ExtendedError = 1e-29;

    public double Rho => Factor.High;

    /// <summary>v_d = 1/(2 (4π)^(d/2) Γ(d/2)) in extended precision.</summary>
    public static UnitScale Extended(DoubleDouble d) =>
        new(1 / (2 * Transcendental.Pow(4 * Transcendental.Pi, d / 2) * Transcendental.Gamma(d / 2)));

    public static UnitScale Of(Units units, double d) =>
        new(
            units == Units.Rescaled
                ? 1
                : 1 / (Math.Pow(2, d + 1) * Math.Pow(Math.PI, d / 2) * SpecialFunctions.Gamma(d / 2))
        );

    public static UnitScale Of(Units units, FlowDefinition model, DoubleDouble dimension)
    {
        OptionCheck.Require(Enum.IsDefined(units), "The units are rescaled or usual.");
        model.Require(units == Units.Rescaled ? Abilities.None : Abilities.UsualUnits);
        return Of(units, dimension.High);
    }

    public static ValueWithError? Times(ValueWithError? number, double factor) =>
        number is { } known ? new(factor * known.Value, factor * known.Error) : null;

    public double Function(int fields) => Math.Pow(Rho, 1 - (fields / 2.0));

    /// <summary>The converted profile remembers the rescaled one, and so can still be a start.</summary>
    public Profile Convert(Profile rescaled, FlowDefinition model) =>
        Rho == 1
            ? rescaled
            : Convert(rescaled, name => model.Functions.First(function => function.Name == name).Fields, rescaled);

    public Profile Convert(Profile profile, Func<string, int> fieldsOf, Profile? rescaled = null)
    {
        DoubleDouble[] factors = [.. profile.Names.Select(fieldsOf).Select(FullFunction)];
        DoubleDouble[][] values =
        [
            .. profile.Values.Select((own, f) => Array.ConvertAll(own, value => factors[f] * value)),
        ];
        return new(profile.Grid, Rho * profile.Extent, profile.Etas, profile.Names, values)
        {
            Normalized = profile.Normalized,
            Shares = profile.Shares,
            Rescaled = rescaled,
            Stretch = Factor.Low == 0 ? 1 : Factor * profile.Extent / (Rho * profile.Extent),
        };
    }

    private DoubleDouble FullFunction(int fields) =>
        Factor.Low == 0 ? Function(fields) : Transcendental.Pow(Factor, 1 - (fields / 2.0));
}
