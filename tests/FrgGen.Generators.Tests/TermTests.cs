using CsCheck;
using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;
using FrgGen.Generators.Pipeline;
using FrgGen.Generators.Terms;
using FrgGen.Testing;

namespace FrgGen.Generators.Tests;

public class TermTests
{
    private static readonly string[] Pieces =
    [
        "Z",
        "W",
        "U",
        "phi",
        "phi_a",
        "φ_b",
        "rho",
        "d_m",
        "d_n",
        "∂_μ",
        "(",
        ")",
        "^",
        "2",
        "12",
        "²",
        "⁻",
        "*",
        "/",
        "+",
        "-",
        "0",
        ".",
        " ",
        "_",
        "d_",
        "\uD800",
        "1/2",
        "(d_m phi)^2",
        "(d_n rho)^2",
    ];

    private static readonly string[] Sound =
    [
        "Z/2 * (d_m phi)^2",
        "W/2 * phi * (d_m d_m phi) * (d_n phi)^2",
        "W * (d_m d_n rho)^2",
        "(Z - W)/(4 rho) * (d_m rho)^2",
        "Z/2 * (d_m phi_a)^2",
    ];

    [Theory]
    [InlineData("Z/2 * (d_m phi_a)^2", "Z⁄2\u00A0·\t(∂_μφ_a)²")]
    [InlineData("Z/2 * (d_m phi_a)^2", "0.5 Z d_k phi_i d_k phi_i")]
    [InlineData("-Z * (d_m rho)^2 / rho", "−Z ρ⁻¹ (∂_ν ϱ)^2")]
    [InlineData("(d_m rho)^2", "phi_a phi_b d_m phi_b d_m phi_a")]
    [InlineData("d_m d_m rho", "(d_m phi_a)^2 + phi_a d_m d_m phi_a")]
    [InlineData("((d_m phi_a)^2)^2", "(d_m phi_a)^2 * (d_m phi_a)^2")]
    [InlineData("(d_m rho)^4", "((d_m rho)^2)^2")]
    [InlineData("2 rho (d_m phi_a)^2", "(phi_b)^2 (d_m phi_a)^2")]
    [InlineData("d_m (rho^2) d_m rho", "2 rho (d_m rho)^2")]
    public void Two_spellings_of_one_operator(string first, string second) =>
        Assert.Equal((Rational)1, Parse(first).RatioTo(Parse(second)));

    [Theory]
    [InlineData("((d_m phi_a)^2)^2", "(d_m phi_a * d_n phi_a)^2")]
    [InlineData("(d_m d_n phi_a)^2", "(d_m d_m phi_a)^2")]
    public void Different_contractions_are_different_operators(string first, string second) =>
        Assert.Null(Parse(first).RatioTo(Parse(second)));

    [Fact]
    public void The_order_of_factors_does_not_matter()
    {
        string[] factors = ["3/4", "Z", "rho", "d_m rho", "d_n phi_a", "d_m d_n phi_b", "phi_a", "phi_b"];
        Gen.Shuffle(factors)
            .Check(100, shuffled =>
                Assert.Equal((Rational)1, Parse(string.Join(" * ", shuffled)).RatioTo(Parse(string.Join(" ", factors))))
            );
    }

    [Fact]
    public void Garbage_gets_diagnostics() =>
        Gen.Select(Gen.OneOf(Gen.String[0, 40], Gen.OneOfConst(Pieces).Array[0, 14].Select(string.Concat)), Gen.Bool)
            .Check(5000, sample => Survives(sample.Item1, sample.Item2));

    [Fact]
    public void Near_misses_get_diagnostics() =>
        Gen.Select(Gen.OneOfConst(Sound), Gen.Int[0, 50], Gen.Int[0, 4], Gen.OneOfConst(Pieces), Gen.Bool)
            .Check(3000, sample =>
            {
                var (term, at, removed, piece, hasComponents) = sample;
                at %= term.Length;
                Survives(term[..at] + piece + term[Math.Min(term.Length, at + removed)..], hasComponents);
            });

    private static Operator Parse(string term) =>
        Operator.From(TermParser.Parse(term, new Vocabulary(FieldContent.ON, ["Z"], "U")), FieldContent.ON);

    /// <summary>
    /// Either the model is sound and generates code, or each fault is one of the user's and lies inside the term.
    /// </summary>
    private static void Survives(string term, bool hasComponents)
    {
        FunctionDeclaration[] functions =
        [
            new("Z", true, false),
            .. term.Contains('W') ? [new FunctionDeclaration("W", false, false)] : Array.Empty<FunctionDeclaration>(),
        ];
        string[] terms = term.Contains('Z') ? [term] : [term, hasComponents ? "Z/2 (d_m phi_a)^2" : "Z/2 (d_m phi)^2"];
        var shape = new ClassShape("", new(["partial class M"]), "M", "M");
        var model = ModelCompiler.Check(
            new AnsatzDeclaration(
                "M",
                shape,
                new(functions),
                hasComponents ? FieldContent.ON : FieldContent.Z2,
                true,
                "U",
                new(terms)
            ),
            default
        );
        List<Fault> faults = [.. model.Faults];
        Assert.True(
            !model.IsSound || ModelCompiler.Generate(model, faults, default).Length == 3,
            $"{term}: {faults.LastOrDefault()}"
        );
        Assert.All(faults, fault =>
            Assert.True(fault.Rule != Rule.InternalError && !(fault.Site.Range?.End > term.Length), $"{term}: {fault}")
        );
    }
}
