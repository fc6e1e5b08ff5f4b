using System.Globalization;
using FrgGen.Generators.Pipeline;
using FrgGen.Generators.Roslyn;
using Microsoft.CodeAnalysis;

namespace FrgGen.Generators.Tests;

public class DiagnosticTests
{
    private const string Kinetic = "Z/2 * (d_m phi)^2";

    [Fact]
    public void Ranks_past_their_order() =>
        Expect(
            """[Ansatz(Symmetry.ON, Products = VertexProducts.Strict), Potential("U"), Derivatives(6), Ranks] partial class Model;""",
            "FRG012",
            "Model",
            "up to order 4"
        );

    [Theory]
    [InlineData("Z2", "Z/2 * * (d_m phi)^2", "FRG001", "*", "Expected a number")]
    [InlineData("Z2", "Z/2 * (d_m phi^2", "FRG001", "^", "unclear")]
    [InlineData("Z2", "Z/2 * ((d_m phi)^2", "FRG001", "(", "never closed")]
    [InlineData("Z2", "Z * 0,5 * (d_m phi)^2", "FRG001", ",", "point")]
    [InlineData("Z2", "Z/2 * (\uFFFD_m phi)^2", "FRG001", "\uFFFD", "legacy code page")]
    [InlineData("Z2", "Z/2 * (d_m phi)^2.5", "FRG001", "2.5", "whole number")]
    [InlineData("Z2", "d_m Z * d_m phi * phi", "FRG001", "d_m Z", "not on a function")]
    [InlineData("Z2", "z/2 * (d_m phi)^2", "FRG002", "z", "Did you mean 'Z'?")]
    [InlineData("Z2", "Z/2 * (d_m pih)^2", "FRG002", "pih", "Did you mean 'phi'?")]
    [InlineData("Z2", "Z/2 * d_m phi * d_n phi", "FRG004", "m", "not contracted")]
    [InlineData("Z2", "Z * d_k phi * d_k phi * d_k phi * phi", "FRG004", "k", "3 times")]
    [InlineData("ON", "Z/2 * d_m phi_a * d_m phi_b", "FRG004", "a", "not contracted")]
    [InlineData("ON", "Z/2 * (d_a phi_a)^2", "FRG004", "a", "component")]
    [InlineData("Z2", "Z * phi * (d_m phi)^2", "FRG005", "Z * phi * (d_m phi)^2", "odd")]
    [InlineData("ON", "Z/2 * (d_m phi)^2", "FRG005", "phi", "component index")]
    [InlineData("Z2", "Z/2 * (d_m phi_a)^2", "FRG005", "phi_a", "no components")]
    [InlineData("Z2", "Z^2 * (d_m phi)^2", "FRG006", "Z^2", "linear")]
    [InlineData("Z2", "1/(1 + Z) * (d_m phi)^2", "FRG006", "(1 + Z)", "divides")]
    [InlineData("Z2", "Z/rho * (d_m phi)^2", "FRG007", "Z/rho * (d_m phi)^2", "singular")]
    [InlineData("Z2", "Z/(1 - 1) * (d_m phi)^2", "FRG007", "(1 - 1)", "zero")]
    [InlineData("Z2", "Z * (d_m rho)^2", "FRG007", "Z * (d_m rho)^2", "simpler one")]
    [InlineData("Z2", "-Z/2 * phi * d_m d_m phi", "FRG008", "-Z/2 * phi * d_m d_m phi", "by parts")]
    [InlineData("Z2", "-Z/2 * (d_m phi)^2", "FRG010", "-Z/2 * (d_m phi)^2", "positive")]
    [InlineData("Z2", "Z * ((d_m phi)^2)^5", "FRG012", "((d_m phi)^2)^5", "8 derivatives")]
    [InlineData("ON", "Z * ((d_m phi_a)^2)^4", "FRG012", "((d_m phi_a)^2)^4", "6 derivatives")]
    [InlineData("Z2", "Z * rho^99 * (d_m phi)^2", "FRG012", "^99", "exponent")]
    [InlineData("Z2", "((((((((((((((((((Z))))))))))))))))))", "FRG012", "(", "nest")]
    [InlineData("Z2", "Z * rho", "FRG013", "Z * rho", "potential")]
    [InlineData("Z2", "Z * (1 + rho) * (d_m phi)^2", "FRG014", "Z * (1 + rho) * (d_m phi)^2", "scaling dimension")]
    public void A_wrong_term(string symmetry, string term, string id, string marked, string message) =>
        Expect(Compiler.Ansatz(symmetry, "Z", term), id, marked, message);

