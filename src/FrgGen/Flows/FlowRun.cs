namespace FrgGen.Flows;

/// <summary>
/// Integrates a flow to a tolerance: compares it with a rougher one, and repeats both with more digits if need be.
/// </summary>
internal static class FlowRun
{
    public static FlowResult Run(FixedPointProblem problem, SolveOptions options, FlowOptions flow)
    {
        var bare = FlowStart.Check(problem, options, flow);
        FlowStart.CheckEnd(problem, flow);
        problem.Progress?.Report(new("Flowing: setting up the start"));
        if (bare is not null)
        {
            FlowStart.CheckBounded(bare, flow.Kappa ?? 0);
            FlowStart.CheckPole(problem, bare, flow.Kappa ?? 0);
        }

        // More digits would mend neither the user's numerics nor the errors that a saved flow brings along.
        var levels = FlowAccuracy.Levels(options.Tolerance);
        levels = options.Numerics is null && flow.From?.Other is null ? levels : levels[..2];
        List<FlowComparison> runs = [];
        var checkpoints = new FlowCheckpoints(flow);
        Comparison<FlowResult> Run(FlowAccuracy rough, FlowAccuracy fine, bool mayGiveUp)
        {
            FlowAccuracy[] pair = options.Numerics switch
            {
                null => [fine, rough],
                { Rho0: null } numerics => [rough with { Fixed = numerics }, fine],
                var numerics => [rough with { Fixed = numerics }],
            };
            runs.Add(new(problem, options, flow, bare, pair) { Advanced = checkpoints.Offer });
            var isDone = runs[^1].Run(runs.Count == 1 ? "Flowing" : "Flowing again with more digits", mayGiveUp);
            return new(runs[^1].Result(), isDone);
        }

        try
        {
            return MoreDigits.Repeat<FlowResult>(levels, (rough, fine, earlier) =>
            {
                var attempt = Run(rough, fine, mayGiveUp: fine != levels[^1]);

                // A steep front can need more points than a grid may have. Fewer digits then get further.
                var hasLost = attempt.Result.Failure is not null && attempt.Result.End <= earlier?.Result.End;
                return hasLost ? Run(levels[levels.IndexOf(rough) - 1], rough, mayGiveUp: false) : attempt;
            });
        }
        catch (OperationCanceledException exception) when (runs.Count > 0)
        {
            var furthest = runs.OrderBy(run => (run.RowCount, run.End)).Last();
            throw new FlowInterruptedException(furthest.Result(), exception);
        }
    }
}
