using System.Collections;
using FrgGen.Kernels;

namespace FrgGen.Generators.Tests;

/// <summary>A model must behave alike whether it states its traits or was compiled in a format without them.</summary>
public class TraitsTests
{
    [Theory]
    [InlineData("ONLocalPotential")]
    [InlineData("ONLocalPotentialPrime")]
    [InlineData("ONSecondOrder")]
    [InlineData("IsingSecondOrder")]
    [InlineData("IsingFourthOrderStrict")]
    [InlineData("ChiralLocalPotential")]
    [InlineData("ChiralSecondOrder")]
    [InlineData("Scalars")]
    [InlineData("Vectors")]
    [InlineData("YukawaIsingFirstOrder")]
    [InlineData("YukawaIsingSecondOrder")]
    [InlineData("YukawaONFirstOrder")]
    [InlineData("WilsonPolchinski")]
    public void The_stated_traits_are_those_that_the_adapter_infers(string file)
    {
        var run = Compiler.Run(Compiler.Resource(file));
        var definitions = Definitions(run);
        Assert.NotEmpty(definitions);
        Assert.Equal(
            definitions.Count,
            run.Files.Count(generated =>
                generated.HintName.EndsWith(".Flow.g.cs", StringComparison.Ordinal)
                && generated.SourceText.ToString().Contains("Traits = new()", StringComparison.Ordinal)
            )
        );
        Assert.All(definitions, model => Assert.Equal(Values(EarlierFormats.TraitsOf(model)), Values(model.Traits)));
    }

    [Fact]
    public void A_sector_and_a_friction_have_the_traits_of_their_model()
    {
        var source = "[Ranks, Dynamics] " + Compiler.Ansatz("Z2", "Z", "Z/2 * (d_m phi)^2");
        var model = Assert.Single(Definitions(Compiler.Run(source)));
        Assert.Equal(Values(model.Traits), Values(model.Sector!.Traits));
        Assert.Equal(Values(model.Traits), Values(model.Dynamics!.Traits));
    }

    private static List<FlowDefinition> Definitions(Compiler run) =>
        [.. run.Models().Select(type => ((IFlowModel)Activator.CreateInstance(type)!).Definition)];

    private static List<(string Name, object? Value)> Values(ModelTraits traits) =>
        [
            .. from property in typeof(ModelTraits).GetProperties()
            let value = property.GetValue(traits)
            select (
                property.Name,
                value is IEnumerable list and not string ? string.Join(' ', list.Cast<int>()) : value
            ),
        ];
}
