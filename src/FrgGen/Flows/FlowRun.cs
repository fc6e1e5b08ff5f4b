namespace FrgGen.Flows;

/// <summary>
/// Integrates a flow to a tolerance: compares it with a finer one, and repeats both with more digits if need be.
/// </summary>
internal static class FlowRun
{
    public static FlowResult Run(FixedPointProblem problem, SolveOptions options, FlowOptions flow)
    {
        var bare = FlowStart.Check(problem, options, flow);
        problem.Progress?.Report(new("Flowing: setting up the start"));
        if (bare is not null)
        {
            FlowStart.CheckBounded(bare, flow.Kappa ?? 0);
            FlowStart.CheckPole(problem, bare, flow.Kappa ?? 0);
        }

        var (levels, guardsEnd) = (Levels(options), false);
        List<FlowComparison> runs = [];
        var checkpoints = new FlowCheckpoints(flow);
        bool RunsToItsEnd(FlowAccuracy own, FlowAccuracy finer, string stage)
        {
            FlowAccuracy[] pair = options.Numerics?.Rho0 is null ? [own, finer] : [own];
            runs.Add(
                new(problem, options, flow, bare, Array.ConvertAll(pair, level => level with { GuardsEnd = guardsEnd }))
                {
                    Advanced = checkpoints.Offer,
                }
            );
            var isDone = runs[^1].Run(stage, mayGiveUp: finer != levels[^1]);
            if (guardsEnd || !runs[^1].BrokeAtEnd)
            {
                return isDone;
            }

            guardsEnd = true;
            return RunsToItsEnd(own, finer, "Flowing again with a safer end of the grid");
        }

        try
        {
            return MoreDigits.Repeat<FlowResult>(levels, (own, finer, earlier) =>
            {
                var isDone = RunsToItsEnd(own, finer, earlier is null ? "Flowing" : "Flowing again with more digits");
                return new(runs[^1].Result(), isDone);
            });
        }
        catch (OperationCanceledException exception) when (runs.Count > 0)
        {
            var furthest = runs.OrderBy(run => (run.RowCount, run.End)).Last();
            throw new FlowInterruptedException(furthest.Result(), exception);
        }
    }

    /// <summary>A flow with the user's numerics is compared with one automatic flow, and is not repeated.</summary>
    private static List<FlowAccuracy> Levels(SolveOptions options)
    {
        var levels = FlowAccuracy.Levels(options.Tolerance);
        return options.Numerics is { } numerics ? [levels[0] with { Fixed = numerics }, levels[1]] : levels;
    }
}
