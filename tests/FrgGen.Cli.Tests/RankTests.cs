using System.Text.Json;

namespace FrgGen.Cli.Tests;

/// <summary>
/// The sectors of rank L. The reference values are from a separate implementation in explicit components.
/// </summary>
public class RankTests : Workspace
{
    private static readonly SolveOptions Exponential = new() { Regulator = Regulator.Exponential };

    [Theory]
    [InlineData("on-lpa", 2, "litim", 1, 2.500000000, 0.500000000)]
    [InlineData("on-lpa", 2, "litim", 2, 1.781938292, -0.473747592)]
    [InlineData("on-lpa", 2, "litim", 4, -0.033733123, -2.614708954)]
    [InlineData("on-lpa", 3, "exponential", 2, 1.820132177, -0.379941771)]
    [InlineData("on-lpa", 3, "exponential", 4, 0.133097040, -2.337672289)]
    [InlineData("on-de2", 2, "exponential", 1, 2.476206020, 0.523793980)]
    [InlineData("on-de2", 2, "exponential", 2, 1.756942563, 0.002105213)]
    [InlineData("on-de2", 2, "exponential", 3, 0.880762199, -0.720350481)]
    [InlineData("on-de2", 2, "exponential", 4, -0.124758387, -1.530823582)]
    [InlineData("on-de2", 2, "exponential", 6, -2.511295413, -3.249718482)]
    [InlineData("on-de2", 3, "exponential", 2, 1.781747386, 0.001789796)]
    [InlineData("on-de2", 3, "exponential", 4, -0.006728688, -1.474251672)]
    public void Reference_values(string model, double n, string regulator, int rank, double first, double second)
    {
        var sector = Solve(
            model,
            new()
            {
                N = n,
                Regulator = Regulator.Find(regulator),
                Rank = rank,
            }
        ).Sector!;
        Assert.Equal(first, sector.Y.Value, 1e-7);
        Assert.Equal(second, sector.Eigenvalues[1].Re.Value, 1e-7);
    }

    [Fact]
    public void The_odd_sector_of_the_Ising_model()
    {
        var odd = Solve("ising-de2", new() { Rank = 1 }).Sector!.Eigenvalues;
        Assert.Equal(2.477435425, odd[0].Re.Value, 1e-7);
        Assert.Equal(-0.902045986, odd[2].Re.Value, 1e-7);
        Assert.Equal(
            [EigenvalueKind.Essential, EigenvalueKind.Redundant, EigenvalueKind.Redundant, EigenvalueKind.Essential],
            odd.Take(4).Select(value => value.Kind)
        );
    }

    [Theory]
    [InlineData("on-lpa-prime", 3, 3)]
    [InlineData("on-de2", 2, 3)]
    [InlineData("on-de2", 0.5, 2.6)]
    [InlineData("ising-de2", 1, 2.3)]
    [InlineData("ising-de4", 1, 3)]
    public void Rank_one_holds_the_field_and_its_shift(string model, double n, double d)
    {
        var solution = Solve(
            model,
            new()
            {
                N = n,
                Dimension = d,
                Rank = 1,
            }
        );
        var (field, shift) = (solution.Sector!.Eigenvalues[0], solution.Sector.Eigenvalues[1]);
        Assert.Equal((d + 2 - solution.Eta.Value) / 2, field.Re.Value, 1e-8);
        Assert.Equal((d - 2 + solution.Eta.Value) / 2, shift.Re.Value, 1e-8);
        Assert.Equal((EigenvalueKind.Essential, EigenvalueKind.Redundant), (field.Kind, shift.Kind));
    }

