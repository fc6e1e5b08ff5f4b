namespace FrgGen;

/// <summary>A compiled model in the cache.</summary>
/// <param name="Source">
/// The file or built-in model that it was derived from, or null if another version of FrgGen wrote it.
/// </param>
/// <param name="Bytes">Its size.</param>
/// <param name="Written">When it was derived.</param>
public sealed record CachedModel(string? Source, long Bytes, DateTime Written);
