namespace FrgGen.Cli.Tests;

/// <summary>The vertices from which the flows are read, as a user meets them.</summary>
public class ProjectionTests : Workspace
{
    [Fact]
    public void One_declared_vector_is_the_built_in_model()
    {
        Write(
            "OneVector.cs",
            """
            [Ansatz(Symmetry.Declared), Field("u", Vector = true), Background("u_1"), Potential("U")]
            [Function("Z", Normalized = true, Uniform = true), Term("Z/2 * (d_m u_a)^2")]
            partial class OneVector;
            """
        );
        var (declared, builtIn) = (Run("solve ~OneVector.cs -N 20 --json"), Run("solve on-lpa-prime -N 20 --json"));
        Assert.All(["eta", "nu", "omega"], key => Assert.Equal(builtIn[key], declared[key], 1e-8));
        Assert.DoesNotContain("FRG009", declared.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Results_name_the_projection_only_where_it_matters()
    {
        const string Strict = "solve on-de4-strict -N 2 --tolerance 1e-3";
        Assert.Equal("trial-momenta", Run($"{Strict} --json").Json.GetProperty("projection").GetString());
        Assert.Contains("projection by trial momenta", Run(Strict).Out, StringComparison.Ordinal);
        Assert.Null(Run("solve on-de2-strict --json").Json.GetProperty("projection").GetString());
    }

    [Fact]
    public void A_basis_that_is_written_out_states_its_projection() =>
        Assert.Contains(
            "Projection = VertexProjection.EdgeProbes",
            AnsatzWriter.Attributes("Six", Symmetry.ON, 6),
            StringComparison.Ordinal
        );

    [Fact]
    [Trait("Category", "Slow")]
    public void The_option_decides_and_not_the_way_of_writing()
    {
        double Omega(string options, bool isWrittenOut)
        {
            var attributes = isWrittenOut
                ? AnsatzWriter.Attributes("Four", Symmetry.ON, 4)
                : """[Ansatz(Symmetry.ON, Name = "Four")] [Potential("U"), Derivatives(4)]""";
            var strict = attributes.Replace(
                "\"Four\"",
                $"\"Four\", Products = VertexProducts.Strict{options}",
                StringComparison.Ordinal
            );
            Write("Four.cs", strict + " partial class Four;");
            return Run("solve ~Four.cs -N 2 --json")["omega"];
        }

        Assert.Equal(0.79235721, Omega("", isWrittenOut: true), 2e-8);
        Assert.Equal(0.79301260, Omega("", isWrittenOut: false), 2e-8);
        Assert.Equal(0.79301260, Omega(", Projection = VertexProjection.EdgeProbes", isWrittenOut: true), 2e-8);
        Assert.Equal(0.79235721, Omega(", Projection = VertexProjection.TrialMomenta", isWrittenOut: false), 2e-8);

        // A sector is derived from a copy of the declaration, and the equations from its compiled attributes.
        Assert.Equal(0.79235721, Run("solve ~Four.cs -N 2 --rank 2 --json")["omega"], 2e-8);
        Assert.Contains("by trial momenta", Run("equations ~Four.cs").Out, StringComparison.Ordinal);
    }

    /// <summary>Its second point is two Ising models, but for the truncation in the distance from the diagonal.</summary>
    [Fact]
    public void A_square_at_the_greatest_distance_is_solved()
    {
        Write(
            "Square.cs",
            """
            [Ansatz(Symmetry.Declared), Field("x"), Field("y"), Background("x + y"), Potential("U")]
            [Define("t", "(x^2 - y^2)^2 / 2"), Function("W1"), Function("W2"), Function("W3"), Function("W4")]
            [Term("W1 * t + W2 * t^2 + W3 * t^3 + W4 * t^4"), Term("1/2 * ((d_m x)^2 + (d_m y)^2)")]
            partial class Square;
            """
        );
        Assert.Equal(Run("solve on-lpa -N 2 --json")["nu"], Run("solve ~Square.cs --json")["nu"], 1e-8);
        Assert.Equal(Run("solve on-lpa --json")["nu"], Run("solve ~Square.cs --relevant 2 --json")["nu"], 1e-5);
    }
}
