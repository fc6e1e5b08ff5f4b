using FrgGen.Physics;
using FrgGen.Stepping;

namespace FrgGen.Flows;

/// <summary>
/// Integrates a flow to a tolerance: compares it with a finer one, and repeats both with more digits if need be.
/// </summary>
internal static class FlowRun
{
    public static FlowResult Run(FixedPointProblem problem, SolveOptions options, FlowOptions flow)
    {
        FlowStart.Check(problem, options, flow);
        problem.Progress?.Report(new("Flowing: setting up the start"));
        if (flow is { Coupling: { } coupling, Kappa: { } kappa } && FlowStart.HasPole(problem, coupling, kappa))
        {
            throw new ArgumentException(
                Invariant(
                    $"The start has V(0) = {-coupling * kappa:G4}, which is past the propagator's pole. "
                        + $"Take a smaller coupling or kappa, or a larger alpha."
                )
            );
        }

        var pairs = Pairs(options).ToList();
        List<FlowComparison> runs = [];
        try
        {
            var (level, guardsEnd, stage) = (0, false, "Flowing");
            while (true)
            {
                var pair = Array.ConvertAll(pairs[level], accuracy => accuracy with { GuardsEnd = guardsEnd });
                runs.Add(new FlowComparison(problem, options, flow, pair));
                var isDone = runs[^1].Run(stage, mayGiveUp: level + 1 < pairs.Count);
                if (runs[^1].BrokeAtEnd && !guardsEnd)
                {
                    (guardsEnd, stage) = (true, "Flowing again with a safer end of the grid");
                }
                else if (isDone)
                {
                    return runs[^1].Result();
                }
                else
                {
                    (level, stage) = (level + 1, "Flowing again with more digits");
                }
            }
        }
        catch (OperationCanceledException exception) when (runs.Count > 0)
        {
            var furthest = runs.OrderBy(run => (run.RowCount, run.End)).Last();
            throw new FlowInterruptedException(furthest.Result(), exception);
        }
    }

    /// <summary>
    /// The accuracy of the reported flow and that of its comparison. The user's numerics meet an automatic flow.
    /// </summary>
    private static IEnumerable<FlowAccuracy[]> Pairs(SolveOptions options)
    {
        var ladder = FlowAccuracy.Ladder(options.Tolerance);
        if (options.Numerics is not { } numerics)
        {
            return ladder.Zip(ladder.Skip(1), (own, finer) => new[] { own, finer });
        }

        var own = ladder[0] with { Fixed = numerics };
        return [numerics.Rho0 is null ? [own, ladder[1]] : [own]];
    }
}
