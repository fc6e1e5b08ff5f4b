namespace FrgGen.Flows;

/// <summary>Checks what a flow is asked for, and gives its first state.</summary>
internal static class FlowStart
{
    /// <summary>The longest time for which a flow runs.</summary>
    public const double Longest = 100;

    /// <summary>The time at which a flow ends, if its phase is not known before.</summary>
    public static double LastTime(FlowOptions flow) => flow.Until ?? (flow.FirstTime + Longest);

    public static void Check(FixedPointProblem problem, SolveOptions options)
    {
        OptionCheck.Require(options.Precision == Precision.Double, "A flow is integrated in double precision.");
        OptionCheck.Require(!options.Dynamics, "A flow is static. The dynamic exponent is computed at a fixed point.");
        OptionCheck.Require(options.Rank is null, "A flow is symmetric, and has no rank.");
        OptionCheck.Require(
            options.Numerics is null or { Grid: GridKind.Uniform, JacobianPoints: null },
            "A flow has a uniform grid and the analytic Jacobian: a Chebyshev grid has modes that grow at its open end."
        );
        OptionCheck.Require(
            problem.Model.Functions[0] is { Uniform: false, Constrained: false },
            $"A flow needs a first function that depends on rho and has a rate, and {problem.Model.Name} has none."
        );
    }

    /// <returns>The bare action, or null for a saved start.</returns>
    public static BareAction? Check(FixedPointProblem problem, SolveOptions options, FlowOptions flow)
    {
        Check(problem, options);
        _ = UnitScale.Of(flow.Units, problem.Model, problem.Dimension);
        OptionCheck.Require(
            options.Start is null
                ? flow is { Coupling: not null, Kappa: not null } or { Start: not null }
                : flow is { Coupling: null, Kappa: null, Start: null },
            "A flow starts from a coupling and a kappa, or else from a saved fixed point, a saved flow or formulas."
        );
        var bare = options.Start is null ? new BareAction(problem, flow) : null;
        OptionCheck.Within("kappa", flow.Kappa ?? 0, -1e9, 1e9);
        OptionCheck.Within("until", flow.Until ?? flow.FirstTime, flow.FirstTime, flow.FirstTime + Longest);
        OptionCheck.Require(flow.At is not { Count: 0 }, "The list of times is empty.");
        foreach (var time in flow.At ?? [])
        {
            OptionCheck.Within("A row's time", time, flow.FirstTime, LastTime(flow));
        }

        if (bare is null)
        {
            CheckNormalization(problem, options.Start!);
            return null;
        }

        OptionCheck.Require(
            bare.HoldsKappa == flow.Kappa is not null,
            bare.HoldsKappa
                ? "The start holds kappa, which needs a value, unless it is tuned to the transition."
                : "A kappa is given, but the start does not hold that symbol."
        );
        bare.CheckRegularity(problem, flow.Kappa ?? 0);
        return bare;
    }

    public static void CheckBounded(BareAction bare, double kappa) =>
        OptionCheck.Require(
            !bare.IsUnbounded(kappa),
            "The start's potential is not bounded below: its derivative must not be negative at large rho."
        );

    public static void CheckPole(FixedPointProblem problem, BareAction bare, double kappa)
    {
        if (HasPole(problem, bare, kappa))
        {
            var origin = bare.Sample(kappa, 1).Values[0][0].High;
            throw new ArgumentException(
                bare.IsQuartic
                    ? Invariant(
                        $"The start has V(0) = {origin:G4}, which is past the propagator's pole. "
                            + $"Take a smaller coupling or kappa, or a larger alpha."
                    )
                    : "The start is past a propagator's pole: a mass is more negative than the regulator makes up "
                        + "for, or a kinetic term is negative. Take smaller couplings, or a larger alpha."
            );
        }
    }

    /// <summary>The bare action, on a grid that is as long as the accuracy needs.</summary>
    public static Profile OnGrid(FixedPointProblem problem, BareAction bare, double kappa, FlowAccuracy accuracy)
    {
        // Each round can double the extent, so this covers a factor of 4000.
        const int MaxRounds = 12;
        var minimum = bare.Minimum(kappa);
        if (accuracy.Fixed is { } numerics && (numerics.Rho0 ?? minimum) is > 0 and var unit)
        {
            return bare.Sample(kappa, numerics.RhoMax * unit);
        }

        var policy = new GridPolicy(problem, accuracy);
        var lastDip = bare.LastDip(policy.Fermions, kappa);
        var reach = Math.Max(Math.Max(1, problem.RhoEta.High) * minimum, lastDip);
        var start = bare.Sample(kappa, Math.Max(10, 2 * reach));
        for (var round = 0; round < MaxRounds; round++)
        {
            var system = new MovingGridSystem(
                problem,
                accuracy.Resolution(problem, start.Extent, accuracy.MinIntervals)
            );
            if (system.EvaluateAtRest(0, system.Grid.Unknowns(start, problem.Model)) is not null)
            {
                break;
            }

            var wanted = GridPolicy.Margin * policy.NeededExtent(system, start);
            var isSettled = Math.Abs(Math.Log(wanted / start.Extent)) < 0.2;
            start = bare.Sample(kappa, wanted);
            if (isSettled)
            {
                break;
            }
        }

        return start;
    }

    /// <summary>Whether a start has a negative inverse propagator.</summary>
    public static bool HasPole(FixedPointProblem problem, BareAction bare, double kappa)
    {
        var accuracy = new FlowAccuracy(FlowAccuracy.MaxDigits);
        var start = bare.Sample(kappa, Math.Max(10, 4 * bare.Minimum(kappa)));
        var system = new MovingGridSystem(problem, accuracy.Resolution(problem, start.Extent, 16));
        return system.EvaluateAtRest(0, system.Grid.Unknowns(start, problem.Model)) == Failure.PropagatorPole;
    }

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

    /// <summary>η keeps the normalized function at its value, which therefore has to be 1 from the start.</summary>
    private static void CheckNormalization(FixedPointProblem problem, Profile saved)
    {
        foreach (
            var function in problem.Model.Functions.Where(function => function is { Normalized: true, Uniform: false })
        )
        {
            CheckNormalization(problem, saved, saved.IndexOf(function));
        }
    }

    private static void CheckNormalization(FixedPointProblem problem, Profile saved, int index)
    {
        if (index < 0)
        {
            return;
        }

        var point = Math.Min(saved.Extent, problem.RhoEta.High * new Snapshot(0, saved, 0).Rho0);
        var value = saved.At(saved.Names[index], point);
        OptionCheck.Require(
            Math.Abs(value - 1) < 1e-6,
            Invariant(
                $"The start has {saved.Names[index]} = {value:G6} at the normalization point, and not 1. "
                    + $"Give the rho-eta with which it was saved."
            )
        );
    }
}
