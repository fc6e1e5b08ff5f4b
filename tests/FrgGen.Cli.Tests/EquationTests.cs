namespace FrgGen.Cli.Tests;

public class EquationTests : Workspace
{
    /// <summary>Equation 6 of arXiv:2404.18707: −½ ∫ Ṙ [(3V′ + 2ρV″ + y Zσ′) Gσ² + (N − 1)(V′ + y Zπ′) Gπ²].</summary>
    [Fact]
    public void The_potentials_beta_function_is_the_papers() =>
        Assert.Contains(
            """
            beta_V = loop[Rdot (
                + V' (-3/2 Gs0^2 - 1/2 (N - 1) Gp0^2)
                + rho V'' (-Gs0^2)
                + Zs' (-1/2 y Gs0^2)
                + Zp' (-1/2 (N - 1) y Gp0^2)
            )]
            dt V = (2 - eta) V - (d - 2 + eta) rho V' - beta_V
            """,
            Run("equations on-de2").Succeeded().Out,
            StringComparison.Ordinal
        );

    [Fact]
    public void The_Wolfram_form_defines_what_it_uses()
    {
        var text = Run("equations on-de2 --format wolfram").Succeeded().Out;
        Assert.Contains("Gs[0] = 1/(V[rho] + 2*rho*V'[rho] + y*Zs[rho] + r[y]);", text, StringComparison.Ordinal);
        Assert.Contains("+ Zp'[rho]*(-1/2*(n - 1)*y*Gp[0]^2)", text, StringComparison.Ordinal);
        Assert.Equal((text.Count('('), text.Count('[')), (text.Count(')'), text.Count(']')));
    }

    [Theory]
    [InlineData("wolfram", "(* userlambda is the model's 'lambda'. *)")]
    [InlineData("wolfram", "(* user$0416 is the model's 'Ж'. *)")]
    [InlineData("sympy", "# u0416 is the model's 'Ж'.")]
    public void A_renamed_function_is_in_the_legend(string format, string entry)
    {
        Write(
            "Names.cs",
            """
            [Ansatz(Symmetry.ON), Potential("U"), Function("lambda", Normalized = true), Function("Ж")]
            [Term("lambda/2 (d_m phi_a)^2 + Ж (d_m rho)^2")] partial class Names;
            """
        );
        var text = Run($"equations ~Names.cs --format {format}").Succeeded().Out;
        Assert.Contains(entry, text, StringComparison.Ordinal);
        Assert.DoesNotContain("the model's 'V'", text, StringComparison.Ordinal);
    }

    [Fact]
    public void A_hand_written_flow_prints_as_it_was_read() =>
        Assert.Contains(
            "dt V = 2 V - (d - 2) rho V' + (N + 2) V' + 2 rho V'' - 2 V V - 4 rho V V'",
            Run("equations wilson-polchinski").Succeeded().Out,
            StringComparison.Ordinal
        );

    [Needs("pdflatex")]
    public void The_LaTeX_compiles()
    {
        Write(
            "Greek.cs",
            "[Ansatz(Symmetry.ON, Name = \"a_b%\"), Potential(\"U\"), Function(\"Zπ\", Normalized = true), "
                + "Function(\"Ж_1\"), Term(\"Zπ/2 (d_m phi_a)^2 + Ж_1 (d_m rho)^2\")] partial class Greek;"
        );
        Write(
            "Names.cs",
            """
            [Ansatz(Symmetry.Z2), Potential("U"), Function("lambda", Normalized = true), Function("Alpha_pi")]
            [Function("beta"), Term("lambda/2 (d_m phi)^2 + Alpha_pi (d_m d_n phi)^2 + beta ((d_m phi)^2)^2")]
            partial class Names;
            """
        );
        Write(
            "Branches.cs",
            """
            [Flow, Function("V")] partial class Branches
            {
                [Rate("V")] static double Rate(double t, double V) =>
                    V <= 0 && !(t == 1) || t != 2 ? Math.Abs(V + 1) : V >= 1 ? Math.Min(V, t) : Math.Max(1 / V, t);
            }
            """
        );
        string[] files = ["~Names.cs", "~Greek.cs", "~Branches.cs"];
        Assert.All([.. files, "on-de2", "on-lpa-prime", "ising-de4", "wilson-polchinski"], model =>
        {
            Write("equations.tex", Run($"equations {model} --format latex").Succeeded().Out);
            Assert.Contains(
                "Output written",
                Finish(Start("pdflatex", ["-halt-on-error", "-interaction=nonstopmode", "equations.tex"]))
                    .Succeeded()
                    .Out,
                StringComparison.Ordinal
            );
        });
    }
}
