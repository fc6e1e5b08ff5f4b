namespace FrgGen.Cli.Tests;

public class FormulaTests : Workspace
{
    private static readonly string[] Exponents = ["nu", "eta", "omega"];

    public static TheoryData<string, string, string> BuiltIn
    {
        get
        {
            TheoryData<string, string, string> cases = new()
            {
                { "ising-de2", "exponential", "exp(-y)" },
                { "ising-de2", "wetterich", "y/(exp(y) - 1)" },
                { "ising-de2", "wetterich", "y·(1/tanh(y/2) − 1)/2" },
                { "on-lpa", "litim", "(1 - y) * step(1 - y)" },
                { "on-lpa-prime", "litim", "(1 - y) * step(1 - y)" },
                { "on-lpa-prime", "litim", "(2.5 - y) * step(2.5 - y)" },
                { "ising-de2", "theta2", "(1 − y)² * step(1 − y)" },
            };
            Enumerable
                .Range(3, 7)
                .ToList()
                .ForEach(n => cases.Add("ising-de2", $"theta{n}", $"(1 - y)^{n} * step(1 - y)"));
            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(BuiltIn))]
    public void A_typed_regulator_gives_the_built_in_exponents(string model, string name, string formula) =>
        AssertSame($"{model} --regulator {name}", $"{model} --regulator \"{formula}\"");

    [Fact]
    public void Rescaling_k_changes_no_exponent() =>
        AssertSame("on-de2 -N 2 --regulator exponential", "on-de2 -N 2 --regulator exp(-y/2) --alpha 2");

    /// <summary>The built-in shape has a series of its own, in which nothing cancels.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(1e-9)]
    [InlineData(0.3)]
    [InlineData(1.5)]
    public void A_removable_singularity_keeps_extended_precision(double y)
    {
        var (typed, builtIn) = (new DoubleDouble[9], new DoubleDouble[9]);
        Regulator.Parse("y/(exp(y) - 1)").Expand<DoubleDouble>(y, typed);
        Regulator.Wetterich.Expand<DoubleDouble>(y, builtIn);
        Assert.All(typed.Zip(builtIn), pair => Assert.InRange((double)(pair.First - pair.Second), -1e-28, 1e-28));
    }

    [Theory]
    [InlineData("-2^2 + 2^3^2", 508)]
    [InlineData("8/4/2 - 1 - 1", -1)]
    [InlineData("2**-1 + ρ⁻¹ + sqrt(rho²) + log(exp(1e-1))", 3.1)]
    public void Operators_bind_as_on_paper(string text, double atTwo) =>
        Assert.Equal(atTwo, (double)Problem.FormulaParser.Parse(text, "It", "rho").At(2), 1e-14);

    [Theory]
    [InlineData("exp(-y", "a ')' is missing.\n  exp(-y\n        ^")]
    [InlineData("exp(-2y)", "Write products with *.\n  exp(-2y)\n        ^")]
    [InlineData("sin(y)", "'sin' is unknown")]
    [InlineData("litm", "theta2 to theta9")]
    [InlineData("y*exp(-y)", "does not regulate")]
    [InlineData("(1 - y)*exp(-y)", "does not regulate")]
    [InlineData("1/(1 + y)", "does not decay")]
    [InlineData("exp(y)", "does not decay")]
    [InlineData("1/y", "infinite at y = 0")]
    [InlineData("step(1 - y)", "too rough")]
    [InlineData("(1 - y)*step(1 - y)", "too rough")]
    [InlineData("exp(-sqrt(y))", "too rough")]
    [InlineData("exp(-y) + exp(-((y - 5)/0.02)^2)", "narrow peak near y = 5")]
    [InlineData("exp(-y)*(1 + 1/(1 + ((y - 2)/0.001)^2))", "narrow peak near y = 2")]
    [InlineData("exp(-y)*(1 + step(y - 2))", "too rough")]
    [InlineData("exp(-y)/(y - 1)^2", "singular at y = 1")]
    public void A_bad_regulator_says_what_is_wrong(string formula, string message) =>
        Run($"solve ising-de2 --regulator \"{formula}\"").Fails(2, message);

    [Fact]
    public void Length_and_nesting_are_limited()
    {
        Run($"solve on-lpa --regulator {new string('(', 400)}y{new string(')', 400)}").Fails(2, "more than 32 deep");
        Run($"solve on-lpa --regulator y{string.Concat(Enumerable.Repeat("+y", 500))}").Fails(2, "1000 characters");
    }

    [Fact]
    public void Files_keep_a_formula()
    {
        Run("solve on-lpa --regulator exp(-y^2) --save ~point.json").Succeeded();
        Assert.Equal("exp(-y^2)", FixedPointFile.Load(At("point.json")).Options.Regulator!.Name);
        Run("scan on-lpa --regulator exp(-y^2) --vary N=1:2:2 --out ~scan.csv").Succeeded();
        Run("scan on-lpa --regulator exp(-y^2) --vary N=1:2:2 --out ~scan.csv").Succeeded();
        Assert.Equal(
            2,
            File.ReadLines(At("scan.csv")).Count(line => line.Contains("exp(-y^2)", StringComparison.Ordinal))
        );
    }

    private void AssertSame(string first, string second)
    {
        var (a, b) = (Run($"solve {first} --tolerance 4e-10 --json"), Run($"solve {second} --tolerance 4e-10 --json"));
        Assert.All(Exponents, exponent => Assert.Equal(a[exponent], b[exponent], 1e-9));
    }
}
