namespace FrgGen.Generators.Tests;

public class FermionDiagnosticTests
{
    private const string Bosons = """[Potential("U"), Function("Z", Normalized = true), Term("Z/2 * (d_m phi)^2")]""";
    private const string Yukawa = """[Function("H"), Term("H * phi * psibar * psi")]""";
    private const string Kinetic = "Zf * (psibar * gamma_m * d_m psi - d_m psibar * gamma_m * psi)/2";
    private const string Head = $"""[Ansatz(Symmetry.Z2), Fermion("psi")] {Bosons}""";
    private const string Whole = $"""{Head} {Yukawa} [Function("Zf", Normalized = true), Term("{Kinetic}")]""";

    [Theory]
    [InlineData("G * psibar * psi * psibar * psi", "FRG021", "more than two fermions")]
    [InlineData("G * phi * psibar", "FRG021", "left open")]
    [InlineData("G * phi * psi * psibar", "FRG021", "left open")]
    [InlineData("G * gamma_m * psibar * d_m psi", "FRG021", "left open")]
    [InlineData("G * phi * psibar * gamma_m * gamma_m * psi", "FRG021", "two matrices")]
    [InlineData("G * psibar * gamma_m * psi", "FRG004", "not contracted")]
    [InlineData("G * psibar * gamma * psi", "FRG004", "needs a letter")]
    [InlineData("G * psibar * psi", "FRG005", "chiral symmetry")]
    [InlineData("G * phi * psibar * tau_a * psi", "FRG005", "no tau")]
    [InlineData("G * d_m rho * psibar * gamma_m * psi", "FRG022", "not Hermitian")]
    [InlineData("G * phi * psibar * d_m d_m psi", "FRG022", "not Hermitian")]
    [InlineData("G * rho * phi * psibar * psi", "FRG008", "dependent")]
    [InlineData("G * phi * d_m psibar * d_m psi", "FRG009", "Order 2 of the fermions is incomplete")]
    [InlineData("G * (d_m d_n phi)^2", "FRG012", "2 derivatives at most")]
    public void A_bad_term(string term, string id, string message) =>
        Expect($"""{Whole} [Function("G"), Term("{term}")]""", id, message);

    [Theory]
    [InlineData($"{Head} {Yukawa}", "FRG010", "no kinetic term")]
    [InlineData($"""{Head} {Yukawa} [Function("Zf"), Term("{Kinetic}")]""", "FRG010", "defines eta_psi")]
    [InlineData($"""{Head} {Yukawa} [Function("Zf", Normalized = true), Term("-{Kinetic}")]""", "FRG010", "positive")]
    [InlineData(
        $"""{Head} {Yukawa} [Function("Zf", Normalized = true), Term("Zf * psibar * gamma_m * d_m psi")]""",
        "FRG022",
        "not Hermitian"
    )]
    [InlineData($"""{Head} [Function("Zf", Normalized = true), Term("{Kinetic}")]""", "FRG013", "no Yukawa term")]
    [InlineData($"[Ansatz(Symmetry.Z2)] {Bosons} {Yukawa}", "FRG002", "add [Fermion")]
    [InlineData($"{Whole} [Ranks]", "FRG013", "bosons only")]
    [InlineData($"{Whole} [Dynamics]", "FRG013", "Lorentz")]
    [InlineData(
        """[Ansatz(Symmetry.ON), Fermion("psi"), Potential("U"), Derivatives(4)]""",
        "FRG012",
        "2 derivatives at most"
    )]
    [InlineData("""[Ansatz(Symmetry.Z2), Potential("U"), Derivatives(4), Dynamics]""", "FRG013", "up to second order")]
    [InlineData(
        """
            [Ansatz(Symmetry.ON), Fermion("psi"), Potential("U"), Term("(d_m phi_a)^2/2 + psibar * gamma_m * d_m psi")]
            [Function("H"), Term("H * phi_a * psibar * tau_b * psi")]
            """,
        "FRG004",
        "not contracted"
    )]
    public void A_bad_model(string attributes, string id, string message) => Expect(attributes, id, message);

    [Fact]
    public void Pasted_symbols_and_a_constant_kinetic_term_that_is_Hermitian_by_parts_are_accepted() =>
        Assert.Empty(
            Compiler
                .Run(
                    $"""
                    {Head} [Function("H"), Function("Zf", Normalized = true, Uniform = true)]
                    [Term("H φ ψ̄ ψ + Zf ψ̄ γ_μ ∂_μψ")] partial class Model;
                    """
                )
                .Complaints
        );

    private static void Expect(string attributes, string id, string message)
    {
        var diagnostic = Assert.Single(Compiler.Run(attributes + " partial class Model;").Diagnostics);
        Assert.Contains(
            message,
            diagnostic.GetMessage(System.Globalization.CultureInfo.InvariantCulture),
            StringComparison.Ordinal
        );
        Assert.Equal(id, diagnostic.Id);
    }
}
