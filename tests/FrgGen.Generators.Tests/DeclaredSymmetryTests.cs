using System.Globalization;
using FrgGen.Generators.Algebra;

namespace FrgGen.Generators.Tests;

/// <summary>A wrong declaration of a symmetry would give plausible numbers, so each kind has its diagnostic.</summary>
public class DeclaredSymmetryTests
{
    private const string Fixed = "1/2 * K";

    [Theory]
    [InlineData("x + y", "W", "W * t;" + Fixed, "", "")]
    [InlineData("x", "W", "W * x^2 * y^2;" + Fixed, "", "")]
    [InlineData("x + y", "W Z Y", "W * t;Z/2 * K;Y/4 * (d_m rho)^2", "", "")]
    [InlineData("x + y", "W", "W * x^2 * y^2;" + Fixed, "FRG019", "rho^2")]
    [InlineData("x + y", "W", "W * rho * (x^2 - y^2);" + Fixed, "FRG017", "slope")]
    [InlineData("x + y", "W Z Y", "W * t;Z/2 * K;Y * x^2 * (d_m x)^2", "FRG018", "'Y'")]
    [InlineData("x + y", "W X", "W * t;X * rho * t;" + Fixed, "FRG008", "'W' and 'X'")]
    [InlineData("x + y", "W", "W * t^2;" + Fixed, "FRG020", "quadratic")]
    [InlineData("x + y", "W X", "W * rho * t;X * t^2;" + Fixed, "FRG020", "fields")]
    [InlineData("x + y", "W Z", "W * t;Z/2 * K", "FRG009", "two derivatives")]
    [InlineData("x + y", "W X", "W * t;X * t^3;" + Fixed, "FRG009FRG020", "4 fluctuations")]
    [InlineData("x + y", "W", "W * x * t;" + Fixed, "FRG005", "odd")]
    [InlineData("x + y", "W", "W * t;3 * t^2;" + Fixed, "FRG013", "needs a function")]
    [InlineData("x + y", "W Z Y", "W * t;Z/2 * (d_m x)^2;Y/2 * (d_m y)^2", "FRG018", "mixes")]
    [InlineData("x", "W Z Y", "W * x^2 * y^2;Z/2 * (d_m x)^2;Y/2 * (d_m y)^2", "FRG010", "one eta")]
    [InlineData("x + y", "W", "W * (d_m d_n x)^2;" + Fixed, "FRG012", "2 derivatives")]
    [InlineData("x + y", "W", "W * t;1/2 * (d_m x)^2", "FRG010", "lacks the field 'y'")]
    [InlineData("x", "W Z", "W * x^2 * y^2;Z/2 * (d_m x)^2", "FRG010", "lacks the field 'y'")]
    [InlineData("x * y", "W", "W * t;" + Fixed, "FRG013", "sum of fields")]
    [InlineData("x - x", "W", "W * t;" + Fixed, "FRG013", "zero")]
    [InlineData("x + w", "W", "W * t;" + Fixed, "FRG002", "'w'")]
    [InlineData("x_1", "W", "W * t;" + Fixed, "FRG005", "no components")]
    public void Two_scalars(string background, string functions, string terms, string id, string message)
    {
        var fields =
            $"""[Field("x"), Field("y"), Background("{background}"), Define("t", "(x^2 - y^2)^2"), Define("K", "(d_m x)^2 + (d_m y)^2")] """;
        var complaints = Compiler
            .Run(fields + Compiler.Ansatz("Declared", functions, terms.Split(';')))
            .Complaints.ToList();
        Assert.Equal(id, string.Concat(complaints.Select(complaint => complaint.Split(':')[0])));
        Assert.Contains(message, string.Concat(complaints), StringComparison.Ordinal);
    }

    [Fact]
    public void A_fault_in_a_definition_is_marked_there()
    {
        var diagnostic = Assert.Single(
            Compiler.Run("""[Define("K", "(d_m pih)^2")] """ + Compiler.Ansatz("Z2", "Z", "Z/2 * K")).Diagnostics
        );
        Assert.Equal("pih", Compiler.Marked(diagnostic));
    }

    [Fact]
    public void Fields_need_a_declared_symmetry() =>
        Assert.Contains(
            "Symmetry.Declared",
            Assert
                .Single(Compiler.Run("""[Field("x")] """ + Compiler.Ansatz("Z2", "Z", "Z/2 * (d_m phi)^2")).Diagnostics)
                .GetMessage(CultureInfo.InvariantCulture),
            StringComparison.Ordinal
        );

    [Fact]
    public void Eigenspaces_are_found_only_where_they_are_rational()
    {
        long[][] rational =
        [
            [2, 1, 0],
            [1, 2, 0],
            [0, 0, 3],
        ];
        long[][] golden =
        [
            [1, 1, 0],
            [1, 0, 0],
            [0, 0, 3],
        ];
        Assert.Equal(
            [2, 1],
            new RationalMatrix(3, (i, j) => rational[i][j])
                .Eigenspaces()!
                .Select(projector => projector.OrthogonalRows().Count)
        );
        Assert.Null(new RationalMatrix(3, (i, j) => golden[i][j]).Eigenspaces());
    }
}
