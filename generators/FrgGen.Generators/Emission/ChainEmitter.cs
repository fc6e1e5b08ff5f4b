using FrgGen.Generators.Programs;

namespace FrgGen.Generators.Emission;

/// <summary>Prints the loops that multiply out a <see cref="TableJacobian"/>.</summary>
internal static class ChainEmitter
{
    public static void Emit(TableJacobian chain, int variables, CodeWriter code)
    {
        void Places(string name, List<SparseEntry> entries) =>
            code.Wrapped(
                $"private static readonly int[] {name} = "
                    + $"[{string.Join(", ", entries.Select(entry => $"{entry.Row}, {entry.Column}"))}];",
                "    "
            );

        var (bySum, ofOperand) = (chain.Direct.Count, chain.Direct.Count + chain.BySum.Count);
        code.Line();
        code.Line(
            "// The row and column of each Jacobian entry: "
                + "rates by variables, rates by betas, and the table's operands by variables."
        );
        Places("Direct", chain.Direct);
        Places("BySum", chain.BySum);
        Places("OfOperand", chain.OfOperand);
        code.Line();
        code.Line("// The chain rule through the table.");
        code.Line("[Jit::MethodImpl(Hot)]");
        code.Open(
            "private static void Chain(Sys::Span<T> entries, Sys::Span<T> byOperand, " + "Sys::Span<T> jacobian)"
        );
        code.Line("jacobian.Clear();");
        code.Line(
            $"for (int i = 0; i < {chain.Direct.Count}; "
                + $"i++) jacobian[{variables} * Direct[2 * i] + Direct[2 * i + 1]] = entries[i];"
        );
        code.Open($"for (int i = 0; i < {chain.BySum.Count}; i++)");
        code.Line($"var row = jacobian.Slice({variables} * BySum[2 * i]);");
        code.Line($"var beta = byOperand.Slice({chain.Operands} * BySum[2 * i + 1]);");
        code.Line("int[] at = OfOperand;");
        code.Open($"for (int k = 0; k < {chain.OfOperand.Count}; k++)");
        code.Line(
            $"row[at[2 * k + 1]] = row[at[2 * k + 1]] + entries[{bySum} + i] * beta[at[2 * k]] * "
                + $"entries[{ofOperand} + k];"
        );
        code.Close();
        code.Close();
        code.Close();
    }
}
