using System.Numerics;

namespace FrgGen.FixedPoints;

/// <summary>
/// Removes from a dense stability matrix the variables that have no flow of their own. With those called a and the
/// others f, the constraints give δa = −Maa⁻¹ Maf δf, which leaves Mff − Mfa Maa⁻¹ Maf.
/// </summary>
internal sealed class Elimination<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    private readonly int[] flowing;
    private readonly int[] constrained;
    private readonly int total;

    // For each flowing variable, how the constrained ones follow it.
    private readonly T[][] responses;

    /// <param name="backend">The vectorized operations.</param>
    /// <param name="matrix">The whole matrix, by rows.</param>
    /// <param name="roles">
    /// For each of its variables: true if it flows, false if it is constrained, and null if it is frozen.
    /// </param>
    public Elimination(Backend<T> backend, T[] matrix, bool?[] roles)
    {
        total = roles.Length;
        flowing = [.. Enumerable.Range(0, total).Where(i => roles[i] == true)];
        constrained = [.. Enumerable.Range(0, total).Where(i => roles[i] == false)];
        responses = Array.ConvertAll(flowing, column =>
            Array.ConvertAll(constrained, row => -matrix[(row * total) + column])
        );
        if (constrained.Length > 0)
        {
            var block = BandMatrix<T>.Create(backend, constrained.Length, constrained.Length);
            foreach (var (i, row) in constrained.Index())
            {
                Array
                    .ConvertAll(constrained, column => matrix[(row * total) + column])
                    .CopyTo(block.Row(i, 0, constrained.Length));
            }

            if (!block.Factor())
            {
                throw new SolveException(
                    Failure.SingularMatrix,
                    "The constraints do not fix their functions, once the others are given."
                );
            }

            Array.ForEach(responses, response => block.Solve(response));
        }

        Matrix = Size == total ? matrix : Reduce(matrix);
    }

    public int Size => flowing.Length;

    /// <summary>The matrix of the flowing variables, by rows.</summary>
    public T[] Matrix { get; }

    /// <summary>A perturbation of all variables, from that of the flowing ones.</summary>
    public Complex[] Restore(Complex[] vector)
    {
        var whole = new Complex[total];
        foreach (var (j, variable) in flowing.Index())
        {
            whole[variable] = vector[j];
            foreach (var (a, follower) in constrained.Index())
            {
                whole[follower] += responses[j][a].Leading * vector[j];
            }
        }

        return whole;
    }

    private T[] Reduce(T[] matrix)
    {
        var reduced = new T[Size * Size];
        for (var i = 0; i < Size; i++)
        {
            var row = matrix.AsSpan(flowing[i] * total, total);
            for (var j = 0; j < Size; j++)
            {
                var sum = row[flowing[j]];
                for (var a = 0; a < constrained.Length; a++)
                {
                    sum = T.Fma(row[constrained[a]], responses[j][a], sum);
                }

                reduced[(i * Size) + j] = sum;
            }
        }

        return reduced;
    }
}
