using FrgGen.Generators.Equations;

namespace FrgGen.Generators.Tests;

public class LatexNameTests
{
    [Theory]
    [InlineData("lambda", @"{\lambda}")]
    [InlineData("lambda2", @"{\lambda}_{\mathrm{2}}")]
    [InlineData("Gamma_s", @"{\Gamma}_{\mathrm{s}}")]
    [InlineData("varphi", @"{\varphi}")]
    [InlineData("Alpha", @"{\mathrm{A}}")]
    [InlineData("Z_sigma", @"Z_{\mathrm{{\sigma}}}")]
    [InlineData("Zpi", @"Z_{\mathrm{{\pi}}}")]
    [InlineData("Zpion", @"Z_{\mathrm{pion}}")]
    [InlineData("W1", @"W_{\mathrm{1}}")]
    public void A_Greek_name_is_its_letter(string name, string latex) =>
        Assert.Equal(latex, new LatexNotation().Function(name, 0));

    [Fact]
    public void No_two_names_print_alike()
    {
        var notation = new LatexNotation();
        var names = "lambda λ lambda_ lambda1 lambda_1 λ₁ eta η pi Lambda beta β beta_V Zpi Zπ".Split(' ');
        var table = new SymbolTable(notation, names.Select(name => (name, false)), []);
        Assert.Distinct([.. names.Select(name => table.Jet(name, 0)), .. notation.Reserved]);
        Assert.Equal(@"{\beta}_{\mathrm{model}}", table.Jet("beta", 0));
    }
}
