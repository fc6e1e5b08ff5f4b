using FrgGen.Generators.Pipeline;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace FrgGen.Compiler;

/// <summary>
/// Most of a small model's first derivation goes into loading Roslyn and the generator, and compiling their generic code. So
/// while the model is read, other threads rehearse the two later stages on samples, and throw the results away.
/// </summary>
internal static class CompilerWarmUp
{
    private const string Sample = """
        using System;
        using FrgGen.Kernels;
        [assembly: System.Reflection.AssemblyMetadata("a", "b")]
        partial class Model
        {
            static readonly FunctionDefinition[] Functions = [new("V") { Order = 0, OriginCondition = [1.0] }];
            public System.Collections.Generic.IReadOnlyList<FunctionDefinition> Listed => Functions;

            sealed class Kernel<T> : FlowKernel<T> where T : unmanaged, IArithmetic<T>
            {
                struct State { public T x, y; }
                public override int StateLength => 2;
                public override void Configure(Span<T> state, ReadOnlySpan<T> parameters) => parameters.CopyTo(state.Slice(0, 2));
                public override void Differentiate(ReadOnlySpan<T> values, int position, Span<T> derivatives)
                {
                    switch (values.Length, position)
                    {
                        case (3, 0): derivatives[0] = (values[1] - 2 * values[0]) / 2; break;
                        default: throw new ArgumentOutOfRangeException(nameof(position));
                    }
                }

                public override void Evaluate(Span<T> state, ReadOnlySpan<T> point, ReadOnlySpan<T> nodes, Span<T> rates, Span<T> jacobian, IContraction<T>? contraction)
                {
                    ref State s = ref System.Runtime.InteropServices.MemoryMarshal.Cast<T, State>(state)[0];
                    for (int node = 0; node < nodes.Length; node++) { s.x = nodes[node]; if (!jacobian.IsEmpty) { Sum(ref s); } }
                }

                [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
                static void Sum(ref State s) { T g = 1 / (s.x + 0.5); s.y = T.Fma(g, -g, s.y); }
            }
        }
        """;

    private static int isStarted;

    /// <summary>Does nothing after its first call, or on one core.</summary>
    public static void Start()
    {
        if (Environment.ProcessorCount > 1 && Interlocked.Exchange(ref isStarted, 1) == 0)
        {
            // A task keeps an exception to itself, and does not keep the process alive.
            foreach (var job in (Func<object>[])[Derive, Compile])
            {
                _ = Task.Factory.StartNew(
                    job,
                    CancellationToken.None,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                );
            }
        }
    }

    /// <summary>The generated code of a small model with a declared symmetry, which passes through most of the generator.</summary>
    public static string[] Derive() =>
        Array.ConvertAll(
            ModelCompiler.Generate(
                ModelCompiler.Check(AnsatzAttributes.Read(typeof(TwoScalars)), default),
                [],
                default
            ),
            file => file.Text
        );

    /// <summary>The compiler's errors, of which there should be none.</summary>
    public static IEnumerable<Diagnostic> Compile() =>
        ModelFileCompiler
            .CompilationOf(
                [CSharpSyntaxTree.ParseText(Sample, SourceParser.Options)],
                OutputKind.DynamicallyLinkedLibrary
            )
            .Emit(new MemoryStream())
            .Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);

    [Ansatz(Symmetry.Declared), Field("x"), Field("y"), Background("x"), Potential("U"), Define("t", "x^2 * y^2")]
    [Function("W"), Term("W * t"), Term("1/2 * ((d_m x)^2 + (d_m y)^2)")]
    private sealed class TwoScalars;
}
