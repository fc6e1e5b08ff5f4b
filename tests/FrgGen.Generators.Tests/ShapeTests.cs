using System.Globalization;

namespace FrgGen.Generators.Tests;

/// <summary>Any C# shape compiles without a warning.</summary>
public class ShapeTests
{
    private const string Lpa = "[Ansatz(Symmetry.Z2)] [Potential(\"U\")] [Term(\"1/2 * (d_m phi)^2\")]";

    [Theory]
    [InlineData(1, $"{Lpa} partial class Global;")]
    [InlineData(
        1,
        $"namespace A.B {{ public static partial class Outer {{ internal partial record struct Middle {{ "
            + $"{Lpa} private sealed partial class Inner; }} }} }}"
    )]
    [InlineData(2, $"namespace A {{ {Lpa} partial class Same; }} namespace B {{ {Lpa} partial class Same; }}")]
    [InlineData(2, $"{Lpa} partial class Cases; {Lpa} partial class CASES;")]
    [InlineData(1, $"namespace @namespace.@event; {Lpa} partial class @Class;")]
    [InlineData(3, $"{Lpa} partial class T; {Lpa} partial class State; {Lpa} partial class Φ4;")]
    [InlineData(1, $"{Lpa} partial record Positional(int Definition);")]
    [InlineData(1, $"namespace Own {{ class System; class FrgGen; class Span; {Lpa} partial class Shadowed; }}")]
    [InlineData(
        1,
        $"class Sys; class Jit; namespace Kernels {{ class Frg; }} {Lpa} partial class Aliased {{ int Frg => 0; }}"
    )]
    [InlineData(
        1,
        $"namespace Own {{ class Sys; class Kernels; class Span<T>; {Lpa} partial class Frg {{ class Jit; }} }}"
    )]
    [InlineData(
        1,
        "[Term(\"1/2 * (d_m phi)^2\")] partial class Spread; [Ansatz(Symmetry.Z2)] partial class Spread; "
            + "[Potential(\"U\")] partial class Spread;"
    )]
    [InlineData(
        1,
        "[Ansatz(Symmetry.Z2, Name = \"a\\\"b\\\\ {c} */ \\u2028\")] [Potential(\"U\")] [Term(Text)] "
            + "partial class Odd { const string Text = \"1/2 \" + \"(d_m phi)^2\"; }"
    )]
    public void A_class(int models, string source)
    {
        var run = Compiler.Run(source);
        Assert.Empty(run.Complaints);
        Assert.Equal(4 * models, run.Files.Length);
    }

    [Theory]
    [InlineData("class", "int")]
    [InlineData("s", "T")]
    [InlineData("eta", "d")]
    [InlineData("V", "dV")]
    [InlineData("Gs0", "t40")]
    [InlineData("radialPropagator", "Gs0Sq")]
    [InlineData("loop_Gs0Sq", "dt_V")]
    [InlineData("twoMinusEta", "Coefficients")]
    [InlineData("Kernels", "Hot")]
    [InlineData("State", "Equals")]
    [InlineData("y", "N")]
    [InlineData("Zσ", "Z₁")]
    [InlineData("__arglist", "_")]
    public void Names_of_functions(string first, string second) =>
        Assert.Empty(
            Compiler
                .Run(
                    $"[Ansatz(Symmetry.ON), Ranks, Dynamics] [Potential(\"U\")] [Function(\"{first}\", Normalized = true)] "
                        + $"[Function(\"{second}\")]"
                        + $"[Term(\"{first}/2 * (d_m phi_a)^2\")] [Term(\"{second}/4 * (d_m rho)^2\")] "
                        + $"partial class Model;"
                )
                .Complaints
        );

    [Fact]
    public void A_tower_of_powers()
    {
        var tower = Enumerable.Range(0, 6).Aggregate("V", (power, _) => $"Math.Pow({power}, 64)");
        var source =
            $"[Flow, Function(\"V\")] partial class M {{ [Rate(\"V\")] static double R(double V) => {tower}; }}";
        Assert.Empty(Compiler.Run(source).Complaints);
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("sv-SE")]
    [InlineData("ar-SA")]
    public void The_compilers_culture_changes_nothing(string culture)
    {
        string[] sources =
        [
            Compiler.Resource("ONSecondOrder"),
            Compiler.Resource("IsingFourthOrderStrict"),
            "[Flow(Extent = 2.5)] [Function(\"V\")] [Parameter(\"I\", -1.5)] partial class Written { "
                + "[Rate(\"V\")] static double Rate(double V, double I) => Math.Sin(-0.1 * V) * Math.Pow(I, -2); }",
        ];
        IEnumerable<string> Generate() => [.. Compiler.Run(sources).Files.Select(file => file.SourceText.ToString())];
        var (invariant, before) = (Generate(), CultureInfo.CurrentCulture);
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        try
        {
            Assert.Equal(12, invariant.Count());
            Assert.Equal(invariant, Generate());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
