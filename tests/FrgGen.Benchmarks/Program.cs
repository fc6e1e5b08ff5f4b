using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using FrgGen.Benchmarks;

switch (args)
{
    case ["headline"]:
        Reports.Headline();
        break;
    case ["ratios"]:
        Reports.Ratios();
        break;
    case ["profile"]:
        Reports.Profile();
        break;
    default:
        // In process, because a generated project would derive every model again.
        BenchmarkSwitcher
            .FromTypes([typeof(StageBenchmarks)])
            .Run(args, DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance)));
        break;
}
