using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Derivation;

/// <summary>A ρ-derivative of a coupling.</summary>
internal readonly record struct Jet(int Coupling, int Derivative)
{
    /// <summary>
    /// The number of derivatives that can occur: a vertex has a leg for each derivative of the ansatz, and two for the
    /// loop.
    /// </summary>
    public const int Orders = Limits.Order + 3;

    public int Symbol => (Coupling * Orders) + Derivative;

    public static Jet Of(int symbol) => new(symbol / Orders, symbol % Orders);

    /// <summary>The fields that go with the jet, less the two that its vertex gives to the loop.</summary>
    public int PhiPower(Truncation truncation) => truncation.Couplings[Coupling].Fields + (2 * Derivative) - 2;
}

internal enum Channel
{
    /// <summary>Gσ.</summary>
    Radial,

    /// <summary>Gπ.</summary>
    Transverse,

    /// <summary>D = (Gσ − Gπ)/φ².</summary>
    Difference,

    /// <summary>The channels of a declared symmetry, beside the radial one, are numbered from here.</summary>
    FirstDeclared,
}

/// <summary>A Taylor coefficient in y of a propagator.</summary>
internal readonly record struct Propagator(Channel Channel, int Taylor)
{
    private const int Orders = Limits.Order + 1;

    public int Symbol => ((int)Channel * Orders) + Taylor;

    public static Propagator Of(int symbol) => new((Channel)(symbol / Orders), symbol % Orders);

    /// <summary>Gs, Gp or D; and GA, GB and so on for a declared symmetry.</summary>
    public static string NameOf(Channel channel) =>
        channel switch
        {
            Channel.Radial => "Gs",
            Channel.Transverse => "Gp",
            Channel.Difference => "D",
            _ => "G" + "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghi"[channel - Channel.FirstDeclared],
        };

    public override string ToString() => NameOf(Channel) + Taylor;
}
