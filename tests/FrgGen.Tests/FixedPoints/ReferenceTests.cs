using FrgGen.Mathematics;

namespace FrgGen.Tests.FixedPoints;

/// <summary>
/// Converged values from a separate implementation that was written for this project. They are good to 2e-10.
/// </summary>
public class ReferenceTests
{
    private const double Uncertainty = 2e-10;

    /// <summary>Model, relevant directions, N, d, regulator, α; η, e₁ and the real part of e₂.</summary>
    public static TheoryData<string, int, string, string, string, string, double, double, double> Rows { get; } =
        new()
        {
            { "on-lpa", 1, "0", "3", "litim", "1", 0.00000000000, 1.68895327026, -0.65787947965 },
            { "on-lpa", 1, "1", "3", "litim", "1", 0.00000000000, 1.53949945981, -0.65574593919 },
            { "on-lpa", 1, "4", "3", "litim", "1", 0.00000000000, 1.24324344338, -0.73375292629 },
            { "on-lpa", 1, "100", "3", "litim", "1", 0.00000000000, 1.00763350542, -0.98784959765 },
            { "on-lpa", 2, "1", "2.6", "litim", "1", 0.00000000000, 1.99076355875, 0.92966335011 },
            { "on-lpa-prime", 1, "1", "3", "litim", "1", 0.04427233737, 1.57036394116, -0.72682890230 },
            { "on-lpa-prime", 1, "2", "3", "litim", "1", 0.04370572280, 1.45795314278, -0.73477188650 },
            { "on-de2", 1, "0", "3", "exponential", "1", 0.03840254461, 1.70093379535, -0.95141180470 },
            { "on-de2", 1, "1", "3", "exponential", "1", 0.04512914910, 1.59285636798, -0.84922738064 },
            { "on-de2", 1, "2", "3", "exponential", "1", 0.04758796001, 1.50015765265, -0.78515695435 },
            { "on-de2", 1, "3", "3", "exponential", "1", 0.04721715724, 1.41990535503, -0.74250072420 },
            { "on-de2", 1, "10", "3", "exponential", "1", 0.02730369526, 1.13760768646, -0.78067900242 },
            { "on-de2", 1, "2", "3", "wetterich", "2", 0.04671232878, 1.49821751508, -0.78698150445 },
            { "on-de2", 1, "3", "3", "theta2", "0.6", 0.04628636696, 1.41660080655, -0.74944934852 },
            { "on-de2", 1, "2", "3", "exponential", "4", 0.05129914744, 1.50496546255, -0.78183887151 },
            { "on-de2-strict", 1, "2", "3", "exponential", "1", 0.04832230010, 1.50171359632, -0.79640950350 },
            { "ising-de2", 1, "1", "3", "exponential", "1", 0.04512914910, 1.59285636798, -0.84922738064 },
            { "ising-de2", 1, "1", "2", "exponential", "1", 0.29345574948, 1.06944707697, -1.65778457569 },
            { "ising-de2", 1, "1", "3.9", "exponential", "1", 0.00027860601, 1.96568461045, -0.09545365607 },
            { "ising-de2-strict", 1, "1", "3", "exponential", "1", 0.04585279623, 1.59404496046, -0.87489982669 },
            { "ising-de4", 1, "1", "3", "exponential", "1", 0.03332476706, 1.58564539061, -0.82384968556 },
            { "ising-de4-strict", 1, "1", "3", "exponential", "1", 0.03332753816, 1.58575282148, -0.83095017287 },
            { "on-de4", 1, "2", "3", "exponential", "1", 0.03462657801, 1.48439638103, -0.78548141606 },
            { "ising-de6-strict", 1, "1", "3", "exponential", "1", 0.04094160914, 1.59041565861, -0.83074335747 },
        };

    [Theory]
    [MemberData(nameof(Rows))]
    public void The_tolerance_is_met_and_the_errors_cover_the_true_ones(
        string model,
        int relevant,
        string n,
        string d,
        string regulator,
        string alpha,
        double eta,
        double e1,
        double e2
    )
    {
        var options = new SolveOptions
        {
            Relevant = relevant,
            N = DoubleDouble.Parse(n),
            Dimension = DoubleDouble.Parse(d),
            Regulator = Regulator.Find(regulator),
            Alpha = DoubleDouble.Parse(alpha),
        };
        foreach (var tolerance in new[] { 1e-8, 1e-4 })
        {
            var solution = Model.Solve(model, options with { Tolerance = tolerance });
            foreach (
                var (expected, actual) in new[]
                {
                    (eta, solution.Eta),
                    (1 / e1, solution.Nu),
                    (e1, solution.Eigenvalues[0].Re),
                    (e2, solution.Eigenvalues[1].Re),
                }
            )
            {
                Assert.Equal(expected, actual.Value, Math.Min(tolerance, actual.Error + Uncertainty));
            }

            Assert.InRange(solution.LargestError, 0, tolerance);
        }
    }

    [Fact]
    public void Extended_precision_gives_25_digits_of_the_LPA()
    {
        // Computed in 60-digit arithmetic.
        var solution = Model.Solve("on-lpa", new() { Precision = Precision.Extended, Tolerance = 1e-25 });
        Assert.InRange(
            Real.Distance(DoubleDouble.Parse("0.6495617738806480176142997240158283"), solution.Nu.Digits),
            0,
            Math.Min(1e-25, solution.Nu.Error)
        );
        Assert.InRange(
            Real.Distance(DoubleDouble.Parse("0.6557459391933387407836879749683042"), solution.Omega.Digits),
            0,
            Math.Min(1e-25, solution.Omega.Error)
        );
    }

    [Theory]
    [InlineData("3", "exponential")]
    [InlineData("2.7", "wetterich")]
    public void Two_discretizations_agree_in_extended_precision(string d, string regulator)
    {
        var options = new SolveOptions
        {
            N = 2,
            Dimension = DoubleDouble.Parse(d),
            Regulator = Regulator.Find(regulator),
            Precision = Precision.Extended,
            Tolerance = 1e-18,
        };
        var automatic = Model.Solve("on-de2", options);
        var numerics = new Numerics
        {
            Rho0 = automatic.Rho0!.Value.Value,
            RhoMax = 1.05 * automatic.Numerics.RhoMax,
            Intervals = 1200,
            Stencil = 13,
            Nodes = 170,
            QMax = 8,
        };
        Model.AssertSameExponents(
            automatic,
            Model.Solve("on-de2", options with { Numerics = numerics, Start = automatic.FixedPoint }),
            1e-18
        );
    }
}
