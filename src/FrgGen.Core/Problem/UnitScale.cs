using MathNet.Numerics;

namespace FrgGen.Problem;

/// <summary>
/// Converts from the rescaled units, in which everything is computed. With ∫ d^dq/(2π)^d = 4 v_d ∫ q^(d−1) dq, the
/// usual ρ and the usual action are v_d times the rescaled ones. A function in front of m fields so gains v_d^(1 − m/2).
/// </summary>
/// <param name="Rho">The factor on ρ: v_d, or 1.</param>
internal readonly record struct UnitScale(double Rho)
{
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
        double[] factors = [.. profile.Names.Select(fieldsOf).Select(Function)];
        DoubleDouble[][] values =
        [
            .. profile.Values.Select((own, f) => Array.ConvertAll(own, value => factors[f] * value)),
        ];
        return new(profile.Grid, Rho * profile.Extent, profile.Etas, profile.Names, values)
        {
            Normalized = profile.Normalized,
            Rescaled = rescaled,
        };
    }
}
