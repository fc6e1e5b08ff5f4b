using System.Text.RegularExpressions;

namespace FrgGen.Generators.Tests;

/// <summary>These guard how the output reads. FrgGen.Tests guards whether it is right.</summary>
public partial class SnapshotTests
{
    private const string WithSectorAndFriction =
        "[Ansatz(Symmetry.Z2), Ranks, Dynamics, Potential(\"U\"), Term(\"1/2 * (d_m phi)^2\")] partial class Model;";

    [Theory]
    [InlineData("ONLocalPotential")]
    [InlineData("ONLocalPotentialPrime")]
    [InlineData("ONSecondOrder")]
    [InlineData("IsingSecondOrderStrict")]
    [InlineData("WilsonPolchinski")]
    [InlineData("IsingFourthOrder")]
    [InlineData("ONFourthOrderStrict")]
    public Task A_built_in_model(string model)
    {
        var run = Compiler.Run(Compiler.Resource(model));
        Assert.Empty(run.Complaints);
        return Verify(run.Snapshot()).UseDirectory("Snapshots").UseFileName(model);
    }

    [Theory]
    [InlineData("Interface", "e74ff38b.g.cs")]
    [InlineData("Stencils", ".Stencils.g.cs")]
    public Task A_file_that_no_snapshot_of_a_model_holds(string name, string suffix) =>
        Verify(Compiler.Run(Compiler.Resource("ONLocalPotential")).File(suffix))
            .UseDirectory("Snapshots")
            .UseFileName(name);

    [Fact]
    public void The_snapshot_of_a_small_model_is_its_code_with_friction_and_sector()
    {
        var run = Compiler.Run(WithSectorAndFriction);
        var flows = run.Files.Where(file => file.HintName.EndsWith(".Flow.g.cs", StringComparison.Ordinal)).ToList();
        Assert.Equal(3, flows.Count);
        Assert.Equal(string.Join("\n", flows.Select(file => file.SourceText)), run.Snapshot());
    }

    [Fact]
    public void One_coefficient_of_a_large_model_changes_its_snapshot()
    {
        // This operator has no part in the propagator, so only the table shows its coefficient.
        var source = Compiler.Resource("IsingFourthOrderStrict");
        var before = Compiler.Run(source).Snapshot().Split('\n');
        var after = Compiler.Run(source.Replace("Wc/2", "Wc/3", StringComparison.Ordinal)).Snapshot().Split('\n');
        Assert.StartsWith("// SHA-256 of the table", Assert.Single(after.Except(before)), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("WilsonPolchinski")]
    [InlineData("IsingFourthOrderStrict")]
    public void The_line_ends_of_the_source_change_nothing(string model)
    {
        string With(string end) => Compiler.Run(Compiler.Resource(model).ReplaceLineEndings(end)).Snapshot();
        var snapshot = With("\r\n");
        Assert.Equal(With("\n"), snapshot);
        Assert.DoesNotContain('\r', snapshot);
    }

    [Fact]
    public void A_class_without_generated_code_is_refused()
    {
        var error = Assert.Throws<ArgumentException>(ModelSnapshot.Of<SnapshotTests>);
        Assert.StartsWith("'SnapshotTests' has no generated code", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("ONSecondOrder")]
    [InlineData("ChiralLocalPotential")]
    [InlineData("YukawaIsingFirstOrder")]
    [InlineData("IsingFourthOrderStrict")]
    [InlineData("WilsonPolchinski")]
    public void No_name_is_a_mere_number_or_ends_in_an_underscore(string model)
    {
        var code = Compiler.Run(Compiler.Resource(model)).File(".Flow.g.cs");
        Assert.Empty(Anonymous().Matches(code[code.IndexOf("class FrgGenKernel", StringComparison.Ordinal)..]));
    }

    [GeneratedRegex(@"\b(t\d+|\w+_)\b")]
    private static partial Regex Anonymous();
}
