using FrgGen.Physics;
using FrgGen.Stepping;

namespace FrgGen.Flows;

/// <summary>
/// Integrates a flow to a tolerance: compares it with a rougher one, and repeats both with more digits if need be.
/// </summary>
internal static class FlowRun
{
    public static FlowResult Run(FixedPointProblem problem, SolveOptions options, FlowOptions flow)
    {
        FlowStart.Check(problem, options, flow);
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
            while (true)
            {
                runs.Add(new FlowComparison(problem, options, flow, pairs[runs.Count]));
                var stage = runs.Count == 1 ? "Flowing" : "Flowing again with more digits";
                if (runs[^1].Run(stage, mayGiveUp: runs.Count < pairs.Count))
                {
                    return runs[^1].Result();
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
            return ladder.Skip(1).Zip(ladder, (fine, rough) => new[] { fine, rough });
        }

        var own = ladder[0] with { Fixed = numerics };
        return [numerics.Rho0 is null ? [own, ladder[1]] : [own]];
    }
}
