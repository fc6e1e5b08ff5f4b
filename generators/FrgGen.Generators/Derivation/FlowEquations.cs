using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Derivation;

/// <summary>Scale × Σ numerator × (1 or N) / (d (d+2) …), with up to one factor below for each two derivatives.</summary>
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

/// <summary>The β function of every flowing coupling, regular at ρ = 0.</summary>
/// <param name="Truncation">The ansatz.</param>
/// <param name="Betas">The terms of each β function.</param>
/// <param name="Integrals">The distinct integrals, to which the terms refer by index.</param>
/// <param name="Inverse">Kσ and Kπ without the regulator, and (Kσ − Kπ)/φ², by <see cref="Channel"/>.</param>
internal sealed record FlowEquations(
    Truncation Truncation,
    IReadOnlyList<IReadOnlyList<FlowTerm>> Betas,
    IReadOnlyList<LoopIntegral> Integrals,
    IReadOnlyList<IReadOnlyList<KineticTerm>> Inverse
)
{
    public int TermCount => Betas.Sum(beta => beta.Sum(term => term.Integrals.Length));

    /// <summary>The highest Taylor coefficient of a propagator that occurs.</summary>
    public int TaylorOrder =>
        Integrals.Max(integral => integral.Propagators.Max(symbol => Propagator.Of(symbol).Taylor));
}