    [Theory]
    [InlineData("on-de2", 2)]
    [InlineData("on-de2", 3)]
    [InlineData("on-de2", 6)]
    public void Near_four_dimensions_a_rank_has_its_one_loop_value(string model, int rank)
    {
        const double N = 3;
        double Departure(double epsilon)
        {
            var d = 4 - epsilon;
            var y = Solve(
                model,
                new()
                {
                    N = N,
                    Dimension = d,
                    Rank = rank,
                    Eigenvalues = 1,
                    Tolerance = 1e-7,
                }
            ).Sector!.Y;
            return ((d - (rank * (d - 2) / 2) - y.Value) / (rank * (rank - 1) * epsilon / (N + 8))) - 1;
        }

        // The relative departure is of first order in 4 − d, and so extrapolates to zero.
        var (far, near) = (Departure(0.02), Departure(0.01));
        Assert.InRange(Math.Abs(near), 0, 0.02);
        Assert.Equal(0, (2 * near) - far, 3e-4);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Fourth_order_has_the_exact_values_too()
    {
        Rank_one_holds_the_field_and_its_shift("on-de4", 2, 3);
        Near_four_dimensions_a_rank_has_its_one_loop_value("on-de4", 2);
        Near_four_dimensions_a_rank_has_its_one_loop_value("on-de4", 4);
    }

    [Fact]
    public void Rank_four_is_the_cubic_anisotropy()
    {
        var options = Exponential with { Tolerance = 1e-9 };
        var cubic = Solver.Solve(DerivedOnce.Named("cubic-de2"), options);
        Assert.Equal(
            cubic.Eigenvalues[1].Re.Value,
            Solve("on-de2", options with { N = 3, Rank = 4 }).Sector!.Y.Value,
            1e-8
        );
    }

    [Fact]
    public void Rank_two_has_a_redundant_mode_near_zero_and_one_that_two_components_lack()
    {
        var modes = Solve("on-de2", new() { N = 2, Rank = 2 }).Sector!.Eigenvalues;
        Assert.Equal(
            [
                EigenvalueKind.Essential,
                EigenvalueKind.Redundant,
                EigenvalueKind.Essential,
                EigenvalueKind.Redundant,
                EigenvalueKind.Transverse,
            ],
            modes.Select(mode => mode.Kind)
        );
    }

    [Fact]
    public void The_errors_cover_extended_precision()
    {
        var options = new SolveOptions
        {
            N = 3,
            Rank = 3,
            Eigenvalues = 3,
        };
        var exact = Solve("on-de2", options with { Precision = Precision.Extended, Tolerance = 1e-18 }).Sector!;
        Assert.InRange(exact.Y.Error, 0, 1e-18);
        foreach (
            var numerics in new[]
            {
                null,
                new Numerics { Intervals = 30 },
            }
        )
        {
            Assert.All(
                Solve("on-de2", options with { Numerics = numerics }).Sector!.Eigenvalues.Zip(exact.Eigenvalues),
                pair => Assert.InRange(Math.Abs(pair.First.Re.Value - pair.Second.Re.Value), 0, pair.First.Re.Error)
            );
        }
    }

    [Fact]
    public void A_file_of_a_user_has_ranks_with_or_without_the_attribute()
    {
        const string Ansatz = """
            [Ansatz(Symmetry.ON), Potential("U"), Define("K", "(d_m phi_a)^2"), Function("Z", Normalized = true), Function("L")]
            [Term("Z/2 * K"), Term("L/4 * (d_m rho)^2")]
            public partial class Mine;
            """;
        Write("Plain.cs", Ansatz);
        Write("Marked.cs", "[Ranks]" + Ansatz);
        Assert.All(["~Plain.cs", "~Marked.cs"], file =>
            Assert.Equal(
                0.880762199,
                Run($"solve {file} -N 2 --rank 3 --json")
                    .Json.GetProperty("sector")
                    .GetProperty("eigenvalues")[0]
                    .GetProperty("re")
                    .GetDouble(),
                1e-7
            )
        );
        Assert.Equal(3, Directory.GetFiles(Path.Combine(Cache, "frggen")).Length);
        Assert.Null(DerivedOnce.Named("on-de2").Definition.Sector);
    }

    [Fact]
    public void Files_and_every_command_carry_the_sector()
    {
        var solved = Run("solve on-lpa -N 2 --rank 2 --save ~point.json --plot ~point.svg").Succeeded();
        Assert.Contains("1.21806171", solved.Out, StringComparison.Ordinal);
        Assert.Contains("Rank 2", File.ReadAllText(At("point.svg")), StringComparison.Ordinal);
        var saved = FixedPointFile.Load(At("point.json"));
        Assert.Equal((2, 5), (saved.Options.Rank, saved.Sector!.Eigenfunctions.Count));
        Assert.Equal(1.781938292, saved.Sector.Y.Value, 1e-8);

        const string Scan = "scan on-lpa --vary N=2:2.4:5 --out ~scan.csv --json";
        var marginal = Run(Scan + " --rank 4").Json.GetProperty("marginal")[0];
        var there = Solve("on-lpa", new() { N = marginal.GetProperty("value").GetDouble(), Rank = 4 });
        Assert.InRange(Math.Abs(there.Sector!.Y.Value), 0, marginal.GetProperty("error").GetDouble());
        Assert.Equal(
            -0.033733123,
            Run(Scan + " --rank 4").Json.GetProperty("rows")[0].GetProperty("y").GetDouble(),
            1e-8
        );
        Run(Scan + " --rank 2").Fails(2, "has rank = 4");
        Run(Scan).Fails(2, "it has a rank");

        Assert.InRange(Run("pms on-lpa -N 2 --regulator exponential --rank 2 --json")["y.value"], 1.78, 1.79);
        Assert.Equal(
            JsonValueKind.Object,
            Run("estimate on-lpa on-de2 -N 2 --regulators exponential --rank 2 --json").Json.GetProperty("y").ValueKind
        );
    }

    [Theory]
    [InlineData("ising-de2 --rank 2", "only rank is 1")]
    [InlineData("on-de2 --rank 0", "rank must lie between 1 and")]
    [InlineData("wilson-polchinski --rank 1", "Z2 or O(N)")]
    public void A_rank_that_does_not_exist_is_refused(string arguments, string message) =>
        Run("solve " + arguments).Fails(2, message);

    [Fact]
    public void The_library_says_how_to_get_a_sector() =>
        Assert.Contains(
            "[Ranks]",
            Assert
                .Throws<ArgumentException>(() => Solver.Solve(DerivedOnce.Named("on-de2"), new() { Rank = 2 }))
                .Message,
            StringComparison.Ordinal
        );

    private static Solution Solve(string model, SolveOptions options) =>
        Solver.Solve(DerivedOnce.WithRanks(model), options);
}
