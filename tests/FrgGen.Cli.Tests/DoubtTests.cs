namespace FrgGen.Cli.Tests;

/// <summary>A verdict or an exponent that the truncation cannot support is doubted, and an ordinary one is not.</summary>
public class DoubtTests : Workspace
{
    private static readonly SolveOptions Quick = new() { Tolerance = 1e-5 };

    /// <summary>The cubic anisotropy has −0.0067 at second order, and +0.015 at fourth.</summary>
    [Fact]
    public void The_stability_of_O3_against_a_cubic_anisotropy_is_doubted()
    {
        var cubic = DerivedOnce.Named("cubic-de2");
        Assert.Contains("stability-undecided", Doubts(Solver.Solve(cubic, Quick)));
        Assert.Contains("stability-undecided", Doubts(Solver.FindFixedPoints(cubic, Quick)));
    }

    [Theory]
    [InlineData(3, 4, true)]
    [InlineData(3, 2, false)]
    [InlineData(10, 4, false)]
    public void The_relevance_of_an_operator_is_doubted_only_if_it_is_nearly_marginal(
        int n,
        int rank,
        bool isDoubted
    ) =>
        Assert.Equal(
            isDoubted ? ["stability-undecided"] : [],
            Doubts(Solver.Solve(DerivedOnce.WithRanks("on-de2"), Quick with { N = n, Rank = rank }))
        );

    [Theory]
    [InlineData(1)]
    [InlineData(1.3)]
    [InlineData(2)]
    public void The_Kosterlitz_Thouless_line_has_no_nu_to_trust(double alpha) =>
        Assert.Contains(
            "alpha-dependence",
            Doubts(Solver.Solve(DerivedOnce.Named("on-de2"), Quick with { N = 2, Dimension = 2, Alpha = alpha }))
        );

    /// <summary>The exact ν of the first is 1.337, and it gives 3.26. The second lies where no transition is expected.</summary>
    [Theory]
    [InlineData("on-lpa-prime", 1.5, 2, 1)]
    [InlineData("on-de2", 1.9, 1.9, 2)]
    public void Near_two_dimensions_a_truncation_that_fails_there_is_doubted(
        string model,
        double n,
        double d,
        double alpha
    ) =>
        Assert.Contains(
            "near-two-dimensions",
            Doubts(Solver.Solve(DerivedOnce.Named(model), Quick with { N = n, Dimension = d, Alpha = alpha }))
        );

    /// <summary>The LPA and second order cross there. Monte Carlo has ω = 0.755(5), and fourth order ν = 0.5705.</summary>
    [Theory]
    [InlineData(4, "omega", 0.755)]
    [InlineData(-0.4, "nu", 0.5705)]
    public void A_bar_does_not_vanish_where_two_orders_agree_by_accident(double n, string quantity, double known)
    {
        var run = Run(FormattableString.Invariant($"estimate on-lpa on-de2 -N {n} --regulators theta2 --json"));
        Assert.Equal(known, run[$"{quantity}.value"], 2 * run[$"{quantity}.error"]);
    }

    /// <summary>Fourth order has r₈ = 0.60 there, where the LPA and second order both have 0.5.</summary>
    [Fact]
    public void The_bar_of_r8_does_not_vanish_with_its_value()
    {
        var run = Run("estimate on-lpa on-de2-strict -N 4 --regulators exponential --eos --json");
        Assert.Equal(0.598, run["r8.value"], 2 * run["r8.error"]);
    }

