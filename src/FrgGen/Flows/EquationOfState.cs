namespace FrgGen.Flows;

/// <summary>Finds the equation of state to a tolerance, from flows of rising accuracy.</summary>
internal static class EquationOfState
{
    // The step in z between the reported values of F.
    private const double Spacing = 0.1;

    // Enough for g₄ to vary smoothly with α, which is all that the search for stationary points needs.
    private const double RoughDigits = 7;

    // A stationary value has at least the digits of the default tolerance, which keeps it well above the samples.
    private const double UsualTolerance = 1e-8;

    // The rougher flow aims this far below the tolerance, since a miss costs a third flow, which takes longer than both.
    private const double Headroom = 2;

    // Near four dimensions a flow with more digits is not always better, so the difference of two needs this factor.
    private const double Safety = 4;

    // The last stretch of the grid holds the artefacts of its end.
    private const double TrustedReach = 0.9;

    private static readonly Remark OfExpansion = Doubt(
        "expansion-error",
        "The point is anisotropic, and the expansion about one background can leave g4 off by a half, and r6 and r8 by all of their size."
    );

    public static string[] Names { get; } = ["g4", "r6", "r8"];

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
        var result = Of(point, options);
        var missed = Note(
            "tolerance-missed",
            $"Two flows agree in g4 only to {result.Disagreement:0.0e0}, which misses the tolerance. The errors hold that."
        );
        return result with
        {
            Remarks =
            [
                .. PhysicalRemarks.Of(point),
                .. point.IsIsotropic ? [] : new[] { OfExpansion },
                .. result.MeetsTolerance ? [] : new[] { missed },
            ],
        };
    }

    private static EquationOfStateResult Of(RoughFixedPoint point, SolveOptions options)
    {
        var (problem, levels) = (point.Problem, FlowAccuracy.Levels(options.Tolerance / Headroom));
        problem.Progress?.Report(new("Flowing from the fixed point"));

        MassivePhase Flow(FlowAccuracy level) => FlowFrom(point, options, level);

        // The finer flow takes longest, and so goes first. If one of these two fails there is no result.
        FlowAccuracy[] first = [levels[1], levels[0]];
        var flows = first.Zip(Workers.Map(first, problem.Threads, Flow)).ToDictionary();
        return MoreDigits.Repeat<EquationOfStateResult>(levels, (rough, fine, best) =>
        {
            if (best is not null)
            {
                problem.Progress?.Report(new("Flowing again with more digits"));
            }

            if ((flows.GetValueOrDefault(fine) ?? SolveException.OrNull(() => Flow(fine))) is not { } finer)
            {
                return null;
            }

            flows[fine] = finer;
            var result = Compare(problem, options, finer, flows[rough]);
            return result.Disagreement > Math.Max(best?.Error ?? double.PositiveInfinity, options.Tolerance)
                ? null
                : new(result, result.MeetsTolerance, result.Disagreement);
        });
    }

    /// <summary>g₄, r₆ and r₈ from one rough flow, with no error control.</summary>
    public static double[] Once(RoughFixedPoint point, SolveOptions options) =>
        FlowFrom(point, options, new FlowAccuracy(RoughDigits)).Couplings;

    /// <summary>
    /// g₄, r₆ and r₈ from one fine flow. Their errors are their distances from
    /// rough values, which have three digits fewer.
    /// </summary>
    public static ValueWithError[] Refined(double[] rough, RoughFixedPoint point, SolveOptions options)
    {
        var fine = FlowFrom(point, options, FlowAccuracy.Levels(Math.Min(options.Tolerance, UsualTolerance))[1]);
        return
        [
            .. fine.Couplings.Select(
                (value, i) => new ValueWithError(value, Math.Abs(value - rough[i]) + fine.Noise[i])
            ),
        ];
    }

    private static MassivePhase FlowFrom(RoughFixedPoint point, SolveOptions options, FlowAccuracy accuracy)
    {
        OptionCheck.Require(
            point.Problem.Model.Traits.Masses == 1 || point.IsIsotropic,
            "At an anisotropic point with several masses, the symmetric phase has no one equation of state: it depends on "
                + "the direction from which the point is approached."
        );
        var problem = point.Problem with { Progress = null };
        options = options with
        {
            Tolerance = Math.Max(1e-9, Math.Pow(10, -accuracy.Digits)),
            Eigenvalues = 1,
            Eigenfunctions = true,
        };
        var fixedPoint = ErrorControl.Once(
            point with
            {
                Problem = problem,
            },
            options,
            SpectrumRequest.ToReport(problem, options)
        );
        fixedPoint.CheckIdentity(problem);
        return new MassivePhase(problem, fixedPoint, accuracy);
    }

    private static EquationOfStateResult Compare(
        FixedPointProblem problem,
        SolveOptions options,
        MassivePhase fine,
        MassivePhase rough
    )
    {
        ValueWithError Coupling(int i) =>
            new(fine.Couplings[i], (Safety * Math.Abs(fine.Couplings[i] - rough.Couplings[i])) + fine.Noise[i]);

        // The unit of z has the relative error of g₄, and F grows about like z⁵ at most.
        var g4 = Coupling(0);
        (double, ValueWithError) Point(double z)
        {
            var value = fine.ScalingFunction(z);
            var ofUnit = 2 * Math.Abs(value * g4.Error / g4.Value);
            return (z, new(value, (Safety * Math.Abs(value - rough.ScalingFunction(z))) + ofUnit));
        }

        var count = (int)(TrustedReach * Math.Min(fine.Reach, rough.Reach) / Spacing);
        return new(problem.Model, problem.Describe(options))
        {
            G4 = g4,
            R6 = Coupling(1),
            R8 = Coupling(2),
            Disagreement = Math.Abs(1 - (rough.Couplings[0] / fine.Couplings[0])),
            ScalingFunction = [.. Enumerable.Range(0, count + 1).Select(i => Point(Math.Round(i * Spacing, 9)))],
        };
    }
}
