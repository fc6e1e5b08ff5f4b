using System.Reflection;

namespace FrgGen.Compiler;

/// <summary>
/// The built-in models: those that come compiled, and those that are derived on first use from their embedded source.
/// </summary>
internal static class BuiltInModels
{
    private static readonly string[] Assemblies =
    [
        "FrgGen.Models",
        "FrgGen.Models.ONFourthOrder",
        "FrgGen.Models.IsingSixthOrder",
    ];

    public static IEnumerable<IFlowModel> Compiled() =>
        Assemblies.Select(TryLoad).OfType<Assembly>().SelectMany(ModelAssembly.Models);

    /// <summary>
    /// Their classes, which have attributes and no kernel. Each source is a resource with its class's name.
    /// </summary>
    public static IEnumerable<Type> OnFirstUse() =>
        typeof(BuiltInModels)
            .Assembly.GetManifestResourceNames()
            .Select(name => typeof(BuiltInModels).Assembly.GetType(name, throwOnError: true)!);

    public static string NameOf(Type onFirstUse) => onFirstUse.GetCustomAttribute<AnsatzAttribute>()!.Name!;

    public static string SourceOf(Type onFirstUse)
    {
        using var reader = new StreamReader(onFirstUse.Assembly.GetManifestResourceStream(onFirstUse.FullName!)!);
        return reader.ReadToEnd();
    }

    private static Assembly? TryLoad(string name)
    {
        try
        {
            return Assembly.Load(name);
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }
}
