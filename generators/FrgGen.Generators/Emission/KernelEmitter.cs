using FrgGen.Generators.Programs;

namespace FrgGen.Generators.Emission;

/// <summary>
/// Prints a kernel as a class that is generic in the lane type, so that one text serves every precision and vector
/// width.
/// </summary>
internal sealed class KernelEmitter
{
    private const string Options = "global::System.Runtime.CompilerServices.MethodImplOptions";
    private const string Span = "global::System.Span<T>";
    private const string ReadOnlySpan = "global::System.ReadOnlySpan<T>";

    private readonly KernelProgram program;
    private readonly Schedule schedule;
    private readonly CodeWriter code;
    private readonly Identifiers names = new();

    private KernelEmitter(KernelProgram program, CodeWriter code) =>
        (this.program, this.code, schedule) = (program, code, new Schedule(program));

    public static void Emit(KernelProgram program, CodeWriter code)
    {
        var emitter = new KernelEmitter(program, code);

        // The inputs are named first, so that they keep the author's names.
        program.Blocks.Values.SelectMany(slots => slots).ToList().ForEach(slot => _ = emitter.names[slot]);
        code.Line("private sealed partial class FrgGenKernel<T> : global::FrgGen.Kernels.FlowKernel<T>");
        code.Open("    where T : unmanaged, global::FrgGen.Kernels.IArithmetic<T>");
        emitter.EntryPoints();
        emitter.Methods();
        emitter.State();
        code.Close();
    }

    private static string Purpose(Phase phase) =>
        phase switch
        {
            Phase.Coefficients => "What depends on d, N and the parameters alone.",
            Phase.Prepare => "What the loops need of the functions at this point.",
            Phase.Integrands => "One quadrature node. I_y2_Gs0Gp1 is the integral of Rdot y^2 Gs0 Gp1.",
            Phase.IntegrandPartials =>
                "One quadrature node: the integrands' derivatives. A_by_B is the derivative of A by B.",
            Phase.Rates => "The flow equations: dt_F is the rate of F, and dF, d2F are its derivatives by rho.",
            _ => "The analytic Jacobian: each rate's derivative by eta, the functions and their derivatives.",
        };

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
        const string View =
            "ref State s = ref global::System.Runtime.InteropServices.MemoryMarshal.Cast<T, State>(state)[0];";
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
        code.Open($"    {Span} rates, {Span} jacobian, global::FrgGen.Kernels.IContraction<T>? contraction)");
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
        code.Line(
            string.Join(
                " ",
                program
                    .Blocks[Block.QuadratureNode]
                    .Select((slot, i) => $"s.{names[slot]} = nodes[{stride} * node + {i}];")
            )
        );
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

    private void Calls(Phase phase)
    {
        const int PerLine = 5;
        foreach (
            var line in Enumerable
                .Range(0, schedule.Methods.Count(method => method.Phase == phase))
                .GroupBy(i => i / PerLine)
        )
        {
            code.Line(string.Join(" ", line.Select(i => $"{phase}{i + 1}(ref s);")));
        }
    }

    private void Methods()
    {
        HashSet<Node> stored = [.. schedule.Stored];
        foreach (var phase in schedule.Methods.GroupBy(method => method.Phase))
        {
            var number = 0;
            foreach (var method in phase)
            {
                code.Line();
                if (number == 0)
                {
                    code.Line("// " + Purpose(phase.Key));
                }

                code.Line(
                    $"[global::System.Runtime.CompilerServices.MethodImpl({(phase.Key is Phase.Integrands or Phase.IntegrandPartials ? "Hot" : "Apart")})]"
                );
                code.Open($"private static void {phase.Key}{++number}(ref State s)");
                var printer = new StatementPrinter(schedule, method, names, stored);
                method.Statements.ForEach(statement => code.Wrapped(printer.Print(statement), "    "));
                code.Close();
            }
        }
    }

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
