namespace FrgGen.Flows;

/// <summary>Finds the equation of state to a tolerance, from flows of rising accuracy.</summary>
internal static class EquationOfState
{
    // The couplings read V near the origin, where it is below a few times V(0).
    private static readonly Focus NearOrigin = new() { Mass = 3 };

    private static readonly Remark OfExpansion = Doubt(
        "expansion-error",
        "The point is anisotropic, and the expansion about one background can leave g4 off by a half, and r6 and r8 by all of their size."
    );

    /// <summary>The values of z from 0 to 10 at which the scaling functions are reported.</summary>
    public static double[] Places { get; } = [.. Enumerable.Range(0, 101).Select(i => i / 10.0)];

    public static string[] Couplings { get; } = ["g4", "r6", "r8"];

    /// <summary>The ratios that the model has, and z_p.</summary>
    public static string[] OfBothPhases(FixedPointProblem problem) =>
        AmplitudeRatios.Of(problem) is [_, ..] ratios ? [.. ratios, "z_p"] : [];

    public static void Check(FixedPointProblem problem, SolveOptions options)
    {
        FlowStart.Check(problem, options with { Rank = null, Dynamics = false });
        problem.Model.Require(Abilities.EquationOfState);
        OptionCheck.Require(options.Numerics is null, "The equation of state has automatic numerics.");
    }

    public static EquationOfStateResult Find(FixedPointProblem problem, SolveOptions options)
    {
        Check(problem, options);
        OptionCheck.Require(options.Rank is null, "The equation of state has no rank.");
        var point = FixedPointFinder.Find(problem, PointRequest.Of(options), Refinement.Checked);
        var (levels, rate) = (FlowAccuracy.Levels(options.Tolerance), ThermalRate(point, options));
        problem.Progress?.Report(new("Flowing from the fixed point"));

        // The ratios lose a third of their digits to the start's distance, and more to the window, so they are not refined.
        var forRatios = new FlowAccuracy(Math.Max(FlowAccuracy.MinDigits, levels[0].Digits - 2) + FlowAccuracy.Gap);
        var whyNone = AmplitudeRatios.WhyNone(point.Problem);
        var finest = new Lazy<BothPhases>(() => new(point, rate, forRatios, WindowRule.Late));
        var rougher = new Lazy<BothPhases>(() =>
            new(point, rate, new(forRatios.Digits - FlowAccuracy.Gap), WindowRule.Early)
        );
        var massive = levels.ToDictionary(
            level => level,
            level => new Lazy<MassivePhase>(() => Massive(point, rate, level))
        );

        // The cores share the first flows, the longest first. Each keeps its result, or else its failure.
        Func<object>[] ofRatios = whyNone is null ? [() => finest.Value, () => rougher.Value] : [];
        Func<object>[] jobs = [.. ofRatios, () => massive[levels[1]].Value, () => massive[levels[0]].Value];
        Workers.Map(jobs, problem.Threads, SolveException.OrNull);
        var result = MoreDigits.Repeat<EquationOfStateResult>(levels, (rough, fine, best) =>
        {
            if (best is not null)
            {
                problem.Progress?.Report(new("Flowing again with more digits"));
            }

            if (
                (best is null ? massive[fine].Value : SolveException.OrNull(() => massive[fine].Value)) is not { } finer
            )
            {
                return null;
            }

            var compared = Compare(point.Problem, options, finer, massive[rough].Value);
            return compared.Disagreement > Math.Max(best?.Error ?? double.PositiveInfinity, options.Tolerance)
                ? null
                : new(compared, compared.MeetsTolerance, compared.Disagreement);
        });
        var missed = Note(
            "tolerance-missed",
            $"Two flows agree in g4 only to {result.Disagreement:0.0e0}, which misses the tolerance. The errors hold that."
        );
        result = result with
        {
            Remarks =
            [
                .. PhysicalRemarks.Of(point),
                .. point.IsIsotropic ? [] : new[] { OfExpansion },
                .. result.MeetsTolerance ? [] : new[] { missed },
            ],
        };
        try
        {
            return whyNone is null
                ? AmplitudeRatios.With(result, point.Problem, finest.Value, rougher.Value, forRatios)
                : AmplitudeRatios.Without(result, whyNone);
        }
        catch (SolveException exception)
        {
            return AmplitudeRatios.Without(result, exception.Message);
        }
    }

