using System.ComponentModel;
using System.Reflection;

namespace FrgGen;

/// <summary>
/// The generated code of a model as text, for a snapshot test: <c>Verify(ModelSnapshot.Of&lt;MyModel&gt;())</c>.
/// </summary>
public static class ModelSnapshot
{
    /// <summary>
    /// The equations, definition and kernel of a model, followed by those of its friction and its sector. Where the
    /// terms are a table, digests stand for the table and the kernel. The text is the same on every platform.
    /// </summary>
    /// <typeparam name="TModel">A class with <see cref="AnsatzAttribute"/> or <see cref="FlowAttribute"/>.</typeparam>
    /// <returns>Lines that end in a line feed.</returns>
    /// <exception cref="ArgumentException">The class has no generated code, or none of format version 4.</exception>
    public static string Of<TModel>()
        where TModel : class
    {
        var holder = typeof(TModel).GetNestedType("FrgGenSnapshot", BindingFlags.NonPublic);
        return holder?.GetCustomAttribute<DefaultValueAttribute>()?.Value as string
            ?? throw new ArgumentException(
                $"'{typeof(TModel).Name}' has no generated code to take a snapshot of. It must be a partial class "
                    + "with [Ansatz] or [Flow], compiled by this version of FrgGen."
            );
    }
}
