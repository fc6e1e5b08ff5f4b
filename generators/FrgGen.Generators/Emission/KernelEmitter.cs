using FrgGen.Generators.Programs;

namespace FrgGen.Generators.Emission;

/// <summary>
/// Prints a kernel as a class that is generic in the lane type, so that one text serves every precision and vector
/// width.
/// </summary>
internal sealed class KernelEmitter
{
    private const string Options = "Jit::MethodImplOptions";
    private const string Span = "Sys::Span<T>";
    private const string ReadOnlySpan = "Sys::ReadOnlySpan<T>";

    private static readonly string[] Legend =
    [
        "The kernel evaluates the rates and their Jacobian at one value of rho in each lane of T. How to read its names:",
        "  dV, d2V                 V' and V''",
        "  r0, r1, r2; measure     the regulator's r, r' and r''/2; the quadrature weight times what all loops share",
        "  rho_dVSq, Gs0Sq_Gs1     the products rho V'^2 and Gs0^2 Gs1; c8_over_d is 8/d",
        "  loop_y_Gs0Sq            the loop integral over y Gs0^2",
        "  dt_V, A_by_B            the rate of V, and the derivative of A by B",
        "  A_part1, A_v2           a step on the way to A, and A computed in another order",
        "T.Fma(a, b, c) is a b + c.",
    ];

    private readonly KernelProgram program;
    private readonly Schedule schedule;
    private readonly CodeWriter code;
    private readonly Identifiers names;
    private readonly MethodEmitter methods;

    private KernelEmitter(KernelProgram program, CodeWriter code)
    {
        (this.program, this.code, schedule, names) = (program, code, new Schedule(program), new Identifiers(program));

        // The inputs are named first, so that they keep the author's names.
        program.Blocks.Values.SelectMany(slots => slots).ToList().ForEach(slot => _ = names[slot]);
        methods = new MethodEmitter(program, schedule, names);
    }

    public static void Emit(KernelProgram program, CodeWriter code)
    {
        var emitter = new KernelEmitter(program, code);
        Array.ForEach(Legend, code.Comment);
        code.Line("private sealed partial class FrgGenKernel<T> : Kernels::FlowKernel<T>");
        code.Open("    where T : unmanaged, Kernels::IArithmetic<T>");
        emitter.EntryPoints();
        emitter.methods.Emit(code);
        emitter.State();
        code.Close();
    }

    private static string Contents(Block block) =>
        block switch
        {
            Block.Parameters => "Parameters",
            Block.Point => "The point",
            Block.QuadratureNode => "The quadrature node, with the Taylor coefficients of the regulator",
            Block.Rates => "The rates, and the smallest inverse propagator",
            Block.Jacobian => "Jacobian entries",
            Block.Integrals => "Loop integrals",
            Block.IntegralPartials => "Derivatives of the loop integrals",
            Block.Sums => "From the table",
            _ => "For the table",
        };

    private void EntryPoints()
    {
        const string View = "ref State s = ref Sys::Runtime.InteropServices.MemoryMarshal.Cast<T, State>(state)[0];";
        var tabulated = program.Flow.Table is not null;
        // The table's partial derivatives follow the named slots.
        var named = program.Blocks.Values.Sum(slots => slots.Count) + schedule.Stored.Count;
        var unnamed = (program.Chain?.Operands ?? 0) * program.Flow.Rates.Count;
        var tablePartials = $"state.Slice({named}, {unnamed})";
        code.Line($"public override int StateLength => {named + unnamed};");
        code.Line();
        code.Open($"public override void Configure({Span} state, {ReadOnlySpan} parameters)");
        code.Line(View);
        code.Line($"parameters.CopyTo({Slice(Block.Parameters)});");
        Calls(Phase.Coefficients);
        code.Close();
        code.Line();
        code.Line($"public override void Evaluate({Span} state, {ReadOnlySpan} point, {ReadOnlySpan} nodes,");
        code.Open($"    {Span} rates, {Span} jacobian, Kernels::IContraction<T>? contraction)");
        code.Line(View);
        code.Line($"point.CopyTo({Slice(Block.Point)});");
        code.Line($"s.{names[program.Gap]} = 1e300;");
        Calls(Phase.Prepare);
        if (tabulated || program.Blocks[Block.Integrals].Count > 0)
        {
            Loop(tabulated);
        }

        if (tabulated)
        {
            code.Line(
                $"contraction!.Contract({Slice(Block.Factors)}, {Slice(Block.Sums)}, jacobian.IsEmpty ? "
                    + $"default : {tablePartials});"
            );
        }

        Calls(Phase.Rates);
        code.Line($"{Slice(Block.Rates)}.CopyTo(rates);");
        code.Open("if (!jacobian.IsEmpty)");
        Calls(Phase.Jacobian);
        code.Line(
            tabulated
                ? $"Chain({Slice(Block.Jacobian)}, {tablePartials}, jacobian);"
                : $"{Slice(Block.Jacobian)}.CopyTo(jacobian);"
        );
        code.Close();
        code.Close();
        if (program.Chain is { } chain)
        {
            ChainEmitter.Emit(chain, program.Flow.Inputs.Variables.Count, code);
        }
    }

    private void Loop(bool tabulated)
    {
        if (!tabulated)
        {
            var (start, values, partials) = (
                Offset(Block.Integrals),
                program.Blocks[Block.Integrals].Count,
                program.Blocks[Block.IntegralPartials].Count
            );
            code.Line($"state.Slice({start}, jacobian.IsEmpty ? {values} : {values + partials}).Clear();");
        }

        var stride = program.Blocks[Block.QuadratureNode].Count;
        code.Open($"for (int node = 0; node < nodes.Length / {stride}; node++)");
        for (var i = 0; i < stride; i++)
        {
            code.Line($"s.{names[program.Blocks[Block.QuadratureNode][i]]} = nodes[{stride} * node + {i}];");
        }

        Calls(Phase.Integrands);
        code.Open("if (!jacobian.IsEmpty)");
        Calls(Phase.IntegrandPartials);
        code.Close();
        if (tabulated)
        {
            code.Line(
                $"contraction!.SetNode(node, {Slice(Block.Symbols)}, jacobian.IsEmpty ? default : "
                    + $"{Slice(Block.SymbolPartials)});"
            );
        }

        code.Close();
    }

    private void Calls(Phase phase) => methods.Calls(phase, code);

    private void State()
    {
        code.Line();
        code.Line(
            "// Methods are short and never inlined, because the JIT stops optimizing long ones. "
                + "The loop is optimized from its first call."
        );
        code.Line($"private const {Options} Apart = {Options}.NoInlining;");
        code.Line($"private const {Options} Hot = Apart | {Options}.AggressiveOptimization;");
        code.Line();
        code.Line("#pragma warning disable CS0649 // Whole blocks are written through the span.");
        code.Open("private struct State");
        foreach (
            var (comment, slots) in program
                .Blocks.Select(block => (Contents(block.Key), block.Value))
                .Append(("Passed between methods", schedule.Stored))
        )
        {
            if (slots.Count > 0)
            {
                code.Line($"// {comment}.");
                code.Wrapped($"public T {string.Join(", ", slots.Select(slot => names[slot]))};", "    ");
            }
        }

        code.Close();
    }

    private int Offset(Block block) => program.Blocks.Where(other => other.Key < block).Sum(other => other.Value.Count);

    private string Slice(Block block) => $"state.Slice({Offset(block)}, {program.Blocks[block].Count})";
}
