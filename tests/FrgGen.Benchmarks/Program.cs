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
    case ["sweep", .. var numbers]:
        int Number(int position, int fallback) =>
            numbers.Length > position
                ? int.Parse(numbers[position], System.Globalization.CultureInfo.InvariantCulture)
                : fallback;
        Sweep.Run(count: Number(0, 500), seed: Number(1, 1));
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
