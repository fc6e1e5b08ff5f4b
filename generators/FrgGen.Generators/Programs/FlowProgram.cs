namespace FrgGen.Generators.Programs;

/// <summary>A model's rates as expressions, not yet differentiated.</summary>
/// <param name="Inputs">What the expressions are made of.</param>
/// <param name="Rates">∂ₜ of each unknown.</param>
/// <param name="LoopVariables">The values through which the integrands depend on the unknowns, η first.</param>
/// <param name="InversePropagators">What must stay positive at every quadrature node.</param>
/// <param name="Table">The link to the table of a large model.</param>
internal sealed record FlowProgram(
    KernelInputs Inputs,
    IReadOnlyList<Node> Rates,
    IReadOnlyList<Node> LoopVariables,
    IReadOnlyList<Node> InversePropagators,
    TableCall? Table = null
)
{
    /// <summary>Numbers to report, which are not differentiated.</summary>
    public IReadOnlyList<(string Name, Node Value)> Outputs { get; init; } = [];

    /// <summary>Whether a finite rate may have an infinite part, as 1/(eˣ + 1) or a branch that is not taken has.</summary>
    public bool MayOverflow { get; init; }
}

/// <summary>What a kernel gives to the runtime's contraction and gets back.</summary>
/// <param name="Measure">The quadrature weight times Ṙ.</param>
/// <param name="Symbols">The propagator symbols.</param>
/// <param name="Factors">ρ and the jets.</param>
/// <param name="Sums">The β functions.</param>
/// <param name="Text">The encoded terms.</param>
internal sealed record TableCall(
    Node Measure,
    IReadOnlyList<Node> Symbols,
    IReadOnlyList<Node> Factors,
    IReadOnlyList<Node> Sums,
    string Text
);
