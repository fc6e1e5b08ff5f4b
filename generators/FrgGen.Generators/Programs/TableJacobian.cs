namespace FrgGen.Generators.Programs;

/// <summary>A derivative that is not zero, with its row and column.</summary>
internal sealed record SparseEntry(int Row, int Column, string Name, Node Value);

/// <summary>
/// The Jacobian of a tabulated model, as Direct + BySum × (the table's partial derivatives) × OfOperand. The three are
/// sparse. Written out, the product would be tens of thousands of statements for the compiler and the JIT.
/// </summary>
internal sealed class TableJacobian
{
    public TableJacobian(FlowProgram flow, TableCall table, Differentiation derivatives)
    {
        List<SparseEntry> Sparse(IEnumerable<(string Name, Node Value)> rows, IReadOnlyList<Node> columns) =>
            [
                .. rows.SelectMany(
                        (row, r) =>
                            derivatives
                                .Gradient(row.Value, row.Name, columns)
                                .Select((value, c) => new SparseEntry(r, c, $"{row.Name}_by_{columns[c].Name}", value))
                    )
                    .Where(entry => !entry.Value.Is(0)),
            ];

        var rates = flow.Rates.Select((rate, f) => ("dt_" + flow.Inputs.Unknowns[f].Name, rate)).ToList();
        var operands = table
            .Factors.Skip(1)
            .Concat(flow.LoopVariables)
            .Select(operand => ("operand_" + operand.Name, operand))
            .ToList();
        Direct = Sparse(rates, flow.Inputs.Variables);
        BySum = Sparse(rates, table.Sums);
        OfOperand = Sparse(operands, flow.Inputs.Variables);
        Operands = operands.Count;
    }

    /// <summary>Rates by variables, with the β functions held fixed.</summary>
    public List<SparseEntry> Direct { get; }

    /// <summary>Rates by β functions.</summary>
    public List<SparseEntry> BySum { get; }

    /// <summary>The table's operands, which are its jets and then the loop variables, by variables.</summary>
    public List<SparseEntry> OfOperand { get; }

    public int Operands { get; }

    public IEnumerable<SparseEntry> Entries => Direct.Concat(BySum).Concat(OfOperand);
}
