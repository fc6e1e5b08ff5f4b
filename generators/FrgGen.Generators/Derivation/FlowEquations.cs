using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// Scale × Σ numerator × (1 or N) / (d (d+2) …), with up to one factor below for each two derivatives.
/// </summary>
internal sealed record Coefficient(Rational Scale, EquatableArray<long> Numerators)
{
    public const int Length = 2 * ((Limits.Order / 2) + 1);

    public static int IndexOf(int angularFactors, bool timesN) => (2 * angularFactors) + (timesN ? 1 : 0);
}

/// <summary>∫ Ṙ yᵃ times a product of <see cref="Propagator"/> symbols, with the measure 4 ∫ q^(d−1) dq.</summary>
internal readonly record struct LoopIntegral(int YPower, EquatableArray<int> Propagators);

/// <summary>A power of ρ times a product of <see cref="Jet"/> symbols, with the integrals that it multiplies.</summary>
internal sealed record FlowTerm(
    int RhoPower,
    EquatableArray<int> Jets,
    (Coefficient Coefficient, int Integral)[] Integrals
);

/// <summary>
/// A summand of an inverse propagator: factor × ρ^RhoPower × y^YPower × a jet, which is 1 for a fixed coupling.
/// </summary>
internal sealed record KineticTerm(Rational Factor, int RhoPower, int YPower, Jet Jet);

/// <summary>Directions in field space that share a propagator. They number Count + CountPerN × N.</summary>
/// <param name="Channel">The propagator's symbol.</param>
/// <param name="Inverse">Its inverse, without the regulator.</param>
/// <param name="Count">The directions, at N = 0.</param>
/// <param name="CountPerN">The further ones for each component.</param>
/// <param name="Example">One of them, in the term language.</param>
internal sealed record ChannelEquation(
    Channel Channel,
    IReadOnlyList<KineticTerm> Inverse,
    int Count,
    int CountPerN,
    string Example
);

/// <summary>The fermions' inverse propagator without the regulator: i q̸ Kinetic + φ̸ Mass.</summary>
internal sealed record FermionEquation(IReadOnlyList<KineticTerm> Kinetic, IReadOnlyList<KineticTerm> Mass);

/// <summary>The β function of every flowing coupling, regular at ρ = 0.</summary>
/// <param name="Truncation">The ansatz.</param>
/// <param name="Betas">The terms of each β function.</param>
/// <param name="Integrals">The distinct integrals, to which the terms refer by index.</param>
/// <param name="Channels">The propagators, the radial one first.</param>
/// <param name="Excess">For O(N), (Kσ − Kπ)/φ², from which D follows.</param>
internal sealed record FlowEquations(
    Truncation Truncation,
    IReadOnlyList<IReadOnlyList<FlowTerm>> Betas,
    IReadOnlyList<LoopIntegral> Integrals,
    IReadOnlyList<ChannelEquation> Channels,
    IReadOnlyList<KineticTerm>? Excess
)
{
    /// <summary>Null without fermions.</summary>
    public FermionEquation? Fermions { get; init; }

    public int TermCount => Betas.Sum(beta => beta.Sum(term => term.Integrals.Length));

    /// <summary>Whether every inverse propagator is a constant plus y + r(y).</summary>
    public bool HasUnitKinetics =>
        !Truncation.HasFermions
        && Channels.All(channel =>
            channel.Inverse.Where(term => term.YPower > 0).ToList() is { Count: 1 } kinetic
            && kinetic[0].Factor == 1
            && Truncation.Couplings[kinetic[0].Jet.Coupling].Kind != CouplingKind.Function
        );

    /// <summary>The highest Taylor coefficient of a propagator that occurs.</summary>
    public int TaylorOrder =>
        Integrals.Max(integral => integral.Propagators.Max(symbol => Propagator.Of(symbol).Taylor));
}
