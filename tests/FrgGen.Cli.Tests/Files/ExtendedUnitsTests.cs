using System.Text.Json;
using FrgGen.Problem;

namespace FrgGen.Cli.Tests;

/// <summary>The usual units keep the digits of extended precision. The values of v_d are those of mpmath.</summary>
public class ExtendedUnitsTests : Workspace
{
    [Theory]
    [InlineData("0.3", "0.05498941351510433891663721500481023")]
    [InlineData("2", "0.03978873577297383394222094084312859")]
    [InlineData("2.7", "0.01841133048577420413316259283126444")]
    [InlineData("3.9", "0.003667225259333082773036596900221375")]
    [InlineData("5.5", "0.0002949577221500956661176573529605292")]
    [InlineData("12", "1.05810696746404245614607506806865e-9")]
    public void The_measure_is_right_in_any_dimension(string d, string measure)
    {
        var (exact, dimension) = (DoubleDouble.Parse(measure), DoubleDouble.Parse(d));
        AssertNear(exact, UnitScale.Extended(dimension).Factor);
        Assert.Equal(1, UnitScale.Of(Units.Usual, (double)dimension).Rho / (double)exact, UnitScale.DoubleError);
    }

    [Fact]
    public void The_minimum_the_points_and_the_functions_are_converted()
    {
        const string Solve = "solve chiral-lpa -N 6 --precision extended --tolerance 1e-6 --json --profile";
        var (rescaled, usual) = (Run(Solve).Json, Run(Solve + " --units usual").Json);
        var measure = DoubleDouble.Parse("0.01266514795529222143048493290121595");
        static DoubleDouble Of(JsonElement number) => DoubleDouble.Parse(number.GetRawText());
        AssertNear(measure * Of(rescaled.GetProperty("rho0")), Of(usual.GetProperty("rho0")));

        var (before, after) = (rescaled.GetProperty("profile"), usual.GetProperty("profile"));
        AssertNear(measure * Of(before.GetProperty("rho")[1]), Of(after.GetProperty("rho")[1]));
        AssertNear(
            Of(before.GetProperty("functions").GetProperty("W1")[1]) / measure,
            Of(after.GetProperty("functions").GetProperty("W1")[1])
        );
    }

    [Fact]
    public void The_minimum_of_the_local_potential_has_its_digits() =>
        Assert.Contains(
            "0.0306479424086977749526",
            Run("solve on-lpa --precision extended --tolerance 1e-25 --units usual").Succeeded().Out,
            StringComparison.Ordinal
        );

    private static void AssertNear(DoubleDouble expected, DoubleDouble actual) =>
        Assert.InRange((double)((actual / expected) - 1), -1e-29, 1e-29);
}
