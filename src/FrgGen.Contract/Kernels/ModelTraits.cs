namespace FrgGen.Kernels;

/// <summary>How the fixed points of a model leave the Gaussian one, where one loop tells them.</summary>
public enum OneLoopStart
{
    /// <summary>One at a time, each along an eigenfunction of V.</summary>
    Potential,

    /// <summary>Several at once, as the zeros of the flow of the quartic couplings. Their branches can cross.</summary>
    QuarticCouplings,

    /// <summary>As the zero of the flows of a Yukawa coupling and a quartic one.</summary>
    YukawaCoupling,
}

/// <summary>The redefinitions of the fields that can be recognized in an eigenvector.</summary>
public enum Redefinitions
{
    /// <summary>None, since the fields are not known.</summary>
    None,

    /// <summary>All that keep the symmetry.</summary>
    All,

    /// <summary>Those along the background. Others, which turn the field, exist too.</summary>
    AlongBackground,

    /// <summary>None, but the dimensions of the fields bound their eigenvalues.</summary>
    ByDimension,
}

/// <summary>The computations that have a meaning for some models only.</summary>
[Flags]
public enum Abilities
{
    /// <summary>None of them.</summary>
    None = 0,

    /// <summary>The operators of rank L.</summary>
    Ranks = 1,

    /// <summary>The friction of Model A.</summary>
    Dynamics = 2,

    /// <summary>The list of all fixed points.</summary>
    ListOfPoints = 4,

    /// <summary>The search for a point with further relevant directions.</summary>
    MulticriticalPoints = 8,

    /// <summary>The equation of state.</summary>
    EquationOfState = 16,

    /// <summary>The conversion to the measure ∫ d^dq/(2π)^d.</summary>
    UsualUnits = 32,
}

/// <summary>A number of directions in field space, which may grow with N.</summary>
/// <param name="count">The number at N = 0.</param>
/// <param name="countPerN">What each component adds.</param>
public readonly struct FieldCount(int count, int countPerN)
{
    /// <summary>The number at N = 0.</summary>
    public int Count { get; } = count;

    /// <summary>What each component adds.</summary>
    public int CountPerN { get; } = countPerN;

    /// <summary>The number at some N.</summary>
    public double At(double n) => Count + (CountPerN * n);
}

/// <summary>
/// What the generator knows about the physics of a model. The runtime asks for these, and never for the kind of the model.
/// The defaults claim nothing, apart from the fields of O(N). Functions are named by their indices.
/// </summary>
public sealed class ModelTraits
{
    /// <summary>What can be computed beside the critical point and flows.</summary>
    public Abilities Abilities { get; init; }

    /// <summary>Where the search for a fixed point starts.</summary>
    public OneLoopStart Start { get; init; }

    /// <summary>The lowest <see cref="FunctionDefinition.Order"/> whose equations have that fixed point.</summary>
    public int LowestOrder { get; init; }

    /// <summary>The equations hold above this dimension.</summary>
    public int LowestDimension { get; init; }

    /// <summary>
    /// Whether the kinetic term is q², so that V has the dimension 2 − η and ρ has d − 2 + η. The upper critical dimensions,
    /// the bound of unitarity and the theorem of Mermin and Wagner follow from that.
    /// </summary>
    public bool HasCanonicalDimensions { get; init; }

    /// <summary>The dimension of V, as a formula in <c>d</c>, <c>N</c>, <c>eta</c> and the parameters that is linear in <c>eta</c>.</summary>
    public string MassDimension { get; init; } = "2 - eta";

    /// <summary>The dimension of ρ, as such a formula.</summary>
    public string FieldDimension { get; init; } = "d - 2 + eta";

    /// <summary>Whether nothing is rescaled with k, so that the dimensions mean nothing, and a flow has no phase.</summary>
    public bool IsDimensionful { get; init; }

    /// <summary>Whether the rates hold t. The kernel then takes it as one more parameter, after the model's own.</summary>
    public bool DependsOnTime { get; init; }

    /// <summary>
    /// Whether the first function is the slope U′ of an effective potential. It is then positive at large ρ, its integral
    /// compares the depths of the wells, and its rate is linear in its second derivative.
    /// </summary>
    public bool HasPotential { get; init; }

    /// <summary>Whether the critical potential may rise everywhere, so that there is no ρ₀ to measure lengths in.</summary>
    public bool MayLackMinimum { get; init; }

    /// <summary>Whether every field is heavy where V is large, so that all loops fade there.</summary>
    public bool LoopsFadeWithMass { get; init; }

    /// <summary>The integrands grow like this power of 1/q at q = 0.</summary>
    public int LoopPole { get; init; }

    /// <summary>Whether the orders of the functions are those of the derivative expansion, which sets the natural α.</summary>
    public bool OrdersCountDerivatives { get; init; }

    /// <summary>Whether all orders leave out the same operators, so that the step between two cannot show that error.</summary>
    public bool OrdersShareError { get; init; }

    /// <summary>Whether some order of the ansatz is incomplete, as the warning FRG009 says.</summary>
    public bool LacksOperators { get; init; }

    /// <summary>Whether the outputs are critical exponents, and so as universal as η is.</summary>
    public bool OutputsAreExponents { get; init; }

    /// <summary>How redundant eigenvalues can be told.</summary>
    public Redefinitions Redefinitions { get; init; }

    /// <summary>The number of independent quadratic invariants. Each has a mass, which must be tuned to reach a transition.</summary>
    public int Masses { get; init; } = 1;

    /// <summary>The number of scalar fields.</summary>
    public FieldCount Fields { get; init; } = new(0, 1);

    /// <summary>Those of them whose mass is V and nothing else, and so vanishes at the minimum.</summary>
    public FieldCount GoldstoneModes { get; init; } = new(-1, 1);

    /// <summary>The terms of the potential beside U, in its expansion about the background. They vanish at an isotropic point.</summary>
    public IReadOnlyList<int> ExpansionTerms { get; init; } = [];

    /// <summary>
    /// The functions that hold a quartic coupling, with V first. It is the slope of one that goes with two fields, and the
    /// value of one that goes with four.
    /// </summary>
    public IReadOnlyList<int> QuarticCouplings { get; init; } = [0];

    /// <summary>The function in front of φ ψ̄ψ, if there is one. The first parameter then counts the components of ψ.</summary>
    public int? YukawaCoupling { get; init; }
}
