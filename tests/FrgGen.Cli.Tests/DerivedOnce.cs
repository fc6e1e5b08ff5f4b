using System.Collections.Concurrent;

namespace FrgGen.Cli.Tests;

/// <summary>Models that are derived once for all tests, with no cache.</summary>
internal static class DerivedOnce
{
    private static readonly ModelCatalog Catalog = new() { CacheFolder = null };
    private static readonly ConcurrentDictionary<string, Lazy<IFlowModel>> Models = new();

    public static IFlowModel WithRanks(string name) =>
        Models.GetOrAdd(name + " with ranks", _ => new(() => Catalog.WithRank(Named(name), 1))).Value;

    public static IFlowModel WithDynamics(string name) =>
        Models.GetOrAdd(name + " with dynamics", _ => new(() => Catalog.WithDynamics(Named(name)))).Value;

    public static IFlowModel Named(string name) => Models.GetOrAdd(name, _ => new(() => Catalog.Load(name))).Value;
}
