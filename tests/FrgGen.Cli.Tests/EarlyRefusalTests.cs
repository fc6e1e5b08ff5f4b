using FrgGen.Compiler;
using FrgGen.Kernels;

namespace FrgGen.Cli.Tests;

/// <summary>What the flags and the declaration alone rule out is refused before the derivation.</summary>
public class EarlyRefusalTests : Workspace
{
    [Theory]
    [InlineData("solve on-de6-strict -N 2 --rank 2", "up to order 4")]
    [InlineData("solve ising-de8-strict --rank 1", "up to order 6")]
    [InlineData("solve ising-de8-strict --stencil 5", "at least 7 points")]
    [InlineData("solve on-de6-strict --regulator theta3", "theta4 and up")]
    [InlineData("solve cubic-de2 -N 2", "no vector field")]
    [InlineData("solve on-de4 --rank 2 --alpha 0", "alpha must lie")]
    [InlineData("flow on-de6-strict --coupling 0.1 --kappa 1 --until 1e9", "until must lie")]
    [InlineData("flow on-de6-strict --coupling -1 --critical", "coupling must lie")]
    [InlineData("eos ising-de8-strict -N 2", "single field")]
    [InlineData("scan on-de6-strict --vary g=1:2:3", "cannot be varied")]
    [InlineData("scan on-de6-strict --vary N=1:2:3 --shard 4/3", "A shard counts")]
    [InlineData("pms on-de6-strict --alpha-range 2:1", "range of alpha")]
    [InlineData("estimate on-de6-strict on-de2", "rising order")]
    [InlineData("shoot on-de6-strict", "Shooting needs")]
    [InlineData("study jacobian on-de6-strict --grid chebyshev --intervals 20 --out ~study", "uniform grid")]
    [InlineData("solve ~Two.cs", "holds several models")]
    [InlineData("solve ~Two.cs:Eihgth", "Eighth")]
    [InlineData("solve ~Two.cs:Mine.Eighth -N 2", "single field")]
    public void Nothing_is_derived_for_a_request_that_is_refused(string command, string reason)
    {
        Write(
            "Two.cs",
            """
            namespace Mine;
            [Ansatz(Symmetry.Z2, Products = VertexProducts.Strict), Potential("U"), Derivatives(8)] partial class Eighth;
            [Ansatz(Symmetry.Z2), Potential("U"), Derivatives(6)] partial class Sixth;
            """
        );
        var run = Run(command);
        run.Fails(2, reason);
        Assert.DoesNotContain("Deriving", run.Error, StringComparison.Ordinal);
        Assert.Empty(run.Out);
    }

    /// <summary>An outline that differed from its model could refuse what the model accepts.</summary>
    [Fact]
    public void An_outline_agrees_with_the_derived_model()
    {
        static object[] Facts(FlowDefinition model) =>
            [
                (model.Name, model.Symmetry, model.Projection, model.RegulatorDerivatives, model.UnitKinetics),
                .. model.Functions.Select(f => (f.Name, f.Order, f.Fields, f.Normalized, f.Uniform, f.Frozen)),
                .. model.Propagators.Select(channel => (channel.Count, channel.CountPerN)),
                .. model.Propagators.SelectMany(channel => channel.Terms),
            ];
        var models = BuiltInModels.Compiled().Append(DerivedOnce.Named("chiral-de2"));
        Assert.All(models.Where(model => !model.Definition.IsHandWritten), model =>
        {
            var outline = ModelOutline.OfClass(model.GetType())!.Definition;
            Assert.Equal(Facts(model.Definition), Facts(outline));
            Assert.InRange(
                outline.Functions.Max(function => function.Derivatives),
                2,
                model.Definition.Functions.Max(function => function.Derivatives)
            );
        });
    }
}
