using FrgGen.Compiler;
using FrgGen.Files;
using FrgGen.Generators.Ansatz;
using FrgGen.Problem;

namespace FrgGen;

/// <summary>
/// Finds models by the names that the tool takes: a built-in name, a <c>.cs</c> file or a <c>.dll</c>, where
/// <c>FILE:Name</c> picks one of several. A model file is code, and runs with the rights of this process.
/// </summary>
public sealed record ModelCatalog
{
    /// <summary>
    /// Where compiled model files are kept, or null for nowhere. By default it is in the user's cache folder.
    /// </summary>
    public string? CacheFolder { get; init; } = DefaultCacheFolder(Environment.GetEnvironmentVariable);

    /// <summary>
    /// The most bytes that the cache holds. A new model pushes the oldest ones out. The default of 500 MB has room for
    /// the largest models and their sectors many times over.
    /// </summary>
    public long CacheLimit { get; init; } = 500_000_000;

    /// <summary>Gets each warning about a file, in the compiler's form.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>Whether a <see cref="ModelOutline"/> takes the place of a model that would have to be derived.</summary>
    private bool PrefersOutlines { get; init; }

    private ModelCache? Cache => CacheFolder is null ? null : new(CacheFolder, CacheLimit);

    /// <summary>The folder frggen in the user's cache folder, by some environment.</summary>
    public static string? DefaultCacheFolder(Func<string, string?> variable)
    {
        string? Rooted(string name) => variable(name) is { } path && Path.IsPathRooted(path) ? path : null;
        string? InHome(string folder) => Rooted("HOME") is { } home ? Path.Combine(home, folder) : null;
        var root = Rooted("XDG_CACHE_HOME")
            ?? (
                OperatingSystem.IsWindows()
                    ? Rooted("LOCALAPPDATA")
                    : InHome(OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache")
            );
        return root is null ? null : Path.Combine(root, "frggen");
    }

    /// <summary>
    /// The built-in models. One whose package the program does not reference is derived on first use.
    /// </summary>
    public static IEnumerable<ModelSummary> BuiltIn() => BuiltInModels.Declared().Select(ModelSummary.OfDeclared);

    /// <summary>The file that a name refers to, if it refers to one.</summary>
    public static string? PathOf(string name) => Split(name).Path;

    /// <summary>
    /// The one model that a name refers to. A source file is derived and compiled unless it is in the cache.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// There is no such model, there are several, or the file has errors.
    /// </exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public IFlowModel Load(
        string name,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var models = LoadAll(name, progress, cancellation);
        if (models is [var only])
        {
            return only;
        }

        var names = models.DistinctBy(NameOf).Count() == models.Count ? models.Select(NameOf) : models.Select(FullName);
        throw new ArgumentException(
            $"'{name}' holds several models. Choose one: "
                + $"{string.Join(", ", names.Select(own => $"{PathOf(name)}:{own}"))}."
        );
    }

    /// <summary>
    /// Loads the models of one computation, and refuses its options before any of them is derived. For that it first
    /// runs the computation on stand-ins, up to the point where it needs their equations. Where nothing has to be
    /// derived, it only loads.
    /// </summary>
    /// <param name="names">The models, as for <see cref="Load"/>.</param>
    /// <param name="options">Their rank and their dynamics are derived too, if these ask for them.</param>
    /// <param name="computation">
    /// The call of <see cref="Solver"/> that will be made with them. A model that is ready has no stand-in, so a call
    /// with several models should get a token that is already cancelled.
    /// </param>
    /// <param name="progress">Gets the progress of each derivation.</param>
    /// <param name="cancellation">Stops the work.</param>
    public IReadOnlyList<IFlowModel> LoadFor(
        IReadOnlyList<string> names,
        SolveOptions? options,
        Action<IReadOnlyList<IFlowModel>> computation,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(computation);
        IFlowModel Extend(ModelCatalog catalog, IFlowModel model) =>
            catalog.Extended(model, options?.Rank, options?.Dynamics == true, progress, cancellation);
        var quick = this with { PrefersOutlines = true };
        List<IFlowModel> plain = [.. names.Select(name => quick.Load(name, progress, cancellation))];
        var extended = plain.ConvertAll(model => Extend(quick, model));
        if (extended.Exists(model => model is ModelOutline))
        {
            ModelOutline.Rehearse(() => computation(extended));
        }

        IFlowModel Derived(IFlowModel model, int i) =>
            model is not ModelOutline
                ? model
                : Extend(this, plain[i] is ModelOutline ? Load(names[i], progress, cancellation) : plain[i]);
        return [.. extended.Select(Derived)];
    }

