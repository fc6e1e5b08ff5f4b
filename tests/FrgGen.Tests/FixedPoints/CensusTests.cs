using FrgGen.DeclaredModels;

namespace FrgGen.Tests.FixedPoints;

/// <summary>The list of fixed points, and the verdicts that are drawn from it.</summary>
public class CensusTests
{
    /// <summary>The points that are born at d = 4 vanish at d = 3.5, and another pair appears near d = 3.</summary>
    [Theory]
    [InlineData(2.8)]
    [InlineData(2.5)]
    public void A_pair_that_appears_at_a_fold_is_found_in_either_basis_of_the_fields(double d)
    {
        var options = new SolveOptions { N = 2, Dimension = d };
        var (one, other) = (
            Solver.FindFixedPoints(new Collinear(), options).Points,
            Solver.FindFixedPoints(new TwoEqualVectors(), options).Points
        );
        Assert.Equal([true, false, false], one.Select(point => point.IsStable));
        Assert.Equal(one.Count, other.Count);
        Assert.All(one.Zip(other), pair =>
            Assert.Equal(pair.First.Solution.Nu.Value, pair.Second.Solution.Nu.Value, 2e-8)
        );
    }

    /// <summary>The decoupled point exists in every dimension, but this truncation loses it between d = 3.405 and 3.499.</summary>
    [Fact]
    public void A_gap_between_two_folds_is_no_evidence_of_a_first_order_transition()
    {
        FixedPointList In(double d) => Solver.FindFixedPoints(new TwoComplexFields(), new() { Dimension = d });
        Assert.Contains(In(3.4).Points, point => point.IsStable);
        Assert.False(In(3.45).IsComplete);
    }

    /// <summary>Two O(3) models can always decouple, and one of the points that cross there is stable.</summary>
    [Fact]
    public void A_stable_point_that_vanishes_at_a_fold_in_d_is_no_evidence_either()
    {
        var list = Solver.FindFixedPoints(new TwoEqualVectors(), new() { N = 3, Dimension = 3.8 });
        Assert.DoesNotContain(list.Points, point => point.IsStable);
        Assert.Contains(list.Warnings, warning => warning.Contains("nothing follows", StringComparison.Ordinal));
        Assert.DoesNotContain(list.Warnings, warning => warning.Contains("first-order", StringComparison.Ordinal));
        Assert.Contains("\"caveats\"", list.ToJson(), StringComparison.Ordinal);
    }

