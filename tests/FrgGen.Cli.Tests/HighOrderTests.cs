namespace FrgGen.Cli.Tests;

/// <summary>[Derivatives], the models that are derived on first use, and their cache.</summary>
public class HighOrderTests : Workspace
{
    [Theory]
    [InlineData("z2", 0, "on-lpa")]
    [InlineData("on", 2, "on-de2 -N 3")]
    [InlineData("z2", 4, "ising-de4")]
    public void The_written_out_basis_and_the_attribute_give_the_built_in_model(
        string symmetry,
        int order,
        string builtIn
    )
    {
        Run($"new ~Written --symmetry {symmetry} --order {order}").Succeeded();
        Write(
            "Short.cs",
            $"""[Ansatz(Symmetry.{symmetry.ToUpperInvariant()}), Potential("U"), Derivatives({order})] partial class Short;"""
        );
        var (expected, flags) = (Run($"solve {builtIn} --json"), string.Join(' ', builtIn.Split(' ').Skip(1)));
        Assert.Equal(expected["nu"], Run($"solve ~Written.cs {flags} --json")["nu"], 1e-8);
        Assert.Equal(expected["omega"], Run($"solve ~Short.cs {flags} --json")["omega"], 1e-8);
    }

    [Theory]
    [InlineData("--order 3", "even")]
    [InlineData("--symmetry on --order 8", "up to order 6")]
    [InlineData("--symmetry declared", "Z2 and O(N)")]
    public void A_basis_that_cannot_be_derived_is_not_written(string flags, string reason)
    {
        Run($"new ~Model {flags}").Fails(2, reason);
        Assert.False(File.Exists(At("Model.cs")));
    }

    [Fact]
    public void Listing_the_models_derives_none()
    {
        var models = Run("models --json").Json.GetProperty("models").EnumerateArray();
        Assert.Equal(
            61,
            models
                .Single(model => model.GetProperty("name").GetString() == "on-de6-strict")
                .GetProperty("functions")
                .GetArrayLength()
        );
        Assert.False(Directory.Exists(Cache));
    }

    [Fact]
    public void The_cache_is_shown_and_cleared_and_other_files_stay()
    {
        Run("new ~Model --order 0").Succeeded();
        Run("solve ~Model.cs").Succeeded();
        var foreign = Write(Path.Combine("cache", "frggen", "notes.model"), "mine");
        Assert.Equal(
            "Model.cs",
            Run("cache --json").Json.GetProperty("models").EnumerateArray().Single().GetProperty("source").GetString()
        );

        Assert.Contains("Removed 1 model", Run("cache clear").Succeeded().Out, StringComparison.Ordinal);
        Assert.Equal([foreign], Directory.GetFiles(Path.GetDirectoryName(foreign)!));
    }

    [Fact]
    public void Too_little_memory_leaves_a_message_and_no_entry()
    {
        Finish(StartTool("solve on-de6-strict", ("DOTNET_GCHeapHardLimit", "6000000"))).Fails(1, "memory ran out");
        Assert.False(Directory.Exists(Cache));
    }

    /// <summary>
    /// From a prototype that was built on an earlier FrgGen. At N = −2 the values η = 0 and e₁ = 2 are exact.
    /// </summary>
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("on-de6-strict", 2, "theta4", 0.17, 0.038017309, 1.487777926, -0.790699568)]
    [InlineData("on-de6-strict", 3, "wetterich", 1.3, 0.037717258, 1.403974778, -0.768143337)]
    [InlineData("on-de6-strict", 1, "theta4", 0.17, 0.036012765, 1.586648418, -0.832995753)]
    [InlineData("on-de6-strict", -2, "theta4", 0.17, 0, 2, -0.824593761)]
    [InlineData("ising-de8-strict", 1, "theta5", 0.12, 0.037343344, 1.589742072, -0.826975703)]
    [InlineData("ising-de6", 1, "exponential", 0.67, 0.036630596, 1.586739937, -0.836449969)]
    [InlineData("ising-de6", 1, "wetterich", 1.3, 0.035825093, 1.586360197, -0.832894907)]
    public void Reference_values(
        string model,
        double n,
        string regulator,
        double alpha,
        double eta,
        double e1,
        double e2
    )
    {
        var solution = Solver.Solve(
            DerivedOnce.Named(model),
            new()
            {
                N = n,
                Regulator = Regulator.Find(regulator),
                Alpha = alpha,
                Tolerance = 1e-6,
                Eigenvalues = 2,
            }
        );
        Assert.Equal(eta, solution.Eta.Value, 1e-6);
        Assert.Equal(e1, solution.Eigenvalues[0].Re.Value, 1e-6);
        Assert.Equal(e2, solution.Eigenvalues[1].Re.Value, 1e-6);
    }

    /// <summary>The basis of ising-de6-strict has operators such as (∂²φ)³, which are no loopless graphs.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void Two_bases_agree_with_full_products()
    {
        var strict = File.ReadAllText(
            Path.Combine(Checkout, "models", "FrgGen.Models.IsingSixthOrder", "IsingSixthOrderStrict.cs")
        );
        Write("Other.cs", strict.Replace("VertexProducts.Strict", "VertexProducts.Full", StringComparison.Ordinal));
        var (graphs, other) = (
            Solver.Solve(DerivedOnce.Named("ising-de6"), new() { Alpha = 0.67 }),
            Run("solve ~Other.cs --alpha 0.67 --json")
        );
        Assert.Equal(graphs.Eta.Value, other["eta"], 2e-8);
        Assert.Equal(graphs.Nu.Value, other["nu"], 2e-8);
        Assert.Equal(graphs.Omega.Value, other["omega"], 2e-8);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void An_order_that_moves_further_than_the_one_before_is_not_used()
    {
        string[] names = ["ising-de4-strict", "ising-de6-strict", "ising-de8-strict"];
        var result = Solver.EstimateTruncation(
            [.. names.Select(DerivedOnce.Named)],
            truncation: new() { Regulators = [Regulator.Find("theta5")!] }
        );
        Assert.Equal("ising-de6-strict", result.EstimatedAt);
        Assert.Equal(0.62899, result.Stationary[^1].Nu.Principal!.Value, 2e-5);
        Assert.Contains(result.Warnings, warning => warning.Contains("stopped converging", StringComparison.Ordinal));
    }
}