    /// <summary>As <see cref="Load"/>, but all the models of a file unless the name picks one.</summary>
    public IReadOnlyList<IFlowModel> LoadAll(
        string name,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var (path, picked) = Split(name);
        if (path is null)
        {
            return [LoadBuiltIn(name, progress, cancellation)];
        }

        var isCompiled = path.EndsWith(".dll", StringComparison.OrdinalIgnoreCase);
        var source = isCompiled ? null : TextFile.Read(path, SizeLimit.ModelSource);
        var file = source is null
            ? new CompiledFile(TextFile.ReadBytes(path, SizeLimit.CompiledModel), [])
            : Compile(path, source, () => Outlines(path, source, picked, cancellation), progress, cancellation);
        var models = file.Outlines ?? ModelAssembly.Load(path, file.Image);
        var named = picked is null ? models : Pick(models, picked);
        if (file.Errors is { } errors)
        {
            // A sound model that is asked for by name does not suffer from its neighbours.
            if (picked is null || named.Count == 0)
            {
                throw new ArgumentException(errors);
            }

            Warn?.Invoke("warning: " + errors);
        }

        if (models.Count == 0)
        {
            throw new ArgumentException(
                $"'{path}' holds no model. A model is a partial class with [Ansatz] or [Flow]; 'frggen new' writes one."
            );
        }

        return named.Count > 0 ? named : throw Unknown(picked!, models.Select(NameOf), $"a model in '{path}'");
    }

    /// <summary>
    /// The same ansatz with the sector that <see cref="SolveOptions.Rank"/> needs. That is derived and compiled unless
    /// the model has <see cref="RanksAttribute"/>, or it is in the cache. One derivation serves every rank.
    /// </summary>
    /// <exception cref="ArgumentException">The model has no such rank, or its order is too high.</exception>
    public IFlowModel WithRank(
        IFlowModel model,
        int rank,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellation = default
    ) => Extended(model, rank, withDynamics: false, progress, cancellation);

    /// <summary>
    /// The same ansatz with the friction that <see cref="SolveOptions.Dynamics"/> needs. That is derived and compiled unless
    /// the model has <see cref="DynamicsAttribute"/>, or it is in the cache.
    /// </summary>
    /// <exception cref="ArgumentException">The dynamics of this model is not derived.</exception>
    public IFlowModel WithDynamics(
        IFlowModel model,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellation = default
    ) => Extended(model, rank: null, withDynamics: true, progress, cancellation);

    private IFlowModel Extended(
        IFlowModel model,
        int? rank,
        bool withDynamics,
        IProgress<ProgressReport>? progress,
        CancellationToken cancellation
    )
    {
        var definition = ModelFormat.DefinitionOf(model);
        if (rank is not null)
        {
            FixedPoints.SectorEigenvalue.CheckDerivable(definition, rank.Value);
        }

        if (withDynamics)
        {
            FixedPoints.DynamicExponent.CheckDerivable(definition);
        }

        if ((rank is null || definition.Sector is not null) && (!withDynamics || definition.Dynamics is not null))
        {
            return model;
        }

        var ansatz = (model as ModelOutline)?.Declaration ?? AnsatzAttributes.Read(model.GetType());
        if (
            rank is not null
            && SectorBasis.Refusal(ansatz.Content, definition.Functions.Max(function => function.Order)) is { } refusal
        )
        {
            throw new ArgumentException($"{definition.Name} has no ranks. {refusal}");
        }

        ansatz = ansatz with { Ranks = ansatz.Ranks || rank is not null, Dynamics = ansatz.Dynamics || withDynamics };
        var label =
            $"{definition.Name} with {(rank is null ? "dynamics" : withDynamics ? "ranks and dynamics" : "ranks")}";

        // The warnings about the ansatz came when it was loaded.
        var quiet = this with { Warn = null };
        return Single(
            label,
            quiet.Compile(label, AnsatzWriter.Source(ansatz), () => [ModelOutline.Of(ansatz)], progress, cancellation)
        );
    }