    [Fact]
    public void One_anisotropic_term_is_too_few_for_a_strongly_anisotropic_point()
    {
        Write(
            "Chiral.cs",
            """
            [Ansatz(Symmetry.Declared), Field("u", Vector = true), Field("v", Vector = true), Background("u_1 + v_2")]
            [Define("A", "((u_a)^2 - (v_a)^2)/2"), Define("B", "u_a * v_a"), Define("tau", "A^2 + B^2")]
            [Potential("U"), Function("W1"), Term("W1 * tau"), Term("1/2 * ((d_m u_a)^2 + (d_m v_a)^2)")]
            partial class Chiral;
            """
        );
        Assert.Contains(
            "only the first term",
            Run("solve ~Chiral.cs -N 10 --tolerance 1e-4").Succeeded().Error,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("on-lpa", 1, "litim", 1)]
    [InlineData("on-lpa", 100, "exponential", 4)]
    [InlineData("on-lpa-prime", 3, "litim", 1)]
    [InlineData("on-de2", -2, "exponential", 1)]
    [InlineData("on-de2", 0, "wetterich", 2)]
    [InlineData("on-de2", 2, "exponential", 1)]
    [InlineData("on-de2-strict", 4, "theta3", 1)]
    [InlineData("ising-de2", 1, "exponential", 2)]
    [InlineData("ising-de4-strict", 1, "exponential", 1)]
    public void An_ordinary_result_has_no_doubt(string model, double n, string regulator, double alpha) =>
        Assert.Empty(
            Doubts(
                Solver.Solve(
                    DerivedOnce.Named(model),
                    Quick with
                    {
                        N = n,
                        Regulator = Regulator.Find(regulator),
                        Alpha = alpha,
                    }
                )
            )
        );

    /// <summary>Litim's regulator is stationary at α = 1, which is not the natural α of its width.</summary>
    [Theory]
    [InlineData(2, 2.3, true)]
    [InlineData(2, 2.7, false)]
    [InlineData(100, 2.3, false)]
    public void The_LPA_is_doubted_where_eta_is_much_of_the_fields_dimension(int n, double d, bool isDoubted) =>
        Assert.Equal(
            isDoubted ? ["neglected-eta"] : [],
            Doubts(Solver.Solve(DerivedOnce.Named("on-lpa"), Quick with { N = n, Dimension = d }))
        );

    /// <summary>In d = 3.95 the ε-expansion has no stable point below N = 20.65.</summary>
    [Theory]
    [InlineData(6, 3, true)]
    [InlineData(20, 3, false)]
    [InlineData(20.6, 3.95, true)]
    [InlineData(25, 3.95, false)]
    public void A_stable_point_is_doubted_only_near_its_fold(double n, double d, bool isDoubted) =>
        Assert.Equal(
            isDoubted,
            Solver
                .FindFixedPoints(DerivedOnce.Named("chiral-lpa"), Quick with { N = n, Dimension = d })
                .Remarks.Any(remark => remark.Message.Contains("meets another", StringComparison.Ordinal))
        );

    [Fact]
    public void The_marginal_N_of_a_scan_has_a_truncation_error_that_reaches_fourth_order()
    {
        var scan = Solver.Scan(DerivedOnce.WithRanks("on-lpa"), new("N", 2, 4, 3), Quick with { Rank = 4 });
        var doubt = Assert.Single(scan.Remarks, remark => remark.Code == "place-of-change");

        // The LPA has 2.2, and fourth order 2.9.
        Assert.EndsWith("by about 1.1 in N.", doubt.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_list_of_points_fails_if_one_misses_the_tolerance() =>
        Run("points on-lpa --tolerance 1e-20").Fails(1, "The tolerance is missed by 1 of the 1 points");

    [Theory]
    [InlineData("ising-de2 --dynamics", "error_of_z")]
    [InlineData("gny-ising-1", "error_of_eta_psi")]
    public void A_scan_fails_if_any_exponent_of_a_row_misses_the_tolerance(string model, string column)
    {
        var scan = $"scan {model} --vary alpha=1:2:2 --tolerance 1e-5 --out ~scan.csv";
        Run(scan).Succeeded();
        var rows = File.ReadAllLines(At("scan.csv")).Select(line => line.Split(',')).ToList();
        rows[1][Array.IndexOf(rows[0], column)] = "0.001";
        File.WriteAllLines(At("scan.csv"), rows.Select(row => string.Join(',', row)));
        Run(scan).Fails(1, "1 of the 2 rows miss the tolerance");
    }

    private static string[] Doubts(Solution solution) => Doubts(solution.Remarks);

    private static string[] Doubts(FixedPointList list) => Doubts(list.Remarks);

    private static string[] Doubts(IEnumerable<Remark> remarks) =>
        [.. remarks.Where(remark => remark.Severity == Severity.Doubt).Select(remark => remark.Code)];
}
