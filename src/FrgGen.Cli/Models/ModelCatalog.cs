using System.Reflection;
using System.Runtime.Loader;
using FrgGen.Cli.Files;

namespace FrgGen.Cli.Models;

/// <summary>Turns a MODEL argument into a model. Built-in ones are found in their assemblies just as a user's are.</summary>
internal static class ModelCatalog
{
    private static readonly string[] BuiltInAssemblies = ["FrgGen.Models", "FrgGen.Models.ONFourthOrder", "FrgGen.Models.IsingSixthOrder"];

    public static IEnumerable<Type> BuiltIn() => BuiltInAssemblies.Select(Assembly.Load).SelectMany(ModelsIn);

    /// <summary>The file that an argument names, if it names one.</summary>
    public static string? PathOf(string argument) => Split(argument).Path;

    /// <summary>The models that an argument names: all those of a file, unless it picks one.</summary>
    public static List<Type> Find(string argument, Terminal terminal)
    {
        var (path, name) = Split(argument);
        if (path is null)
        {
            return BuiltIn().FirstOrDefault(type => NameOf(type) == name) is { } builtIn ? [builtIn] : throw Unknown(name!, [.. BuiltIn()], "a built-in model, a .cs file or a .dll");
        }

        var file = !path.EndsWith(".dll", StringComparison.OrdinalIgnoreCase) ? ModelCache.Compile(path, TextFile.Read(path), terminal)
            : File.Exists(path) ? new CompiledFile(File.ReadAllBytes(path), [])
            : throw new IOException($"'{path}' does not exist.");
        var models = Load(path, file.Image).FindAll(HasKernel);
        var named = name is null ? models : models.FindAll(type => FullName(type) == name) is [var exact] ? [exact] : models.FindAll(type => NameOf(type) == name || type.Name == name);
        if (file.Errors is { } errors)
        {
            // A sound model that is asked for by name does not suffer from its neighbours.
            terminal.Warn(name is not null && named.Count > 0 ? [errors] : throw new ArgumentException(errors));
        }

        return named.Count > 0 ? named
            : models.Count > 0 ? throw Unknown(name!, models, $"a model in '{path}'")
            : throw new ArgumentException($"'{path}' holds no model. A model is a partial class with [Ansatz] or [Flow]; 'frggen new' writes one.");
    }

    public static IFlowModel Resolve(string argument, Terminal terminal)
    {
        var models = Find(argument, terminal);
        var names = models.Select(NameOf).Distinct().Count() == models.Count ? models.Select(NameOf) : models.Select(FullName);
        return models is [var only] ? Create(only) : throw new ArgumentException($"'{argument}' holds several models. Choose one: {string.Join(", ", names.Select(name => $"{PathOf(argument)}:{name}"))}.");
    }

    /// <summary>The generated members use no state, so no constructor runs, and a class may have any.</summary>
    public static IFlowModel Create(Type type) => (IFlowModel)System.Runtime.CompilerServices.RuntimeHelpers.GetUninitializedObject(type);

    private static (string? Path, string? Name) Split(string argument)
    {
        static bool IsFile(string path) => path.EndsWith(".cs", StringComparison.OrdinalIgnoreCase) || path.EndsWith(".dll", StringComparison.OrdinalIgnoreCase);
        for (var colon = argument.IndexOf(':'); colon >= 0 && !File.Exists(argument); colon = argument.IndexOf(':', colon + 1))
        {
            if (IsFile(argument[..colon]))
            {
                return (argument[..colon], argument[(colon + 1)..]);
            }
        }

        return IsFile(argument) ? (argument, null) : (null, argument);
    }

    private static List<Type> Load(string path, byte[] image)
    {
        // The contract comes from the tool, and any other dependency from beside the file.
        var context = new AssemblyLoadContext(path);
        context.Resolving += (_, name) =>
            Path.Combine(Path.GetDirectoryName(Path.GetFullPath(path))!, name.Name + ".dll") is var beside && File.Exists(beside) ? context.LoadFromAssemblyPath(beside) : null;
        try
        {
            return [.. ModelsIn(context.LoadFromStream(new MemoryStream(image)))];
        }
        catch (BadImageFormatException exception)
        {
            throw new IOException($"'{path}' is not a .NET assembly that can be run.", exception);
        }
        catch (ReflectionTypeLoadException exception)
        {
            throw new IOException($"'{path}' cannot be loaded: {exception.LoaderExceptions.FirstOrDefault()?.Message}", exception);
        }
    }

    private static IEnumerable<Type> ModelsIn(Assembly assembly) => assembly.GetTypes().Where(type => type is { IsAbstract: false, ContainsGenericParameters: false } && type.IsAssignableTo(typeof(IFlowModel)));

    private static bool HasKernel(Type type)
    {
        try
        {
            return Create(type).Definition is not null;
        }
        catch (InvalidOperationException)
        {
            return false;
        }
    }

    private static string NameOf(Type type) => Create(type).Definition.Name;

    private static string FullName(Type type) => type.FullName!.Replace('+', '.');

    private static ArgumentException Unknown(string name, List<Type> models, string what) =>
        new($"'{name}' is not {what}. {Generators.Declarations.Spelling.Suggest(name[..Math.Min(name.Length, 100)], [.. models.Select(NameOf)])}");
}
