namespace FrgGen.Cli.Tests;

/// <summary>The truncation bars of models with fermions, against what is known. docs/background/results.md has the sources.</summary>
public class FermionBarTests
{
    private const double Unknown = double.NaN;

    [Theory]
    [InlineData(1, 0.706436, 0.168888, 0.882, 0.168888)]
    [InlineData(2, 0.84, 0.31, Unknown, 0.136)]
    [InlineData(100, Unknown, 0.9785, Unknown, 0.00277)]
    public void The_chiral_Ising_class_is_within_two_bars(double npsi, params double[] known) =>
        AssertCovers(known, Estimate("gny-ising", With(npsi)));

    [Theory, Trait("Category", "Slow")]
    [InlineData(2, 2, Unknown, 1.0 / 3, Unknown, 1.0 / 3)]
    [InlineData(3, 8, 1.02, 0.73, Unknown, 0.09)]
    public void The_vector_classes_are_within_two_bars(double n, double npsi, params double[] known) =>
        AssertCovers(known, Estimate("gny-on", With(npsi) with { N = n }));

    [Fact]
    public void There_is_no_bar_where_the_rule_was_not_checked()
    {
        var result = Estimate("gny-ising", With(8) with { Dimension = 2.4 });
        Assert.All(result.Estimates, entry => Assert.True(double.IsNaN(entry.Estimate!.Error)));
        Assert.Contains(result.Remarks, remark => remark.Code == "no-error-bar");
    }

    private static void AssertCovers(double[] known, TruncationResult result)
    {
        Assert.Equal(["nu", "eta", "omega", "eta_psi"], result.Estimates.Select(entry => entry.Name));
        Assert.Contains(result.Remarks, remark => remark.Code == "shared-error");
        foreach (var (value, (_, estimate)) in known.Zip(result.Estimates).Where(pair => !double.IsNaN(pair.First)))
        {
            Assert.Equal(value, estimate!.Value, 2 * estimate.Error);
            Assert.InRange(estimate.Error, 0, value);
        }
    }

    private static SolveOptions With(double npsi) =>
        new()
        {
            Parameters = new Dictionary<string, DoubleDouble> { ["Npsi"] = npsi },
            Tolerance = 1e-5,
        };

    private static TruncationResult Estimate(string family, SolveOptions options) =>
        Solver.EstimateTruncation(
            [DerivedOnce.Named(family + "-1"), DerivedOnce.Named(family + "-2")],
            options,
            new() { Regulators = [Regulator.Exponential] }
        );
}
