using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace FrgGen.Problem;

/// <summary>
/// The version of what the generator puts into an assembly. It is plain assembly metadata, so that it can be read from
/// a model whose types this runtime could not load.
/// </summary>
internal static class ModelFormat
{
    /// <summary>The newest version that this runtime understands. An assembly that states none has version 1.</summary>
    public const int Newest = 4;

    private const string Key = "FrgGen.ModelFormat";

    private static readonly ConditionalWeakTable<Assembly, object> Versions = [];

    /// <summary>A model's definition, once it is known that this runtime can read it.</summary>
    public static FlowDefinition DefinitionOf(IFlowModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        Check(model.GetType().Assembly, model.GetType().Name);
        return model.Definition;
    }

    public static void Check(Assembly assembly, string name)
    {
        var version = (int)Versions.GetValue(assembly, static assembly => VersionOf(assembly));
        if (version > Newest)
        {
            throw new ArgumentException(
                Invariant(
                    $"'{name}' is a compiled model of format version {version}, which is newer than this "
                        + $"FrgGen's version {Newest}. Update FrgGen, or compile the model again with this one."
                )
            );
        }
    }

    private static int VersionOf(Assembly assembly)
    {
        var highest = 1;
        foreach (
            var entry in assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Where(entry => entry.Key == Key)
        )
        {
            var isNumber = int.TryParse(entry.Value, CultureInfo.InvariantCulture, out var version);
            highest = Math.Max(highest, isNumber ? version : int.MaxValue);
        }

        return highest;
    }
}
