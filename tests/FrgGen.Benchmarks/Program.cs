using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using FrgGen.Benchmarks;

int Number(int position, int fallback) =>
    args.Length > position ? int.Parse(args[position], System.Globalization.CultureInfo.InvariantCulture) : fallback;

switch (args)
{
    case ["headline"]:
        Reports.Median(() => Jobs.Headline());
        break;
    case ["automatic"]:
        Reports.Median(Jobs.Automatic);
        break;
    case ["flows"]:
        Reports.Flows();
        break;
    case ["sweep", ..]:
        Sweep.Run(count: Number(1, 500), seed: Number(2, 1));
        break;
    case ["points" or "points-about-saddles", ..]:
        PointSweep.Run(count: Number(1, 300), seed: Number(2, 1), aboutSaddles: args[0] != "points");
        break;
    case ["honesty", ..]:
        Honesty.Run(count: Number(1, 2000), seed: Number(2, 1));
        break;
    case ["flow-honesty", ..]:
        FlowHonesty.Run(count: Number(1, 1000), seed: Number(2, 1));
        break;
    case ["transitions", ..]:
        TransitionSweep.Run(count: Number(1, 100), seed: Number(2, 1));
        break;
    case ["verdicts"]:
        VerdictSweep.Run();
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
