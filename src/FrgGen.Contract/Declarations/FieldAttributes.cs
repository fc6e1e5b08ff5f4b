namespace FrgGen;

/// <summary>
/// Declares a real boson of an ansatz with <see cref="Symmetry.Declared"/>. All such fields share one η. For fermions, see
/// <see cref="FermionAttribute"/>.
/// </summary>
/// <param name="name">The name by which terms refer to it.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class FieldAttribute(string name) : Attribute
{
    /// <summary>The name by which terms refer to the field.</summary>
    public string Name { get; } = name;

    /// <summary>Gives the field N components, as in <c>u_a</c>. All vectors rotate under the same O(N).</summary>
    public bool Vector { get; set; }
}

/// <summary>
/// The direction in field space along which the functions of ρ are read, such as <c>x + y</c> or <c>u_1 + v_2</c>.
/// </summary>
/// <param name="direction">A sum of fields.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class BackgroundAttribute(string direction) : Attribute
{
    /// <summary>A sum of fields.</summary>
    public string Direction { get; } = direction;
}

/// <summary>Names an expression in the fields, for use in terms, in later definitions and after a derivative.</summary>
/// <param name="name">The name.</param>
/// <param name="expression">What it stands for.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class DefineAttribute(string name, string expression) : Attribute
{
    /// <summary>The name.</summary>
    public string Name { get; } = name;

    /// <summary>What it stands for.</summary>
    public string Expression { get; } = expression;
}
