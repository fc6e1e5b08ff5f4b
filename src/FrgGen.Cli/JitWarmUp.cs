using FrgGen.Cli.Output;
using FrgGen.Cli.Terminals;

namespace FrgGen.Cli;

/// <summary>
/// Nearly all the time of a small solve goes into loading and compiling code. So while the real one reads its flags and
/// searches, another core solves an LPA from a guess and throws the result away. That prepares the later steps, for any
/// model.
/// </summary>
internal static class JitWarmUp
{
    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
        {
            // A task keeps an exception to itself, and does not keep the process alive.
            _ = Task.Factory.StartNew(
                () => Run(TextWriter.Null),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        }
    }

    /// <summary>Does nothing in a tool that has no compiled models.</summary>
    public static void Run(TextWriter output)
    {
        if (Type.GetType("FrgGen.Models.ONLocalPotential, FrgGen.Models") is not { } model)
        {
            return;
        }

        var guess = new Dictionary<string, Func<double, double>> { ["V"] = rho => (rho - 3) * (rho + 9) / 100 };
        var options = new SolveOptions
        {
            Regulator = Regulator.Exponential,
            Start = Profile.Sample(extent: 8, eta: 0, guess),
            Threads = 1,
        };
        var solution = Solver.Solve((IFlowModel)Activator.CreateInstance(model)!, options);
        SolutionText.Write(new Terminal(output, output, CancellationToken.None), solution);
        output.Write(solution.ToJson());
    }
}