    /// <summary>What is in the cache, the newest first.</summary>
    public IReadOnlyList<CachedModel> Cached() => Cache?.List() ?? [];

    /// <summary>Removes FrgGen's own files from the cache, and returns the models among them.</summary>
    /// <exception cref="IOException">A file cannot be removed.</exception>
    public IReadOnlyList<CachedModel> ClearCache() => Cache?.Clear() ?? [];

    private static IFlowModel Single(string name, CompiledFile file) =>
        file.Errors is null
            ? (file.Outlines ?? ModelAssembly.Load(name, file.Image)).Single()
            : throw new ArgumentException(file.Errors);

    private static List<IFlowModel> Pick(List<IFlowModel> models, string name) =>
        models.FindAll(model => FullName(model) == name) is [var exact]
            ? [exact]
            : models.FindAll(model => NameOf(model) == name || FullName(model).Split('.')[^1] == name);

    /// <summary>None if the name that is picked may be that of a class which only the compiled file shows.</summary>
    private static List<IFlowModel?> Outlines(
        string path,
        string source,
        string? picked,
        CancellationToken cancellation
    )
    {
        List<IFlowModel?> outlines =
        [
            .. ModelFileCompiler.Declarations(path, source, cancellation).Select(ModelOutline.Of),
        ];
        var isHidden =
            picked is not null
            && Pick([.. outlines.OfType<IFlowModel>()], picked).Count == 0
            && source.Contains(picked.Split('.')[^1], StringComparison.Ordinal);
        return isHidden ? [] : outlines;
    }

    private static (string? Path, string? Picked) Split(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        static bool IsFile(string path) =>
            path.EndsWith(".cs", StringComparison.OrdinalIgnoreCase)
            || path.EndsWith(".dll", StringComparison.OrdinalIgnoreCase);
        for (var colon = name.IndexOf(':'); colon >= 0 && !File.Exists(name); colon = name.IndexOf(':', colon + 1))
        {
            if (IsFile(name[..colon]))
            {
                return (name[..colon], name[(colon + 1)..]);
            }
        }

        return (IsFile(name) ? name : null, null);
    }

    private static string NameOf(IFlowModel model) => model.Definition.Name;

    private static string FullName(IFlowModel model) =>
        (model as ModelOutline)?.FullName ?? model.GetType().FullName!.Replace('+', '.');

    private static ArgumentException Unknown(string name, IEnumerable<string> known, string what) =>
        new(
            $"'{name}' is not {what}. "
                + $"{Generators.Declarations.Spelling.Suggest(name[..Math.Min(name.Length, 100)], [.. known])}"
        );

    private IFlowModel LoadBuiltIn(string name, IProgress<ProgressReport>? progress, CancellationToken cancellation)
    {
        if (BuiltInModels.Compiled().FirstOrDefault(model => NameOf(model) == name) is { } compiled)
        {
            return compiled;
        }

        var declared = BuiltInModels.Declared().FirstOrDefault(type => BuiltInModels.NameOf(type) == name)
            ?? throw Unknown(
                name,
                BuiltInModels.Declared().Select(BuiltInModels.NameOf),
                "a built-in model, a .cs file or a .dll"
            );
        return Single(
            name,
            Compile(
                name,
                BuiltInModels.SourceOf(declared),
                () => [ModelOutline.OfClass(declared)],
                progress,
                cancellation
            )
        );
    }

    private CompiledFile Compile(
        string path,
        string source,
        Func<List<IFlowModel?>> outline,
        IProgress<ProgressReport>? progress,
        CancellationToken cancellation
    )
    {
        var compiled = Cache?.Find(source);
        if (compiled is null && PrefersOutlines && outline() is [_, ..] outlines && !outlines.Contains(null))
        {
            return new CompiledFile([], []) { Outlines = outlines! };
        }

        if (compiled is null)
        {
            compiled = ModelFileCompiler.Compile(path, source, progress, cancellation);
            if (compiled.Errors is null)
            {
                Cache?.Keep(source, Path.GetFileName(path), compiled);
            }
        }

        Array.ForEach(compiled.Warnings, warning => Warn?.Invoke(path + warning));
        return compiled;
    }
}
