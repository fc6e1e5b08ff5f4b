namespace FrgGen.Flows;

/// <summary>Finds the equation of state to a tolerance, from flows of rising accuracy.</summary>
internal static class EquationOfState
{
    // The couplings read V near the origin, where it is below a few times V(0).
    private static readonly Focus NearOrigin = new() { Mass = 3 };

    private static readonly string[] Couplings = ["g4", "r6", "r8"];

    private static readonly Remark OfExpansion = Doubt(
        "expansion-error",
        "The point is anisotropic, and the expansion about one background can leave g4 off by a half, and r6 and r8 by all of their size."
    );

    /// <summary>The values of z from 0 to 10 at which the scaling functions are reported.</summary>
    public static double[] Places { get; } = [.. Enumerable.Range(0, 101).Select(i => i / 10.0)];

    /// <summary>The couplings, and the ratios that the model has.</summary>
    public static string[] Names(FixedPointProblem problem) => [.. Couplings, .. AmplitudeRatios.Of(problem)];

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
        var ratioLevels = new[] { 0, 1 }.Select(i => new FlowAccuracy(Math.Max(FlowAccuracy.MinDigits, levels[0].Digits - 2) + (i * FlowAccuracy.Gap))).ToList();
        var whyNone = AmplitudeRatios.WhyNone(point.Problem);
        var (massive, both) = (new Dictionary<FlowAccuracy, MassivePhase>(), new BothPhases?[2]);
        var (first, failures) = (new MassivePhase[2], new string?[2]);
        void Both(int level)
        {
            try
            {
                both[level] = whyNone is null ? new(point, rate, ratioLevels[level], level == 0 ? WindowRule.Early : WindowRule.Late) : null;
            }
            catch (SolveException exception)
            {
                failures[level] = char.ToLowerInvariant(exception.Message[0]) + exception.Message[1..];
            }
        }

        // The longest jobs go first.
        Action[] jobs = [() => Both(1), () => first[1] = Massive(point, rate, levels[1]), () => Both(0), () => first[0] = Massive(point, rate, levels[0])];
        Workers.Map(jobs, problem.Threads, job =>
        {
            job();
            return true;
        });
        (massive[levels[0]], massive[levels[1]]) = (first[0], first[1]);
        var result = MoreDigits.Repeat<EquationOfStateResult>(levels, (rough, fine, best) =>
        {
            if (best is not null)
            {
                problem.Progress?.Report(new("Flowing again with more digits"));
            }

            if ((massive.GetValueOrDefault(fine) ?? SolveException.OrNull(() => Massive(point, rate, fine))) is not { } finer)
            {
                return null;
            }

            var compared = Compare(point.Problem, options, massive[fine] = finer, massive[rough]);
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
        return both is [{ } rougher, { } finest]
            ? AmplitudeRatios.With(result, point.Problem, finest, rougher, ratioLevels[1])
            : AmplitudeRatios.Without(result, whyNone ?? failures[1] ?? failures[0]!);
    }

    /// <summary>The quantities of <see cref="Names"/> from rough flows, with no error control. A ratio that fails is NaN.</summary>
    public static double[] Once(RoughFixedPoint point, SolveOptions options)
    {
        var rate = ThermalRate(point, options);
        var both = AmplitudeRatios.Of(point.Problem) is [] ? null : SolveException.OrNull(() => new BothPhases(point, rate, new(FlowAccuracy.MinDigits), WindowRule.Early));
        return [.. Massive(point, rate, FlowAccuracy.Moderate).Couplings, .. AmplitudeRatios.Of(point.Problem).Select(name => both?.Ratios[name]?.Value ?? double.NaN)];
    }

    /// <summary>One of those from a finer flow. Its error is its distance from the rough value, and what that flow knows of its own.</summary>
    public static ValueWithError Refined(int quantity, double rough, RoughFixedPoint point, SolveOptions options)
    {
        var rate = ThermalRate(point, options);
        if (quantity >= Couplings.Length)
        {
            var ratio = new BothPhases(point, rate, FlowAccuracy.Moderate, WindowRule.Late).Ratios[Names(point.Problem)[quantity]] ?? new(rough, double.NaN);
            return ratio with { Error = ratio.Error + (RowErrors.Safety * Math.Abs(ratio.Value - rough)) };
        }

        var fine = Massive(point, rate, FlowAccuracy.Levels(Math.Min(options.Tolerance, new SolveOptions().Tolerance))[1]);
        return new(fine.Couplings[quantity], Math.Abs(fine.Couplings[quantity] - rough) + fine.Noise[quantity]);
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
        var fixedPoint = ErrorControl.Once(point with { Problem = problem }, options, SpectrumRequest.ToReport(problem, options));
        fixedPoint.CheckIdentity(problem);
        return fixedPoint.ThermalMode.Value.Re.High;
    }

    private static MassivePhase Massive(RoughFixedPoint point, double rate, FlowAccuracy accuracy)
    {
        var problem = point.Problem with { Progress = null };
        return new(problem, new UnstableManifold(problem, point, rate, accuracy, NearOrigin).Start(+1), accuracy, NearOrigin);
    }

    private static EquationOfStateResult Compare(
        FixedPointProblem problem,
        SolveOptions options,
        MassivePhase fine,
        MassivePhase rough
    )
    {
        ValueWithError Coupling(int i) =>
            new(fine.Couplings[i], (RowErrors.Safety * Math.Abs(fine.Couplings[i] - rough.Couplings[i])) + fine.Noise[i]);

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
