namespace FrgGen.Flows;

/// <summary>Checks what a flow is asked for, and gives its first state.</summary>
internal static class FlowStart
{
    /// <summary>The latest time of any flow.</summary>
    public const double Latest = 100;

    public static void Check(FixedPointProblem problem, SolveOptions options)
    {
        OptionCheck.Require(options.Precision == Precision.Double, "A flow is integrated in double precision.");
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

    public static void Check(FixedPointProblem problem, SolveOptions options, FlowOptions flow)
    {
        Check(problem, options);
        OptionCheck.Require(
            options.Start is null
                ? flow is { Coupling: not null, Kappa: not null }
                : flow is { Coupling: null, Kappa: null },
            "A flow starts from a coupling and a kappa, or else from a saved fixed point."
        );
        CheckCoupling(flow.Coupling ?? 1);
        OptionCheck.Within("kappa", flow.Kappa ?? 0, -1e9, 1e9);
        OptionCheck.Within("until", flow.Until ?? 0, 0, Latest);
        OptionCheck.Require(flow.At is not { Count: 0 }, "The list of times is empty.");
        foreach (var time in flow.At ?? [])
        {
            OptionCheck.Within("A row's time", time, 0, flow.Until ?? Latest);
        }

        if (options.Start is { } saved)
        {
            CheckNormalization(problem, saved);
        }
    }

    public static void CheckCoupling(double coupling) => OptionCheck.Within("The coupling", coupling, 1e-12, 1e6);

    /// <summary>V = u (ρ − κ) up to some ρ. The other functions take their frozen values.</summary>
    public static Profile Quartic(FixedPointProblem problem, double coupling, double kappa, double extent) =>
        Profile.Sample(extent, intervals: 1, eta: 0, [problem.Model.Functions[0].Name], (_, rho) =>
            coupling * (rho - kappa)
        );

    /// <summary>The same, on a grid that is as long as the accuracy needs.</summary>
    public static Profile Quartic(FixedPointProblem problem, double coupling, double kappa, FlowAccuracy accuracy)
    {
        // Each round can double the extent, so this covers a factor of 4000.
        const int MaxRounds = 12;
        if (accuracy.Fixed is { } numerics && (numerics.Rho0 ?? kappa) is > 0 and var unit)
        {
            return Quartic(problem, coupling, kappa, numerics.RhoMax * unit);
        }

        var policy = new GridPolicy(problem, accuracy);
        var start = Quartic(problem, coupling, kappa, Math.Max(10, 2 * Math.Max(1, problem.RhoEta.High) * kappa));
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
            start = Quartic(problem, coupling, kappa, wanted);
            if (isSettled)
            {
                break;
            }
        }

        return start;
    }

    /// <summary>Whether a start has a negative inverse propagator at the origin.</summary>
    public static bool HasPole(FixedPointProblem problem, double coupling, double kappa)
    {
        var accuracy = new FlowAccuracy(FlowAccuracy.MaxDigits);
        var start = Quartic(problem, coupling, kappa, Math.Max(10, 4 * kappa));
        var system = new MovingGridSystem(problem, accuracy.Resolution(problem, start.Extent, 16));
        return system.EvaluateAtRest(0, system.Grid.Unknowns(start, problem.Model)) == Failure.PropagatorPole;
    }

    /// <summary>η keeps the normalized function at its value, which therefore has to be 1 from the start.</summary>
    private static void CheckNormalization(FixedPointProblem problem, Profile saved)
    {
        var normalized = problem.Model.Functions.FirstOrDefault(function =>
            function is { Normalized: true, Uniform: false }
        );
        if (normalized is null || saved.IndexOf(normalized) is not (>= 0 and var index))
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
