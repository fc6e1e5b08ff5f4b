namespace FrgGen.Tests.Analyses;

/// <summary>The findings of arXiv:2404.18707, for N = 2 as there.</summary>
public class StudyTests
{
    /// <summary>
    /// These findings reach down to rounding, which differs with the vector width. Every width runs on any machine.
    /// </summary>
    public static TheoryData<string, int> Models { get; } =
        new()
        {
            { "on-lpa", 128 },
            { "on-lpa", 256 },
            { "on-lpa", 512 },
            { "on-de2", 128 },
            { "on-de2", 256 },
            { "on-de2", 512 },
        };

    public static TheoryData<string, int> Widths(string model) =>
        new()
        {
            { model, 128 },
            { model, 256 },
            { model, 512 },
        };

    [Theory]
    [MemberData(nameof(Models))]
    public void The_compactification_error_falls_to_a_plateau(string model, int bits)
    {
        var numbers = Numbers(Run(StudyKind.Compactification, model, bits), "compactification");
        Assert.InRange(numbers["short"], 1e-6, 1e-3);
        Assert.InRange(numbers["plateau"], 0, 1e-10);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Stencils_converge_at_their_rates_unless_the_grid_is_short(string model, int bits)
    {
        var study = Run(StudyKind.Discretization, model, bits);
        var (converging, stuck) = (Numbers(study, "discretization-3.5-e2"), Numbers(study, "discretization-2-e2"));
        Assert.Equal(2, converging["slope3"], 0.1);
        Assert.Equal(4, converging["slope5"], 0.3);
        Assert.InRange(converging["slope7"], 5.5, 7.5);
        Assert.Equal(0, stuck["slope5"], 0.3);
        Assert.InRange(stuck["error5"] / converging["error5"], 100, 1e6);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Higher_eigenvalues_are_less_accurate_and_complex_only_beyond_the_LPA(string model, int bits)
    {
        var numbers = Numbers(Run(StudyKind.Eigenvalues, model, bits), "eigenvalues");
        Assert.InRange(numbers["growth"], 1.3, 10);
        Assert.Equal(model == "on-lpa", numbers["pairs"] == 0);
    }

    [Theory]
    [MemberData(nameof(Models))]
    [MemberData(nameof(Widths), "uniform-z-and-y")]
    public void Errors_are_proportional_to_that_of_the_integrals(string model, int bits)
    {
        var numbers = Numbers(Run(StudyKind.Integration, model, bits), "integration");
        Assert.Equal(1, numbers["slope_e1"], 0.2);
        Assert.Equal(1, numbers["slope_e2"], 0.2);
        Assert.InRange(numbers["ratio"], 0.1, 10);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Differences_converge_at_their_rates_down_to_the_rounding_line(string model, int bits)
    {
        var numbers = Numbers(Run(StudyKind.Jacobian, model, bits), "jacobian-e2");
        Assert.Equal(2, numbers["slope3"], 0.1);
        Assert.Equal(4, numbers["slope5"], 0.1);
        Assert.Equal(6, numbers["slope7"], 0.2);
        Assert.Equal(-1, numbers["rounding"], 0.35);
    }

    private static StudyResult Run(StudyKind kind, string model, int bits) =>
        Solver.RunStudy(kind, Model.Named(model), new() { N = 2, VectorBits = bits });

    private static IReadOnlyDictionary<string, double> Numbers(StudyResult study, string figure) =>
        study.Figures.Single(entry => entry.Name == figure).Finding.Numbers;
}
