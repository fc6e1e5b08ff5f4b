namespace FrgGen;

/// <summary>
/// Marks a partial class whose flow equations are written by hand, one <see cref="RateAttribute"/> method for each
/// function.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class FlowAttribute : Attribute
{
    /// <summary>The model's name; by default that of the class.</summary>
    public string? Name { get; set; }

    /// <summary>
    /// The range of ρ on which the <see cref="GuessAttribute"/> methods are sampled first. Zero lets the solver choose.
    /// </summary>
    public double Extent { get; set; }

    /// <summary>Whether the rates rescale nothing with k. Such a model has flows, and no fixed point or phase.</summary>
    public bool Dimensionful { get; set; }

    /// <summary>
    /// The dimension of the first function, as a formula in <c>d</c>, <c>N</c>, <c>eta</c> and the parameters that is
    /// linear in <c>eta</c>. By default it is <c>2 - eta</c>.
    /// </summary>
    public string? MassDimension { get; set; }

    /// <summary>The dimension of ρ, as such a formula. By default it is <c>d - 2 + eta</c>.</summary>
    public string? FieldDimension { get; set; }
}

/// <summary>Declares a parameter of a hand-written flow, which can be set at run time.</summary>
/// <param name="name">The name of the method arguments that receive it.</param>
/// <param name="value">Its default value.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class ParameterAttribute(string name, double value) : Attribute
{
    /// <summary>The name of the method arguments that receive the parameter.</summary>
    public string Name { get; } = name;

    /// <summary>The default value.</summary>
    public double Value { get; } = value;
}

/// <summary>
/// Marks the static method that gives ∂ₜ of a function, with t = −log(k/Λ). Its arguments are bound by name:
/// <c>rho</c>, <c>eta</c>, <c>d</c>, <c>N</c>, <c>t</c>, a parameter, a function <c>F</c> or its derivatives <c>F1</c>,
/// <c>F2</c>, …; one may be an <see cref="ILoop"/>.
/// </summary>
/// <param name="function">The function's name.</param>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class RateAttribute(string function) : Attribute
{
    /// <summary>The function's name.</summary>
    public string Function { get; } = function;
}

/// <summary>
/// Marks a static method of <c>rho</c>, <c>d</c>, <c>N</c> and the parameters from which Newton's method starts a
/// function.
/// </summary>
/// <param name="function">The function's name.</param>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class GuessAttribute(string function) : Attribute
{
    /// <summary>The function's name.</summary>
    public string Function { get; } = function;
}

/// <summary>
/// Marks a static method that stands in place of a function's rate: an expression that must vanish. The function then
/// follows the others, and adds no eigenvalue. Its arguments are bound as those of a <see cref="RateAttribute"/>
/// method.
/// </summary>
/// <param name="function">The function's name.</param>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class ConstraintAttribute(string function) : Attribute
{
    /// <summary>The function's name.</summary>
    public string Function { get; } = function;
}

/// <summary>
/// Marks a static method that gives a number to report. It is read at the potential's outermost minimum, or at the
/// origin where there is none. Its arguments are bound as those of a <see cref="RateAttribute"/> method.
/// </summary>
/// <param name="name">The number's name in results.</param>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class OutputAttribute(string name) : Attribute
{
    /// <summary>The number's name in results.</summary>
    public string Name { get; } = name;
}
