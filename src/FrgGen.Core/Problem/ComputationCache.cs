namespace FrgGen.Problem;

/// <summary>
/// What the solves of one computation have in common, such as quadrature nodes. A part depends on its key alone and
/// never changes, so results do not depend on what happens to be kept. Nothing outlives the computation.
/// </summary>
internal sealed class ComputationCache
{
    // More than the grids and quadratures of one round of the error control, and few enough to search in turn.
    private const int MaxParts = 24;

    private readonly List<(object Key, object Part)> parts = [];

    public TPart Get<TPart>(object key, Func<TPart> create)
        where TPart : class
    {
        lock (parts)
        {
            foreach (var (known, part) in parts)
            {
                if (part is TPart kept && known.Equals(key))
                {
                    return kept;
                }
            }
        }

        var created = create();
        lock (parts)
        {
            parts.Insert(0, (key, created));
            parts.RemoveRange(Math.Min(parts.Count, MaxParts), Math.Max(0, parts.Count - MaxParts));
        }

        return created;
    }
}
