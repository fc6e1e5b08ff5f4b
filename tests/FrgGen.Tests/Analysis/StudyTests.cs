using FrgGen.Analysis.Studies;

namespace FrgGen.Tests.Analysis;

/// <summary>The findings of arXiv:2404.18707, for N = 2 as there.</summary>
public class StudyTests
{
    public static TheoryData<string> Models { get; } = ["on-lpa", "on-de2"];

    [Theory]
    [MemberData(nameof(Models))]
    public void The_compactification_error_falls_to_a_plateau(string model)
    {
        var numbers = Numbers(Run(StudyKind.Compactification, model), "compactification");
        Assert.InRange(numbers["short"], 1e-6, 1e-3);
        Assert.InRange(numbers["plateau"], 0, 1e-10);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Stencils_converge_at_their_rates_unless_the_grid_is_short(string model)
    {
        var study = Run(StudyKind.Discretization, model);
        var (converging, stuck) = (Numbers(study, "discretization-3.5-e2"), Numbers(study, "discretization-2-e2"));
        Assert.Equal(2, converging["slope3"], 0.1);
        Assert.Equal(4, converging["slope5"], 0.3);
        Assert.InRange(converging["slope7"], 5.5, 7.5);
        Assert.Equal(0, stuck["slope5"], 0.3);
        Assert.InRange(stuck["error5"] / converging["error5"], 100, 1e6);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Higher_eigenvalues_are_less_accurate_and_complex_only_beyond_the_LPA(string model)
    {
        var numbers = Numbers(Run(StudyKind.Eigenvalues, model), "eigenvalues");
        Assert.InRange(numbers["growth"], 1.3, 10);
        Assert.Equal(model == "on-lpa", numbers["pairs"] == 0);
    }

    [Theory]
    [InlineData("on-lpa")]
    [InlineData("on-de2")]
    [InlineData("uniform-z-and-y")]
    public void Errors_are_proportional_to_that_of_the_integrals(string model)
    {
        var numbers = Numbers(Run(StudyKind.Integration, model), "integration");
        Assert.Equal(1, numbers["slope_e1"], 0.2);
        Assert.Equal(1, numbers["slope_e2"], 0.2);
        Assert.InRange(numbers["ratio"], 0.1, 10);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Differences_converge_at_their_rates_down_to_the_rounding_line(string model)
    {
        var numbers = Numbers(Run(StudyKind.Jacobian, model), "jacobian-e2");
        Assert.Equal(2, numbers["slope3"], 0.1);
        Assert.Equal(4, numbers["slope5"], 0.1);
        Assert.Equal(6, numbers["slope7"], 0.2);
        Assert.Equal(-1, numbers["rounding"], 0.35);
    }

    private static Study Run(StudyKind kind, string model) => Study.Run(kind, Model.Named(model), new() { N = 2 }, null, default);

    private static IReadOnlyDictionary<string, double> Numbers(Study study, string figure) => study.Figures.Single(entry => entry.Name == figure).Finding.Numbers;
}
