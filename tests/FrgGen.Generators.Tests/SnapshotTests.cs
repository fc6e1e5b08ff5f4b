namespace FrgGen.Generators.Tests;

/// <summary>These guard how the output reads. FrgGen.Tests guards whether it is right.</summary>
public class SnapshotTests
{
    [Fact]
    public Task Every_file_of_the_LPA() =>
        Verify(Compiler.Run(Compiler.Resource("ONLocalPotential")).Driver).UseDirectory("Snapshots").UseFileName("LPA");

    [Theory]
    [InlineData("ONLocalPotentialPrime")]
    [InlineData("ONSecondOrder")]
    [InlineData("IsingSecondOrderStrict")]
    [InlineData("WilsonPolchinski")]
    public Task The_kernel_of_a_small_model(string model)
    {
        var run = Compiler.Run(Compiler.Resource(model));
        Assert.Empty(run.Complaints);
        return Verify(run.File(".Flow.g.cs")).UseDirectory("Snapshots").UseFileName(model);
    }

    [Theory]
    [InlineData("IsingFourthOrder")]
    [InlineData("ONFourthOrderStrict")]
    public Task The_summary_of_a_large_model(string model)
    {
        var run = Compiler.Run(Compiler.Resource(model));
        Assert.Empty(run.Complaints);
        var text = run.File(".Flow.g.cs");
        return Verify(text[..text.IndexOf("Table =>", StringComparison.Ordinal)] + "Table => …")
            .UseDirectory("Snapshots")
            .UseFileName(model);
    }
}
