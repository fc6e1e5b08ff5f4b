namespace FrgGen;

/// <summary>The symmetry of an ansatz.</summary>
public enum Symmetry
{
    /// <summary>A single field <c>phi</c>, symmetric under a change of sign.</summary>
    Z2,

    /// <summary>A field <c>phi_a</c> with N components, symmetric under rotations.</summary>
    ON,

    /// <summary>
    /// Whatever symmetry the terms have, in the fields of <see cref="FieldAttribute"/>. ρ is half the sum of the
    /// squares of all fields, and there is one η.
    /// </summary>
    Declared,
}

/// <summary>Which products of vertices the flow equations keep.</summary>
public enum VertexProducts
{
    /// <summary>Every product.</summary>
    Full,

    /// <summary>Only products whose vertices together hold no more derivatives than the order of the ansatz.</summary>
    Strict,
}

/// <summary>
/// The momenta at which the flows are read from the vertices. Only O(N) with strict products depends on that, from
/// fourth order on.
/// </summary>
public enum VertexProjection
{
    /// <summary>Trial momenta for a fourth order that is written term by term, and otherwise edge probes.</summary>
    Default,

    /// <summary>Each contracted pair of derivatives has an axis of its own.</summary>
    EdgeProbes,

    /// <summary>The simplest whole vectors that tell the operators apart. They serve up to fourth order.</summary>
    TrialMomenta,
}

/// <summary>
/// Marks a partial class as a derivative-expansion ansatz, whose flow equations the generator derives.
/// </summary>
/// <param name="symmetry">The symmetry of the field.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class AnsatzAttribute(Symmetry symmetry) : Attribute
{
    /// <summary>The symmetry of the field.</summary>
    public Symmetry Symmetry { get; } = symmetry;

    /// <summary>The model's name; by default that of the class.</summary>
    public string? Name { get; set; }

    /// <summary>Which products of vertices to keep.</summary>
    public VertexProducts Products { get; set; }

    /// <summary>The momenta at which the flows are read, where the result depends on them.</summary>
    public VertexProjection Projection { get; set; }
}

/// <summary>Declares the local potential. The unknown is its derivative by ρ, called V.</summary>
/// <param name="name">The potential's name.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class PotentialAttribute(string name) : Attribute
{
    /// <summary>The potential's name.</summary>
    public string Name { get; } = name;
}

/// <summary>
/// Stands in place of an ansatz's functions and terms: a complete basis of operators up to some order, with <c>Z</c>
/// normalized.
/// </summary>
/// <param name="order">The number of derivatives, which is even.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class DerivativesAttribute(int order) : Attribute
{
    /// <summary>The number of derivatives.</summary>
    public int Order { get; } = order;
}

/// <summary>
/// Derives an ansatz's perturbations that break its symmetry too: those of any rank of O(N), or the odd ones of Z2.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class RanksAttribute : Attribute;

/// <summary>
/// Derives the flow of an ansatz's friction in Model A too, from which the dynamic exponent z follows. It serves Z2 and
/// O(N) up to second order.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class DynamicsAttribute : Attribute;

/// <summary>
/// Adds Dirac fermions to an ansatz of Z2 or O(N). Its terms can then hold the field and its conjugate, with the matrices
/// <c>gamma_m</c> and <c>tau_a</c> between them. The parameter Npsi is the number of their components.
/// </summary>
/// <param name="name">The field's name, such as psi. Its conjugate has "bar" appended.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class FermionAttribute(string name) : Attribute
{
    /// <summary>The field's name.</summary>
    public string Name { get; } = name;
}

/// <summary>Declares a flowing function of ρ.</summary>
/// <param name="name">The name by which terms and rates refer to it.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class FunctionAttribute(string name) : Attribute
{
    /// <summary>The name by which terms and rates refer to the function.</summary>
    public string Name { get; } = name;

    /// <summary>Holds the function at 1 at the normalization point, which defines η.</summary>
    public bool Normalized { get; set; }

    /// <summary>Makes the function a constant whose flow is read at the potential's minimum.</summary>
    public bool Uniform { get; set; }
}

/// <summary>Adds a coefficient times an operator to the ansatz, such as <c>Z/2 * (d_m phi_a)^2</c>.</summary>
/// <param name="expression">The term.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class TermAttribute(string expression) : Attribute
{
    /// <summary>The term.</summary>
    public string Expression { get; } = expression;
}
