using System.Reflection;

namespace FrgGen.Compiler;

/// <summary>
/// The built-in models. Each is here as a class with attributes and no kernel, and as source, from which it is derived
/// on first use unless the program has its package.
/// </summary>
internal static class BuiltInModels
{
    private static readonly string[] Packages =
    [
        "FrgGen.Models",
        "FrgGen.Models.ONFourthOrder",
        "FrgGen.Models.IsingSixthOrder",
    ];

    public static IEnumerable<IFlowModel> Compiled() =>
        Packages.Select(TryLoad).OfType<Assembly>().SelectMany(ModelAssembly.Models);

    /// <summary>The classes with no kernel. Each source is a resource with its class's name.</summary>
    public static IEnumerable<Type> Declared() =>
        typeof(BuiltInModels)
            .Assembly.GetManifestResourceNames()
            .Select(name => typeof(BuiltInModels).Assembly.GetType(name, throwOnError: true)!);

    public static string NameOf(Type declared) =>
        declared.GetCustomAttribute<AnsatzAttribute>()?.Name ?? declared.GetCustomAttribute<FlowAttribute>()!.Name!;

    public static string SourceOf(Type declared)
    {
        using var reader = new StreamReader(declared.Assembly.GetManifestResourceStream(declared.FullName!)!);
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
