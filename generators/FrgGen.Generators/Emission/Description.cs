namespace FrgGen.Generators.Emission;

/// <summary>
/// An object of the contract as plain values, since the generator cannot load the contract's types. A value is a
/// number, a text, true, a <see cref="Choice"/>, another description, or an array of values.
/// </summary>
internal sealed class Description
{
    /// <summary>The constructor's arguments, in its order.</summary>
    public List<(string Name, object Value)> Arguments { get; } = [];

    public List<(string Name, object Value)> Properties { get; } = [];

    /// <summary>
    /// Sets an argument, whose name is in lower case, or a property. Null, false and an empty array leave the default.
    /// </summary>
    public object? this[string name]
    {
        set
        {
            if (value is not (null or false or Array { Length: 0 }))
            {
                (char.IsLower(name[0]) ? Arguments : Properties).Add((name, value));
            }
        }
    }
}

/// <summary>A member of one of the contract's enums, or several of its flags.</summary>
/// <param name="Type">The enum, as generated code spells it.</param>
/// <param name="Members">The members' names.</param>
internal sealed record Choice(string Type, params string[] Members);
