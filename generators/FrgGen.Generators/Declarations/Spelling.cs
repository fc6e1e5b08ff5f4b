namespace FrgGen.Generators.Declarations;

internal static class Spelling
{
    /// <summary>The sentence that follows "unknown name": the nearest known name, or else all of them.</summary>
    public static string Suggest(string name, IReadOnlyList<string> known)
    {
        var nearest = known.OrderBy(other => Distance(name, other)).FirstOrDefault();
        return nearest is not null && Distance(name, nearest) <= Math.Max(1, (name.Length + 1) / 3)
            ? $"Did you mean '{nearest}'?"
            : $"The known names are {string.Join(", ", known)}.";
    }

    /// <summary>The edit distance, with case ignored and a swap of neighbours counted once.</summary>
    private static int Distance(string first, string second)
    {
        var (a, b) = (first.ToUpperInvariant(), second.ToUpperInvariant());
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1,
                            cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
