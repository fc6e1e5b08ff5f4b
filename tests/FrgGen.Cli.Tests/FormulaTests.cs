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
                { "ising-de2", "exponential", "Exp[-y]" },
                { "ising-de2", "exponential", "e^-y" },
                { "ising-de2", "wetterich", "y/expm1(y)" },
                { "ising-de2", "wetterich", "y e^(-y/2)/(2sinh(y/2))" },
                { "ising-de2", "theta2", "(1-y)^2θ(1-y)" },
                { "on-lpa", "litim", "(1 - y) UnitStep[1 - y]" },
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
    [InlineData("2rho + 2(1 - rho) + (1 + ρ)(1 - ρ) + 3 rho^2 rho", 23)]
    [InlineData("2e-3 + 2E+1 + 1.5*^-3", 20.0035)]
    [InlineData("2e - 3", (2 * Math.E) - 3)]
    [InlineData("2e^-rho E^2 + 2exp(0) + 10^-1 rho", 4.2)]
    [InlineData("(1/2)rho + 1/(2rho) + 1/2*rho rho", 3.25)]
    [InlineData("ln(e) + Log[E^\\[Rho]] + Sqrt[4] + theta(1 - rho) + HeavisideTheta[rho]", 6)]
    [InlineData("pi + Pi + 2πρ", 6 * Math.PI)]
    [InlineData("cosh(ln(rho)) + 10 Sinh[Log[rho]]", 8.75)]
    [InlineData("1e40 expm1(1e-40 rho) + 1e40 sinh(-1e-40)", 1)]
    public void Operators_bind_as_on_paper(string text, double atTwo) =>
        Assert.Equal(atTwo, (double)Problem.FormulaParser.Parse(text, "It", "rho").At(2), 1e-14);

    [Theory]
    [InlineData("exp(-y", "a ')' is missing.\n  exp(-y\n        ^")]
    [InlineData("exp(-y 2)", "Write * before a number.\n  exp(-y 2)\n         ^")]
    [InlineData("exp(-1/2y)", "ambiguous. Write 1/(2y) or (1/2)y for 1/2y.\n  exp(-1/2y)\n          ^")]
    [InlineData("1/2 (1 - y)", "ambiguous")]
    [InlineData("e^-2y", "ambiguous")]
    [InlineData("2e-y", "ambiguous")]
    [InlineData("Exp[-y)", "a ']' is missing")]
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

    [Theory]
    [InlineData("exp(-y^2)")]
    [InlineData("2(1-y)θ[1-y]")]
    public void Files_keep_a_formula(string formula)
    {
        Run($"solve on-lpa --regulator {formula} --save ~point.json").Succeeded();
        Assert.Equal(formula, FixedPointFile.Load(At("point.json")).Options.Regulator!.Name);
        Run($"scan on-lpa --regulator {formula} --vary N=1:2:2 --out ~scan.csv").Succeeded();
        Run($"scan on-lpa --regulator {formula} --vary N=1:2:2 --out ~scan.csv").Succeeded();
        Assert.Equal(2, File.ReadLines(At("scan.csv")).Count(line => line.Contains(formula, StringComparison.Ordinal)));
    }

    private void AssertSame(string first, string second)
    {
        var (a, b) = (Run($"solve {first} --tolerance 4e-10 --json"), Run($"solve {second} --tolerance 4e-10 --json"));
        Assert.All(Exponents, exponent => Assert.Equal(a[exponent], b[exponent], 1e-9));
    }
}