    [Fact]
    public void Operators_that_vanish_at_this_N_and_unequal_kinetic_terms_get_a_warning()
    {
        static string Warnings(IFlowModel model, SolveOptions options) =>
            string.Concat(Solver.Solve(model, options).Warnings);
        Assert.Contains("vanish", Warnings(new Collinear(), new() { N = 1 }), StringComparison.Ordinal);
        Assert.Empty(Warnings(new Collinear(), new() { N = 2, Dimension = 3.9 }));
        Assert.Contains(
            "Rescale",
            Warnings(new UnequalKineticTerms(), new() { Dimension = 3.95 }),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void An_estimate_says_what_its_bars_leave_out()
    {
        var warnings = Solver
            .EstimateTruncation([new Cubic(), new CubicWithEta()], null, new() { Regulators = [Regulator.Exponential] })
            .Warnings;
        Assert.Contains(warnings, warning => warning.Contains("no whole order", StringComparison.Ordinal));
        Assert.Contains(warnings, warning => warning.Contains("in derivatives only", StringComparison.Ordinal));
    }

    [Fact]
    public void A_double_zero_of_the_one_loop_flow_gives_two_points()
    {
        var list = Solver.FindFixedPoints(new Hypercubic());
        Assert.True(list.IsComplete);
        Assert.Equal([(1, false), (2, false), (2, true)], Kinds(list));
        Assert.Equal(0.74438425, list.Points[0].Solution.Nu.Value, 1e-8);
        Assert.Equal(0.14794677, list.Points[0].Solution.Omega.Value, 1e-8);

        // That ω is within the LPA's error of zero.
        Assert.Equal(["stability-undecided"], list.Remarks.Select(remark => remark.Code).Distinct());
    }

    [Fact]
    public void An_incomplete_list_says_what_was_lost_and_suggests_no_order_of_the_transition()
    {
        var list = Solver.FindFixedPoints(new Axis());
        Assert.False(list.IsComplete);
        Assert.Equal([(2, true)], Kinds(list));
        Assert.Equal(2, list.Absent.Count);
        Assert.All(list.Absent, lost => Assert.Equal((Absence.Lost, "d"), (lost.Fate, lost.Parameter)));
        Assert.All(list.Absent, lost => Assert.InRange(lost.At!.Value.Value, 3.3, 3.6));

        string[] messages = [list.Warnings[^1], Assert.Throws<SolveException>(() => Solver.Solve(new Axis())).Message];
        Assert.All(messages, message => Assert.Contains("Another background", message, StringComparison.Ordinal));
        Assert.All(messages, message => Assert.DoesNotContain("first-order", message, StringComparison.Ordinal));
    }

    [Fact]
    public void With_two_masses_a_stable_point_has_two_relevant_directions()
    {
        var options = new SolveOptions { N = 2, Dimension = 3.9 };
        foreach (var model in new IFlowModel[] { new Bicritical(), new AboutTheScalar() })
        {
            var list = Solver.FindFixedPoints(model, options);
            Assert.Equal((2, true), (list.Masses, list.IsComplete));
            Assert.Equal([(2, true), (3, false), (3, false), (4, false)], Kinds(list));
            Assert.True(Assert.Single(list.Points, point => point.IsStable).IsIsotropic);
            Assert.Single(list.Absent, point => point.Fate == Absence.FreeField);
            Assert.Equal(list.Points[0].Solution.Nu.Value, Solver.Solve(model, options).Nu.Value, 1e-8);
        }
    }

    [Fact]
    public void With_two_masses_nu_is_the_isotropic_models_or_else_that_of_the_leading_eigenvalue()
    {
        var points = Solver.FindFixedPoints(new Bicritical(), new() { N = 2 }).Points;
        var isotropic = Assert.Single(points, point => point.IsIsotropic).Solution;
        Assert.Equal(0.76112314, isotropic.Nu.Value, 1e-8);
        Assert.Equal([1, 3], isotropic.Crossovers.Select(crossover => crossover.Eigenvalue));

        var stable = points[0].Solution;
        Assert.Equal(1 / stable.Eigenvalues[0].Re.Value, stable.Nu.Value, 1e-12);
        Assert.Equal(1 / stable.Eigenvalues[1].Re.Value, Assert.Single(stable.Crossovers).Nu.Value, 1e-12);
    }

    [Fact]
    public void A_point_that_is_hard_to_solve_hides_no_other_and_keeps_its_number()
    {
        var options = new SolveOptions { N = 4 };
        var points = Solver.FindFixedPoints(new Bicritical(), options).Points;
        var (index, isotropic) = Assert.Single(points.Index(), entry => entry.Item.IsIsotropic);
        Assert.Equal(Model.Solve("on-lpa", new() { N = 5 }).Nu.Value, isotropic.Solution.Nu.Value, 1e-8);
        Assert.Equal(
            isotropic.Solution.Nu.Value,
            Solver.Solve(new Bicritical(), options with { Point = index + 1 }).Nu.Value,
            1e-8
        );
    }

    [Fact]
    public void The_stationary_points_of_a_numbered_point_are_those_of_the_listed_one()
    {
        var listed = Solver.FindFixedPoints(new Cubic()).Points;
        foreach (var (index, point) in listed.Index())
        {
            // Litim's regulator is optimal at α = 1.
            var result = Solver.FindStationaryPoints(new Cubic(), new() { Point = index + 1 });
            Assert.Equal(point.IsIsotropic, result.IsIsotropic);
            Assert.Equal(point.Solution.Nu.Value, result.Nu.Principal!.Value, 1e-4);
        }
    }

    private static IEnumerable<(int Relevant, bool IsIsotropic)> Kinds(FixedPointList list) =>
        list.Points.Select(point => (point.Relevant, point.IsIsotropic));
}
