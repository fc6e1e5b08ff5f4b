using BenchmarkDotNet.Attributes;

namespace FrgGen.Benchmarks;

/// <summary>
/// Kernels, factorization, eigenvalues and whole solves at the paper's numerics, for every order and both precisions.
/// </summary>
[MemoryDiagnoser]
public class StageBenchmarks
{
    private Stages? stages;

    [Params("on-lpa", "on-de2", "ising-de4", "on-de4-strict", "on-de4", "ising-de6-strict")]
    public string Model { get; set; } = "";

    [ParamsAllValues]
    public Precision Precision { get; set; }

    [GlobalSetup]
    public void Prepare() => stages = Stages.Of(Model, Precision);

    [Benchmark]
    public void Rates() => stages!.Rates();

    [Benchmark]
    public void RatesAndPartials() => stages!.Partials();

    [Benchmark]
    public void AssembleAndFactor() => stages!.Factor();

    [Benchmark]
    public void Eigenvalues() => stages!.Eigenvalues();

    [Benchmark]
    public void WholeSolve() => stages!.Whole();
}
