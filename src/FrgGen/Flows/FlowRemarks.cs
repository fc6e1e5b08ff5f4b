namespace FrgGen.Flows;

/// <summary>What a flow says about its start, its rows and the numbers that it lacks.</summary>
internal static class FlowRemarks
{
    /// <summary>Says if a saved flow goes on with other equations than its own, or without the errors of its first part.</summary>
    public static IEnumerable<Remark> OfSavedStart(FixedPointProblem problem, SavedFlow? saved) =>
        saved is { Other: null }
            ? ChangedSettings(problem, saved)
                .Append(
                    Doubt(
                        "start-without-errors",
                        "The saved flow does not hold its errors, so its last row counts as exact. The errors here leave out those of the first part."
                    )
                )
            : ChangedSettings(problem, saved);

    /// <summary>A note if a saved flow goes on with other equations than its own.</summary>
    public static IEnumerable<Remark> ChangedSettings(FixedPointProblem problem, SavedFlow? saved)
    {
        if (saved is not { Options: var old })
        {
            yield break;
        }

        var now = problem.Describe(old);
        (string Name, object? Old, object? New)[] settings =
        [
            ("model", saved.Model, problem.Model.Name),
            ("N", old.N.High, now.N.High),
            ("d", old.Dimension.High, now.Dimension.High),
            ("regulator", old.Regulator?.Name ?? now.Regulator!.Name, now.Regulator!.Name),
            ("alpha", old.Alpha.High, now.Alpha.High),
            .. now.Parameters!.Select(entry =>
                (
                    entry.Key,
                    (object?)old.Parameters!.GetValueOrDefault(entry.Key, entry.Value).High,
                    (object?)entry.Value.High
                )
            ),
        ];
        foreach (var (name, before, after) in settings.Where(setting => !Equals(setting.Old, setting.New)))
        {
            yield return Note(
                "settings-changed",
                $"The flow was saved with {name} = {before}, and goes on with {name} = {after}."
            );
        }
    }

    public static IEnumerable<Remark> OfRows(FlowResult result, string? whyTheyEnd, double largestError)
    {
        var missed = result
            .Flow.At?.Except(result.Rows.Select(row => row.Time))
            .Order()
            .Select(time => Invariant($"{time}"));
        if (whyTheyEnd is not null && missed?.Any() == true)
        {
            yield return Note(
                "rows-end",
                $"{whyTheyEnd} after t = {result.End}, so there are no later rows: none at t = {string.Join(", ", missed)}."
            );
        }
        else if (
            whyTheyEnd is not null
            && result.Failure is null
            && (result.End < result.Flow.Until || result is { Phase: Phase.Undecided, Flow.Field: null })
        )
        {
            yield return Note("rows-end", $"{whyTheyEnd} after t = {result.End}, so there are no later rows.");
        }

        if (largestError > result.Options.Tolerance)
        {
            yield return Note(
                "tolerance-missed",
                $"The errors reach {largestError:0.0e0}, which is above the tolerance. Each number has its own."
            );
        }
    }

    /// <summary>What the phase and the values at k → 0 take for granted.</summary>
    public static IEnumerable<Remark> OfAnswer(FixedPointProblem problem, FailureCause? breakdown, double end)
    {
        if (breakdown is not null)
        {
            yield return Note(
                "early-end",
                $"{breakdown.Cause} after t = {end}. The values at k = 0 are extrapolated from the flow before that."
            );
        }

        if (problem.Model.Traits.DependsOnTime)
        {
            yield return Note(
                "rates-hold-t",
                "The rates hold t. A peak in them that is narrower than 2e-5 in t may go unseen."
            );
        }
    }

    /// <summary>Why a minimum that lasts does not count as the ordered phase.</summary>
    public static IEnumerable<Remark> WhyNoOrder(FixedPointProblem problem, GoldstoneModes goldstones, WatchedFlow flow)
    {
        if (flow.Misfit is null && !problem.Model.Traits.IsDimensionful && goldstones.ReasonForNoOrder is { } reason)
        {
            yield return Note("no-order", reason);
        }
        else if (flow.RemainingChange > 0 && flow.Phase == Phase.Undecided)
        {
            yield return Note(
                "still-running",
                "The rates still change with t or with another function, and no phase is decided while that can alter it. "
                    + (
                        double.IsFinite(flow.RemainingChange)
                            ? "The flow has ended before the loops have reached that scale."
                            : "Here their pull on the minimum does not seem to fade. Thermal Goldstone modes in two dimensions do that, and so can units that hold t."
                    )
            );
        }
    }

    public static IEnumerable<Remark> OfLimits(
        FixedPointProblem problem,
        FlowResult result,
        GoldstoneModes goldstones,
        Snapshot last
    )
    {
        var lacksMass =
            result is { Phase: Phase.Symmetric, Mass: null }
            && !PhaseCaveats.HasNoMass(problem.Model, result.Phase, last);
        if (result.Flow.Field is not null)
        {
            if (
                result
                is { Failure: null, Flow.Until: null }
                    and ({ Magnetization: null } or { Susceptibility: null } or { CorrelationLength: null })
            )
            {
                yield return Note(
                    "no-limit",
                    "The numbers that are missing have not settled enough to be extrapolated to k = 0."
                );
            }
        }
        else if (result is { Phase: Phase.Ordered, Magnetization: null } && goldstones.Count < 0)
        {
            yield return Note("no-limit", $"There is no magnetization. {GoldstoneModes.WhyUnstable}");
        }
        else if (
            result is { Magnetization: not null, Stiffness: null }
            && goldstones.Count > 0
            && GoldstoneModes.LacksStiffness(problem)
        )
        {
            yield return Note("no-stiffness", GoldstoneModes.WhyNoStiffness);
        }
        else if (result.Flow.Until is null && (lacksMass || result is { Phase: Phase.Ordered, Magnetization: null }))
        {
            yield return Note(
                "no-limit",
                $"The {(lacksMass ? "mass" : "minimum")} has not settled enough to be extrapolated to k = 0."
            );
        }
    }
}