    /// <summary>The couplings and the quantities of both phases from rough flows, with no error control.</summary>
    public static double[] Once(RoughFixedPoint point, SolveOptions options)
    {
        var rate = ThermalRate(point, options);
        var both = BothPhasesOrNaN(point, rate, new(FlowAccuracy.MinDigits), WindowRule.Early);
        return [.. Massive(point, rate, FlowAccuracy.Moderate).Couplings, .. both.Select(number => number.Value)];
    }

    /// <summary>A coupling from a finer flow. Its error is its distance from the rough value, and that flow's noise.</summary>
    public static ValueWithError RefinedCoupling(
        int coupling,
        double rough,
        RoughFixedPoint point,
        SolveOptions options
    )
    {
        var fine = Massive(
            point,
            ThermalRate(point, options),
            FlowAccuracy.Levels(Math.Min(options.Tolerance, new SolveOptions().Tolerance))[1]
        );
        return new(fine.Couplings[coupling], Math.Abs(fine.Couplings[coupling] - rough) + fine.Noise[coupling]);
    }

    /// <summary>The quantities of both phases from finer flows than those of <see cref="Once"/>.</summary>
    public static ValueWithError[] RefinedRatios(RoughFixedPoint point, SolveOptions options) =>
        BothPhasesOrNaN(point, ThermalRate(point, options), FlowAccuracy.Moderate, WindowRule.Late);

    private static ValueWithError[] BothPhasesOrNaN(
        RoughFixedPoint point,
        double rate,
        FlowAccuracy accuracy,
        WindowRule rule
    )
    {
        var names = OfBothPhases(point.Problem);
        var both = names is [] ? null : SolveException.OrNull(() => new BothPhases(point, rate, accuracy, rule));
        return Array.ConvertAll(names, name =>
            (name == "z_p" ? both?.Peak : both?.Ratios[name]) ?? new(double.NaN, double.NaN)
        );
    }

    /// <summary>Roughly 1/ν, from the mode that keeps the point's symmetry.</summary>
    private static double ThermalRate(RoughFixedPoint point, SolveOptions options)
    {
        OptionCheck.Require(
            point.Problem.Model.Traits.Masses == 1 || point.IsIsotropic,
            "At an anisotropic point with several masses, the symmetric phase has no one equation of state: it depends on "
                + "the direction from which the point is approached."
        );
        var problem = point.Problem with { Progress = null };
        options = options with { Tolerance = 1e-4, Eigenvalues = 1, Eigenfunctions = false };
        var fixedPoint = ErrorControl.Once(
            point with
            {
                Problem = problem,
            },
            options,
            SpectrumRequest.ToReport(problem, options)
        );
        fixedPoint.CheckIdentity(problem);
        return fixedPoint.ThermalMode.Value.Re.High;
    }

    private static MassivePhase Massive(RoughFixedPoint point, double rate, FlowAccuracy accuracy)
    {
        var problem = point.Problem with { Progress = null };
        return new(
            problem,
            new UnstableManifold(problem, point, rate, accuracy, NearOrigin).Start(+1),
            accuracy,
            NearOrigin
        );
    }

    private static EquationOfStateResult Compare(
        FixedPointProblem problem,
        SolveOptions options,
        MassivePhase fine,
        MassivePhase rough
    )
    {
        ValueWithError Coupling(int i) =>
            new(
                fine.Couplings[i],
                (RowErrors.Safety * Math.Abs(fine.Couplings[i] - rough.Couplings[i])) + fine.Noise[i]
            );

        // The unit of z has the relative error of g₄, and F grows about like z⁵ at most.
        var g4 = Coupling(0);
        (double, ValueWithError) Point(double z)
        {
            var value = fine.ScalingFunction(z);
            var ofUnit = 2 * Math.Abs(value * g4.Error / g4.Value);
            return (z, new(value, (RowErrors.Safety * Math.Abs(value - rough.ScalingFunction(z))) + ofUnit));
        }

        return new(problem.Model, problem.Describe(options))
        {
            G4 = g4,
            R6 = Coupling(1),
            R8 = Coupling(2),
            Disagreement = Math.Abs(1 - (rough.Couplings[0] / fine.Couplings[0])),
            ScalingFunction = [.. Places.Where(z => z < Math.Min(fine.Reach, rough.Reach)).Select(Point)],
        };
    }
}
