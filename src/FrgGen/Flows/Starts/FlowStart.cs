namespace FrgGen.Flows;

/// <summary>Checks what a flow is asked for, and gives its first state.</summary>
internal static class FlowStart
{
    /// <summary>The longest time for which a flow runs. The masses of its end are e²⁰⁰ times those of its start.</summary>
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
            "A flow with fixed numerics has a uniform grid and the analytic Jacobian: a Chebyshev grid has modes that grow at its open end."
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
        OptionCheck.Require(
            flow.Extent is not null == (problem.Model.Traits.IsDimensionful && options.Start is null),
            flow.Extent is null
                ? $"{problem.Model.Name} is dimensionful, so its flow needs the extent of its grid."
                : "Only the bare action of a dimensionful model takes an extent. Any other flow chooses its own, or keeps the saved one."
        );
        OptionCheck.Require(flow.Extent is null or (> 0 and < double.PositiveInfinity), "The extent must be positive.");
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

    /// <summary>Checks what only a flow in time is asked for.</summary>
    public static void CheckEnd(FixedPointProblem problem, FlowOptions flow)
    {
        OptionCheck.Require(
            flow.Field is null or (> 0 and < double.PositiveInfinity),
            "The external field must be positive. Leave it out for the state without one."
        );
        OptionCheck.Require(
            !problem.Model.Traits.IsDimensionful || flow is { Until: not null, Field: null },
            $"{problem.Model.Name} is dimensionful, so its flow has rows and no state at k = 0. It needs the time until which to run, and takes no field."
        );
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
            throw new ArgumentException(
                Invariant(
                    $"The start, with V(0) = {bare.Potential(kappa)(0):G4}, is past the propagator's pole: a mass is more negative "
                )
                    + "than the regulator makes up for, or a kinetic term is negative. Take a smaller coupling or kappa, or a larger alpha."
            );
        }
    }

    /// <summary>The bare action on all the fields that a flow needs.</summary>
    /// <param name="problem">The equations.</param>
    /// <param name="bare">The bare action.</param>
    /// <param name="kappa">Its κ.</param>
    /// <param name="accuracy">The digits, or the user's uniform grid.</param>
    /// <param name="field">The external field.</param>
    public static Snapshot OnGrid(
        FixedPointProblem problem,
        BareAction bare,
        double kappa,
        FlowAccuracy accuracy,
        double field = 0
    )
    {
        if (bare.Extent is not null || accuracy.Fixed is not null)
        {
            return new(0, OnUniformGrid(problem, bare, kappa, accuracy), 0);
        }

        var scales = new FlowScales(problem);
        var inner = Math.Max(
            scales.Rho,
            2
                * Math.Max(
                    Math.Max(1, problem.RhoEta.High) * bare.Minimum(kappa),
                    Math.Max(bare.Reach(kappa, field), bare.LastDip(scales.Fermions, kappa))
                )
        );
        var (potential, extent) = (bare.Potential(kappa), inner);

        // A formula that is meant for small fields may have a pole, or no value, far outside. The grid ends before that.
        while (
            FieldSurvey.Fading(scales, extent, potential(extent), potential(0)) < -Math.Log(accuracy.Error)
            && bare.IsFinite(kappa, 2 * extent)
            && !HasPole(problem, bare.Sample(kappa, 2 * extent))
        )
        {
            extent *= 2;
        }

        return new(0, bare.Sample(kappa, extent), 0);
    }

    /// <summary>
    /// The bare action for a uniform grid. That cannot reach the fields whose loops have faded, and ends where the drift hides
    /// it, unless the user has given its end.
    /// </summary>
    public static Profile OnUniformGrid(FixedPointProblem problem, BareAction bare, double kappa, FlowAccuracy accuracy)
    {
        var minimum = bare.Minimum(kappa);
        if ((bare.Extent ?? (accuracy.Fixed?.RhoMax * (accuracy.Fixed?.Rho0 ?? minimum))) is > 0 and var given)
        {
            return bare.Sample(kappa, given);
        }

        var start = bare.Sample(
            kappa,
            Math.Max(new FlowScales(problem).Rho, 2 * Math.Max(1, problem.RhoEta.High) * minimum)
        );
        while (
            Linearized(problem, start, accuracy) is { } system
            && BoundaryErrorExponent.Of(system.Flow, frequency: 1).IsBelow(-Math.Log(accuracy.Error))
        )
        {
            start = bare.Sample(kappa, 1.25 * start.Extent);
        }

        return start;
    }

    /// <summary>Whether a start has a negative inverse propagator.</summary>
    public static bool HasPole(FixedPointProblem problem, BareAction bare, double kappa) =>
        HasPole(problem, bare.Sample(kappa, bare.Extent ?? Math.Max(10, 4 * bare.Minimum(kappa))));

    /// <summary>The equations at a start, on a coarse uniform grid. Null if they cannot be evaluated there.</summary>
    public static MovingGridSystem? Linearized(FixedPointProblem problem, Profile start, FlowAccuracy accuracy)
    {
        var system = new MovingGridSystem(problem, accuracy.Uniform(problem, start.Extent));
        return system.Linearize(0, system.Grid.Unknowns(start, problem.Model)) is null ? system : null;
    }

    private static bool HasPole(FixedPointProblem problem, Profile start)
    {
        var system = new MovingGridSystem(
            problem,
            new FlowAccuracy(FlowAccuracy.MaxDigits).Uniform(problem, start.Extent)
        );
        return system.Linearize(0, system.Grid.Unknowns(start, problem.Model)) == Failure.PropagatorPole;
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