    [Theory]
    [InlineData("Z2", "Z W", Kinetic, "FRG003", "W", "no term")]
    [InlineData("ON", "Z Y", "Z/2 * (d_m phi_a)^2;Y/rho * (d_m rho)^2", "FRG007", "Y/rho * (d_m rho)^2", "difference")]
    [InlineData(
        "Z2",
        "Z Y",
        Kinetic + ";Y * phi * d_m d_m phi",
        "FRG008",
        "Y * phi * d_m d_m phi",
        "1 [d_m phi * d_m phi] + 1 [phi * d_m d_m phi] = 0"
    )]
    [InlineData(
        "Z2",
        "Z A B",
        Kinetic + ";A * (d_m d_n phi)^2;B * (d_m d_m phi)^2",
        "FRG008",
        "B * (d_m d_m phi)^2",
        "'A' and 'B'"
    )]
    [InlineData("ON", "Z", "Z/2 * (d_m phi_a)^2", "FRG009", "Model", "lacks '(d_m rho)^2'")]
    [InlineData(
        "Z2",
        "Z A",
        Kinetic + ";A * (d_m d_m phi)^2",
        "FRG009",
        "Model",
        "'phi * (d_m d_m phi) * (d_n phi)^2' and '((d_m phi)^2)^2'"
    )]
    [InlineData("Z2", "", "", "FRG010", "Model", "no kinetic term")]
    [InlineData("Z2", "K", "K/2 * (d_m phi)^2", "FRG010", "K", "Normalized = true")]
    [InlineData("Z2", "Z X", Kinetic + ";X * ((d_m phi)^2)^4", "FRG012", "X * ((d_m phi)^2)^4", "Strict")]
    [InlineData("Z2", "Z U", Kinetic, "FRG013", "U", "twice")]
    [InlineData("Z2", "Z rho", Kinetic, "FRG013", "rho", "cannot name")]
    public void A_wrong_ansatz(
        string symmetry,
        string functions,
        string terms,
        string id,
        string marked,
        string message
    ) =>
        Expect(
            Compiler.Ansatz(symmetry, functions, terms.Split(';', StringSplitOptions.RemoveEmptyEntries)),
            id,
            marked,
            message
        );

    [Theory]
    [InlineData("public class Model;", "Model", "partial")]
    [InlineData("public static partial class Model;", "Model", "static")]
    [InlineData("public partial class Model<T>;", "Model", "generic")]
    [InlineData("file partial class Model;", "Model", "local")]
    public void A_class_that_cannot_be_extended(string header, string marked, string message) =>
        Expect(
            Compiler
                .Ansatz("Z2", "Z", Kinetic)
                .Replace("public partial class Model;", header, StringComparison.Ordinal),
            "FRG011",
            marked,
            message
        );

    [Theory]
    [InlineData("(double V, double rh) => V", "FRG002", "rh", "Did you mean 'rho'?")]
    [InlineData("(double V) => 1 / 2 * V", "FRG015", "1 / 2", "1.0 / 2")]
    [InlineData("(double V) => V is > 0 ? V : -V", "FRG015", "V is > 0", "cannot differentiate")]
    [InlineData("(double V) => (V > 0) == (V > 1) ? V : 0", "FRG015", "(V > 0) == (V > 1)", "cannot differentiate")]
    [InlineData("(double V) => (V > 0 ? 1 : 3) / 2", "FRG015", "(V > 0 ? 1 : 3) / 2", "1.0 / 2")]
    [InlineData("(double V) { if (V > 0) return V; return 0; } int x", "FRG015", "if (V > 0) return V;", "? a : b")]
    [InlineData(
        "(ILoop l) => l.Integral(p => l.Integral(q => q.R) > 0 ? p.R : 0)",
        "FRG015",
        "l.Integral(p => l.Integral(q => q.R) > 0 ? p.R : 0)",
        "another"
    )]
    [InlineData("(double t) => t; [Guess(\"V\")] static double Start(double t) => t", "FRG013", "t", "A guess")]
    [InlineData("(double V) => Math.Floor(V)", "FRG015", "Math.Floor(V)", "cannot differentiate")]
    [InlineData(
        "(double V, ILoop l) => l.Integral(p => l.Integral(q => q.R * V))",
        "FRG015",
        "l.Integral(p => l.Integral(q => q.R * V))",
        "another"
    )]
    [InlineData("(double V) => Rate(V)", "FRG012", "V", "call itself")]
    [InlineData("(int V) => V", "FRG013", "V", "double")]
    public void A_wrong_rate(string method, string id, string marked, string message) =>
        Expect(
            $"[Flow] [Function(\"V\")] partial class Model {{ [Rate(\"V\")] static double Rate{method}; }}",
            id,
            marked,
            message
        );

