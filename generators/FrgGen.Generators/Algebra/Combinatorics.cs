namespace FrgGen.Generators.Algebra;

internal static class Combinatorics
{
    /// <summary>n (n − 1) … with k factors.</summary>
    public static long Falling(int n, int k) => k == 0 ? 1 : n * Falling(n - 1, k - 1);

    public static long Binomial(int n, int k) => Falling(n, k) / Falling(k, k);

    public static long GreatestCommonDivisor(long a, long b) => b == 0 ? Math.Abs(a) : GreatestCommonDivisor(b, a % b);

    /// <summary>The ways to pair up n things: (n − 1)!!, or none if n is odd.</summary>
    public static long Pairings(int n) =>
        n == 0 ? 1
        : n == 1 ? 0
        : (n - 1) * Pairings(n - 2);

    public static IEnumerable<int[]> Permutations(int n) =>
        n == 0
            ?
            [
                [],
            ]
            : Permutations(n - 1)
                .SelectMany(rest =>
                    Enumerable.Range(0, n).Select(at => (int[])[.. rest.Take(at), n - 1, .. rest.Skip(at)])
                );
}
