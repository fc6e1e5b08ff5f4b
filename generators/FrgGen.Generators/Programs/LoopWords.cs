using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Derivation;
using FrgGen.Generators.Equations;

namespace FrgGen.Generators.Programs;

/// <summary>Names and formulas for an ansatz's propagators and loops, in the symbols of its equations.</summary>
internal sealed class LoopWords(Truncation truncation)
{
    private static readonly TextNotation Text = new();

    private readonly FormulaPrinter printer = new(
        truncation,
        Text,
        new SymbolTable(Text, truncation.Unknowns.Select(unknown => (unknown.Name, unknown.Uniform)), [])
    );

    /// <summary>The stem of the identifiers that belong to a channel.</summary>
    public static string Stem(Channel channel) =>
        channel switch
        {
            Channel.Radial => "radial",
            Channel.Transverse => "transverse",
            Channel.Difference => "difference",
            Channel.FermionVector => "fermionVector",
            Channel.FermionScalar => "fermionScalar",
            _ => "channel" + Propagator.NameOf(channel).Substring(1),
        };

    /// <summary>A power as part of an identifier. A digit alone would read as a Taylor coefficient.</summary>
    public static string Power(string name, int exponent) =>
        exponent switch
        {
            1 => name,
            2 => name + "Sq",
            3 => name + "Cubed",
            _ => $"{name}Pow{exponent}",
        };

    /// <summary>Names a Taylor coefficient of a propagator, and gives the formula of the first.</summary>
    public static Node NamePropagator(Node value, Propagator symbol, string formula)
    {
        var (title, first) = (Stem(symbol.Channel) + "Propagator", symbol with { Taylor = 0 });
        value.Named(symbol.ToString()).Written(symbol.ToString());
        return symbol.Taylor switch
        {
            0 => value.Explained($"Propagator: {symbol} = {formula}", title),
            1 => value.Explained($"{symbol} = d{first}/dy", title + "Slope"),
            var k => value.Explained($"{symbol} = (d/dy)^{k} {first} / {k}!", $"{title}Taylor{k}"),
        };
    }

    /// <summary>Names a loop integral after its integrand, as in loop_y_Gs0Sq_Gs1.</summary>
    public Node NameLoop(Node value, LoopIntegral integral)
    {
        List<(string Name, int Exponent)> factors =
        [
            .. integral.YPower == 0 ? [] : new[] { ("y", integral.YPower) },
            .. integral
                .Propagators.GroupBy(symbol => Propagator.Of(symbol).ToString())
                .Select(same => (same.Key, same.Count())),
        ];
        var integrand = string.Join(" ", factors.Select(factor => Text.Power(factor.Name, factor.Exponent)));
        var formula = Text.Integral((truncation.HasFermions ? "" : "Rdot ") + integrand);
        return value
            .Named("loop_" + string.Join("_", factors.Select(factor => Power(factor.Name, factor.Exponent))))
            .Written(formula)
            .Explained("Loop integral: " + formula);
    }

    /// <summary>A polynomial in the declared functions, ρ and y.</summary>
    public string Sum(IEnumerable<KineticTerm> terms) => Notation.Sum(printer.Summands(terms));
}
