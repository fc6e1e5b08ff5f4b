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

/// <summary>The factors of a loop's integrand: the propagator of each channel, and with fermions a few that are none.</summary>
internal enum Channel
{
    /// <summary>Gσ.</summary>
    Radial,

    /// <summary>Gπ.</summary>
    Transverse,

    /// <summary>D = (Gσ − Gπ)/φ².</summary>
    Difference,

    /// <summary>Fv, in the fermions' propagator G = −i q̸ Fv + φ̸ Fs.</summary>
    FermionVector,

    /// <summary>Fs.</summary>
    FermionScalar,

    /// <summary>With fermions each integral names its Ṙ, as a factor beside the propagators. This is the bosons'.</summary>
    BosonRegulator,

    /// <summary>The fermions' Ṙ, over i q̸.</summary>
    FermionRegulator,

    /// <summary>Npsi, the factor of a closed fermion loop.</summary>
    FermionComponents,

    /// <summary>The channels of a declared symmetry, beside the radial one, are numbered from here.</summary>
    FirstDeclared,
}

/// <summary>A Taylor coefficient in y of a propagator.</summary>
internal readonly record struct Propagator(Channel Channel, int Taylor)
{
    private const int Orders = Limits.Order + 1;

    public int Symbol => ((int)Channel * Orders) + Taylor;

    /// <summary>The powers of φ that go with the symbol.</summary>
    public int PhiPower =>
        Channel switch
        {
            Channel.Difference => 2,
            Channel.FermionScalar => 1,
            _ => 0,
        };

    /// <summary>The powers of momentum that go with it.</summary>
    public int Momenta => (2 * Taylor) + (Channel is Channel.FermionVector or Channel.FermionRegulator ? 1 : 0);

    /// <summary>False for the other factors of an integrand, which have no Taylor coefficients.</summary>
    public bool Propagates =>
        Channel is not (Channel.BosonRegulator or Channel.FermionRegulator or Channel.FermionComponents);

    public static Propagator Of(int symbol) => new((Channel)(symbol / Orders), symbol % Orders);

    /// <summary>Gs, Gp or D; and GA, GB and so on for a declared symmetry.</summary>
    public static string NameOf(Channel channel) =>
        channel switch
        {
            Channel.Radial => "Gs",
            Channel.Transverse => "Gp",
            Channel.Difference => "D",
            Channel.FermionVector => "Fv",
            Channel.FermionScalar => "Fs",
            Channel.BosonRegulator => "Rdot",
            Channel.FermionRegulator => "RdotF",
            Channel.FermionComponents => Truncation.FermionComponents,
            _ => "G" + "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghi"[channel - Channel.FirstDeclared],
        };

    public override string ToString() => NameOf(Channel) + (Propagates ? $"{Taylor}" : "");
}
