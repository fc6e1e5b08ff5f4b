using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using FrgGen.Problem;

namespace FrgGen.Compiler;

/// <summary>Finds the models in an assembly. Built-in ones are found just as a user's are.</summary>
internal static class ModelAssembly
{
    public static List<IFlowModel> Load(string path, byte[] image)
    {
        // The contract comes from this process, and any other dependency from beside the file.
        var context = new AssemblyLoadContext(path);
        context.Resolving += (_, name) =>
        {
            var beside = Path.Combine(Path.GetDirectoryName(Path.GetFullPath(path))!, name.Name + ".dll");
            return File.Exists(beside) ? context.LoadFromAssemblyPath(beside) : null;
        };
        try
        {
            var assembly = context.LoadFromStream(new MemoryStream(image));
            ModelFormat.Check(assembly, path);
            return [.. Models(assembly)];
        }
        catch (BadImageFormatException exception)
        {
            throw new IOException($"'{path}' is not a .NET assembly that can be run.", exception);
        }
        catch (ReflectionTypeLoadException exception)
        {
            throw new IOException(
                $"'{path}' cannot be loaded: {exception.LoaderExceptions.FirstOrDefault()?.Message}",
                exception
            );
        }
    }

    /// <summary>The generated members use no state, so no constructor runs, and a class may have any.</summary>
    public static IEnumerable<IFlowModel> Models(Assembly assembly) =>
        assembly
            .GetTypes()
            .Where(type =>
                type is { IsAbstract: false, ContainsGenericParameters: false }
                && type.IsAssignableTo(typeof(IFlowModel))
            )
            .Select(type => (IFlowModel)RuntimeHelpers.GetUninitializedObject(type))
            .Where(HasKernel);

    private static bool HasKernel(IFlowModel model)
    {
        try
        {
            return model.Definition is not null;
        }
        catch (InvalidOperationException)
        {
            return false;
        }
    }
}
