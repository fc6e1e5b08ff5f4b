using CsCheck;

namespace FrgGen.Testing;

internal static class Seeded
{
    /// <summary>
    /// Checks a property on the same cases in every run. CsCheck's own seed fixes only the first case.
    /// </summary>
    public static void Check<T>(this Gen<T> generator, int cases, Action<T> property)
    {
        for (uint i = 0; i < cases; i++)
        {
            generator.Sample(property, seed: new PCG(1, 20240418 + i).ToString(), iter: 1, threads: 1);
        }
    }
}
