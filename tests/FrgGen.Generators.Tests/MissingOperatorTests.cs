namespace FrgGen.Generators.Tests;

/// <summary>What FRG009 and FRG020 advise for a declared symmetry must mend the model.</summary>
public class MissingOperatorTests
{
    private const string Square = """
        [Field("x"), Field("y"), Background("x + y"), Define("t", "(x^2 - y^2)^2"), Define("K", "(d_m x)^2 + (d_m y)^2")]
        """;

    private const string Magnet = """
        [Field("u", Vector = true), Field("v", Vector = true), Background("u_1 + v_2")]
        [Define("t", "((u_a)^2 - (v_a)^2)^2 + 4 (u_a * v_a)^2"), Define("K", "(d_m u_a)^2 + (d_m v_a)^2")]
        """;

    private const string TwoMasses = """
        [Field("x"), Field("y"), Background("x"), Define("K", "(d_m x)^2 + (d_m y)^2")]
        """;

    [Theory]
    [InlineData(Square, "W X", "W * t;X * t^3;1/2 * K", "(x^4 - 2 * x^2 * y^2 + y^4)^2")]
    [InlineData(Square, "W", "W * t^2;1/2 * K", "x^4 - 2 * x^2 * y^2 + y^4")]
    [InlineData(Square, "W Z", "W * t;Z/2 * K", "(d_m rho)^2")]
    [InlineData(
        Magnet,
        "W",
        "W * t^2;1/2 * K",
        "(u_a)^2 * (u_b)^2 - 2 * (u_a)^2 * (v_b)^2 + 4 * u_a * v_a * u_b * v_b + (v_a)^2 * (v_b)^2"
    )]
    public void The_named_operator_leaves_no_complaint(string fields, string functions, string terms, string missing)
    {
        Assert.Contains($"'{missing}'", Complaints(fields, functions, terms), StringComparison.Ordinal);
        Assert.Empty(Complaints(fields, functions + " New", $"{terms};New * ({missing})"));
    }

    [Fact]
    public void A_spare_factor_of_rho_is_taken_out() =>
        Assert.Contains(
            "Declare 'x^4 - 2 * x^2 * y^2 + y^4' in place of the operator of 'W'",
            Complaints(Square, "W X", "W * rho * t;X * t^2;1/2 * K"),
            StringComparison.Ordinal
        );

    [Fact]
    public void Two_masses_are_not_asked_for_a_second_kinetic_term()
    {
        var refused = Complaints(TwoMasses, "M Z Y", "M * y^2;Z/2 * K;Y/4 * (d_m rho)^2");
        Assert.Matches("FRG020.*cannot be declared: there is one eta.*Remove the term of 'Y'", refused);

        var accepted = Complaints(TwoMasses, "M Z", "M * y^2;Z/2 * K");
        Assert.Matches("^FRG009.*cannot be declared: there is one eta", accepted);
        Assert.DoesNotContain("FRG020", accepted, StringComparison.Ordinal);
    }

    private static string Complaints(string fields, string functions, string terms) =>
        string.Join('\n', Compiler.Run(fields + Compiler.Ansatz("Declared", functions, terms.Split(';'))).Complaints);
}