    [Theory]
    [InlineData("2 - * eta", "FRG001", "*", "Expected a number")]
    [InlineData("2 s", "FRG001", "s", "+ - * / ^")]
    [InlineData("(2 - eta", "FRG001", "a", "')'")]
    [InlineData("0,5", "FRG001", ",", "+ - * / ^")]
    [InlineData("", "FRG001", "\"\"", "Expected a number")]
    [InlineData("2 - eat", "FRG002", "eat", "Did you mean 'eta'?")]
    [InlineData("d - V", "FRG002", "V", "not d, N, eta or a parameter")]
    [InlineData("2 - eta * (1 + eta)", "FRG006", "eta * (1 + eta)", "linear in eta")]
    [InlineData("2 + s / (1 - eta)", "FRG006", "s / (1 - eta)", "linear in eta")]
    [InlineData("d - eta^2", "FRG006", "eta^2", "linear in eta")]
    [InlineData("d - 2^-eta", "FRG006", "2^-eta", "linear in eta")]
    [InlineData("(((((((((((((((((d)))))))))))))))))", "FRG012", "(", "nest")]
    [InlineData("d - σ1", "FRG013", "σ1", "Rename")]
    public void A_wrong_dimension(string formula, string id, string marked, string message) =>
        Assert.All(["MassDimension", "FieldDimension"], property =>
            Expect(Flow($"{property} = \"{formula}\""), id, marked, message)
        );

    [Fact]
    public void A_dimensionful_flow_has_no_dimensions_and_no_normalized_function()
    {
        Expect(Flow("Dimensionful = true, FieldDimension = \"d - s\""), "FRG013", "d - s", "no FieldDimension");
        Expect(
            """
            [Flow(Dimensionful = true), Function("V"), Function("Z", Normalized = true)]
            partial class Model { [Rate("V")] static double Rate(double V) => V; [Rate("Z")] static double Kinetic(double Z) => Z; }
            """,
            "FRG010",
            "Z",
            "rescales nothing"
        );
    }

    [Theory]
    [InlineData("\"\\u005A/2\\t* Q * (d_m phi)^2\"")]
    [InlineData("@\"Z/2 *\n Q * (d_m phi)^2\"")]
    [InlineData("\"\"\"Z/2 * Q * (d_m phi)^2\"\"\"")]
    [InlineData("\"\"\"\n    Z/2\n      * Q * (d_m phi)^2\n    \"\"\"")]
    public void The_mark_is_exact_in_every_kind_of_literal(string literal) =>
        Expect(
            Compiler.Ansatz("Z2", "Z", "TERM").Replace("\"TERM\"", literal, StringComparison.Ordinal),
            "FRG002",
            "Q",
            "not a declared function"
        );

    [Fact]
    public void An_overlong_term_is_refused() =>
        Assert.Equal(
            "FRG012",
            Assert.Single(Compiler.Run(Compiler.Ansatz("Z2", "Z", new string('(', 100_000))).Diagnostics).Id
        );

    [Fact]
    public void An_exception_becomes_a_diagnostic()
    {
        var faults = new List<Declarations.Fault>();
        Assert.Null(ModelCompiler.Guarded<object>(faults, () => throw new InvalidOperationException()));
        Assert.Equal("FRG016", Diagnostics.Descriptors[Assert.Single(faults).Rule].Id);
    }

    [Fact]
    public void One_bad_model_leaves_its_neighbours_alone()
    {
        var run = Compiler.Run(Compiler.Ansatz("Z2", "Z", "Z/2 * (("), Compiler.Resource("ONLocalPotential"));
        Assert.StartsWith("FRG001", Assert.Single(run.Complaints), StringComparison.Ordinal);
        Assert.Contains("on-lpa", run.File(".Flow.g.cs"), StringComparison.Ordinal);
    }

    [Fact]
    public void Every_diagnostic_is_documented() =>
        Assert.All(Enum.GetValues<Declarations.Rule>(), rule =>
            Assert.Contains(
                $"| {Diagnostics.Descriptors[rule].Id} |",
                Compiler.Resource("diagnostics"),
                StringComparison.Ordinal
            )
        );

    private static string Flow(string properties) =>
        $"[Flow({properties}), Function(\"V\"), Parameter(\"s\", 2), Parameter(\"σ1\", 2)] "
        + "partial class Model { [Rate(\"V\")] static double Rate(double V) => V; }";

    private static void Expect(string source, string id, string marked, string message)
    {
        var diagnostic = Assert.Single(Compiler.Run(source).Diagnostics);
        Assert.Contains(message, diagnostic.GetMessage(CultureInfo.InvariantCulture), StringComparison.Ordinal);
        Assert.Equal(
            (id, marked, id == "FRG009" ? DiagnosticSeverity.Warning : DiagnosticSeverity.Error),
            (diagnostic.Id, Compiler.Marked(diagnostic), diagnostic.Severity)
        );
    }
}
