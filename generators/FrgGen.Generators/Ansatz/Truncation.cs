using FrgGen.Generators.Algebra;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Ansatz;

internal enum CouplingKind
{
    /// <summary>The potential; its symbol is V = U′.</summary>
    Potential,

    /// <summary>A function of ρ.</summary>
    Function,

    /// <summary>A flowing constant.</summary>
    Uniform,

    /// <summary>A number that does not flow.</summary>
    Fixed,

    /// <summary>An operator that completes the basis for the projection, and whose coefficient is zero.</summary>
    Missing,
}

/// <summary>An operator and its coefficient, which is regular at ρ = 0.</summary>
/// <param name="Name">The coefficient's name.</param>
/// <param name="Kind">What kind of coefficient it is.</param>
/// <param name="Operator">What it multiplies.</param>
/// <param name="Site">The term to blame for it.</param>
internal sealed record Coupling(string Name, CouplingKind Kind, Operator Operator, Site Site)
{
    /// <summary>
    /// Null if the coefficient is a declared function. Otherwise it is Σ weight × function / ρ, with weight 1 for its
    /// own.
    /// </summary>
    public Rational[]? Difference { get; init; }

    /// <summary>Null unless the coupling is a perturbation of rank L.</summary>
    public SectorRole? Sector { get; init; }

    /// <summary>
    /// The number of fields that go with the symbol, which for V is that of ρ. A perturbation has L more: its factors
    /// n·φ, or for Z2 its odd φ.
    /// </summary>
    public int Fields => Kind == CouplingKind.Potential ? 2 : Operator.Fields - (IsFermionic ? 0 : Operator.Fields % 2);

    public bool IsFermionic => Operator.Summands[0].Invariant.Bilinear is not null;

    /// <summary>Whether it is the term ψ̄γ·∂ψ, which sets the scale of the fermions.</summary>
    public bool IsFermionKinetic => IsFermionic && Fields == 2;
}

/// <summary>An unknown as the grid carries it, in front of an operator with so many derivatives and fields.</summary>
internal sealed record Unknown(string Name, int Order, int Fields, bool Normalized, bool Uniform, Rational Frozen)
{
    public const string FieldEta = "eta";
    public const string FermionEta = "eta_psi";

    /// <summary>Whether two of the fields are fermions. They count as one more derivative in the order.</summary>
    public bool IsFermionic { get; init; }

    /// <summary>For a normalized function, the anomalous dimension that its normalization defines.</summary>
    public string EtaName { get; init; } = FieldEta;

    public bool Constrained { get; init; }

    /// <summary>
    /// Whether it is a function of the fixed point about which a sector is linear, and so has no flow there.
    /// </summary>
    public bool IsGiven { get; init; }

    /// <summary>The lowest rank that has this perturbation.</summary>
    public int LeastRank { get; init; }
}

/// <summary>
/// A checked ansatz. The first couplings correspond to the unknowns one by one, and the very first is the potential.
/// </summary>
internal sealed record Truncation(
    FieldContent Content,
    bool Strict,
    IReadOnlyList<Unknown> Unknowns,
    IReadOnlyList<Coupling> Couplings
)
{
    /// <summary>The parameter for the number of the fermions' components.</summary>
    public const string FermionComponents = "Npsi";

    /// <summary>That of spinful graphene: two spins, two valleys and two sublattices.</summary>
    public const string DefaultFermionComponents = "8";

    /// <summary>
    /// The direction along which the functions are read. The vectors' components are numbered from 0, with no gap.
    /// </summary>
    public IReadOnlyList<(int Kind, int Component, long Value)> Background { get; init; } = [];

    /// <summary>
    /// Whether the flows are read from vertices whose legs have small whole vectors as momenta. Otherwise each contracted pair of
    /// derivatives, which is an edge of the operator's graph, gets a momentum axis of its own.
    /// </summary>
    public bool UsesTrialMomenta { get; init; }

    /// <summary>The orders in derivatives at which a declared symmetry is known to allow further operators.</summary>
    public IReadOnlyList<int> IncompleteOrders { get; init; } = [];

    /// <summary>Whether the ansatz has been warned that it lacks an operator of one of its orders.</summary>
    public bool LacksOperators { get; init; }

    /// <summary>Null unless the equations depend on it, as only strict ones of O(N) from fourth order on do.</summary>
    public ProjectionKind? Projection =>
        Content != FieldContent.ON || !Strict || Order < 4 ? null
        : UsesTrialMomenta ? ProjectionKind.TrialMomenta
        : ProjectionKind.EdgeProbes;

    public bool HasFermions => Couplings.Any(coupling => coupling.IsFermionic);

    public bool IsSector => Unknowns[0].IsGiven;

    public int Order => Couplings.Max(coupling => coupling.Operator.Order);
}
