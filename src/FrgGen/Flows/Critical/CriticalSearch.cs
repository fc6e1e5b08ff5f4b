namespace FrgGen.Flows;

/// <summary>
/// Tunes κ to the critical surface by passes of a <see cref="SteeredFlow"/>: rough ones until its moves are small, and
/// then one for each level of accuracy, whose differences are the errors.
/// </summary>
internal sealed class CriticalSearch(FixedPointProblem problem, SolveOptions options, FlowOptions start)
{
    public static readonly Remark SeveralMasses = Doubt(
        "several-masses",
        "The model has several masses, and kappa tunes only one. So an anisotropic start does not reach the "
            + "multicritical point, and one field may order alone."
    );

    // A pass is a step of Newton's method. One that has not converged by then is going in circles.
    private const int MaxRoughPasses = 12;

    // A pass leaves an error of about the square of its corrections. Below this the rough ones have done their part.
    private const double SmallCorrection = 0.01;

    // A pass has fixed κ once the gain is this large: what it leaves is the size of its last moves over the gain.
    private const double EnoughGain = 1e7;

    // A pass that breaks down before this gain has not followed the critical surface, and tells nothing about it.
    private const double FollowedGain = 10;

    // A pass whose exponents do not settle ends at this time, which is enough for ω = 0.04, or at this gain, before it overflows.
    private const double Latest = 400;
    private const double LargestGain = 1e100;

    // Exponents with a larger error get a note, since it is then as large as that of the truncation.
    private const double RoughExponent = 1e-3;

    // A start keeps this share of κ between itself and the pole, where its first steps would be very short.
    private const double Clearance = 0.02;

    // The nearby flow's distance at first, as a share of the minimum. It leaves the exponents an error of about its square, and
    // a smaller one would leave more noise.
    private const double FirstNearbyDistance = 3e-4;

    private static readonly FlowAccuracy Rough = new(FlowAccuracy.MinDigits);

    private readonly BareAction bare = new(problem, start);
    private double kappa;
    private double nearbyDistance = FirstNearbyDistance;
    private List<double> guide = [];
    private int passes;
    private string? obstacle;
    private bool hasRunAway;
    private bool isHeldByPole;

    private GoldstoneModes Goldstones => new(problem, bare.IsAnisotropic(kappa));

    public CriticalResult Run()
    {
        FlowStart.Check(problem, options);
        OptionCheck.Require(
            options is { Start: null, Numerics: null },
            "The critical point is that of a coupling or of formulas, with automatic numerics and no saved start."
        );
        OptionCheck.Require(
            start is { Kappa: null, Until: null, At: null },
            "The search for the transition chooses kappa and the times itself."
        );
        OptionCheck.Require(
            start is { Field: null, Extent: null } && !problem.Model.Traits.IsDimensionful,
            "A transition needs the two phases. There are none in an external field, or in a dimensionful model."
        );
        OptionCheck.Require(
            bare.HoldsKappa,
            "The start must hold the symbol kappa, which is tuned, as in \"V=0.1*(rho - kappa)\"."
        );

        // Any κ serves for the checks. If it does not move the minimum, only the phases can find it.
        var movesMinimum = double.IsFinite(bare.KappaFor(1)) && Math.Abs(bare.Response(bare.KappaFor(1))) > 0;
        kappa = movesMinimum ? bare.KappaFor(1) : 1;
        FlowStart.CheckBounded(bare, kappa);
        if (problem.RhoEta == 0)
        {
            bare.CheckRegularity(problem, kappa);
        }

        var goldstones = Goldstones;

        // With no anisotropy in its start, a declared model is O(N) with all its components.
        if (goldstones.Count > 1 && problem.Dimension.High <= 2 && problem.Model.Symmetry == Symmetry.Declared)
        {
            throw new SolveException(
                Failure.NoFixedPoint,
                $"There is no critical kappa. {goldstones.ReasonForNoOrder}"
            );
        }

        problem.CheckExistence();
        problem.Progress?.Report(new("Tuning kappa: setting up the start"));
        try
        {
            var standing = StandingKappa();
            kappa = BelowPole(standing);
            isHeldByPole = kappa != standing;
            return FlowUnits.Convert(Tune());
        }
        catch (SolveException exception)
        {
            return BetweenPhases()
                ?? throw exception.Reworded(
                    $"{exception.Message} No two values of kappa were found that end in different phases."
                );
        }
    }

    /// <summary>
    /// Bisects between the two phases. A critical flow that starts far from its fixed point can escape the steering, so the
    /// flows on both sides then guide one more attempt.
    /// </summary>
    private CriticalResult? BetweenPhases()
    {
        var boundary = new PhaseBoundary(problem, options, start, bare);
        var bisected = boundary.Find(kappa, obstacle ?? "No start could be set up", hasRunAway, 2 * passes);
        if (
            bisected is not { Transition: Transition.Undecided, Kappa.Value: not double.NaN }
            || boundary.CommonCourse() is not [_, _, ..] course
        )
        {
            return bisected;
        }

        (kappa, guide, passes) = (bisected.Kappa.Value, course, 0);
        return SolveException.OrNull(Tune) is { Transition: Transition.Continuous } tuned
            ? FlowUnits.Convert(tuned with { Flows = tuned.Flows + bisected.Flows })
            : bisected;
    }

    private CriticalResult Tune()
    {
        while (Pass(Rough, withExponents: false).LargestCorrection > SmallCorrection)
        {
            if (passes == MaxRoughPasses)
            {
                throw NotFound("The search does not settle");
            }
        }

        var levels = FlowAccuracy.Levels(options.Tolerance);
        var latest = Pass(levels[0], withExponents: true);
        var best = MoreDigits.Repeat<CriticalResult>(levels, (_, accuracy, _) =>
        {
            // The distance shifts ν by about its square. Only passes that differ in it show that as an error.
            nearbyDistance /= 2;
            (var rough, latest) = (latest, Pass(accuracy, withExponents: true));
            var result = Compare(latest, rough, accuracy);
            return new(result, result.MeetsTolerance, result.Kappa.Error);
        });
        bare.CheckRegularity(problem, kappa);
        best = best with { Flows = 2 * passes };
        var staysAtFixedPoint = !latest.IsDrifting && !(latest.IsAnisotropic && best.Nu.Error > RoughExponent);
        best = staysAtFixedPoint
            ? best
            : best with
            {
                Transition = Transition.Undecided,
                Eta = CriticalResult.Unknown,
                Nu = CriticalResult.Unknown,
            };
        return best with
        {
            Remarks =
            [
                .. Goldstones.OnIsotropy(best.Rows[1].Functions),
                .. PhaseCaveats.Of(problem.Model, Phase.Undecided, new(0, best.Rows[0].Functions, 0)),
                .. Remarks(best),
            ],
        };
    }

    private IEnumerable<Remark> Remarks(CriticalResult result)
    {
        // The flow has ended at a fixed point, and what holds for that holds for its exponents.
        Remark[] OfFixedPoint() =>
            PhysicalRemarks.Of(
                Descent.FromGuess(problem with { Progress = null }, result.Rows[^1].Functions).Recounted()
            );
        foreach (
            var remark in (result.Transition == Transition.Continuous ? SolveException.OrNull(OfFixedPoint) : null)
                ?? []
        )
        {
            yield return remark;
        }

        if (result.Transition == Transition.Undecided)
        {
            var (coupling, advice) =
                problem.Model.Traits.Start == OneLoopStart.YukawaCoupling
                    ? ("Yukawa coupling", "Start with a larger one.")
                    : ("anisotropy", "The list of fixed points shows where it may be heading.");
            yield return Note(
                "not-settled",
                $"The flow has not settled at a fixed point, so there are no exponents: its {coupling} still "
                    + $"changes at t = {result.Rows[^1].Time}. {advice}"
            );
            if (problem.Model.Traits.Masses > 1)
            {
                yield return SeveralMasses;
            }
        }

        if (!result.MeetsTolerance)
        {
            yield return Note(
                "tolerance-missed",
                $"The error of kappa is {result.Kappa.Error:0.0e0}, which is above the tolerance."
            );
        }

        if (result.Nu.Error > RoughExponent)
        {
            yield return Note("rough-exponents", "The critical flow has not settled, so its exponents are rough.");
        }
    }

    private SolveException NotFound(string cause)
    {
        obstacle = cause;
        cause += isHeldByPole ? ". The transition may need a start that lies past the propagator's pole" : "";
        var subject = start.Coupling is { } coupling ? Invariant($"the coupling {coupling}") : "this start";
        return new(
            Failure.NoConvergence,
            $"No critical kappa was found for {subject}. {cause}. Try a smaller coupling, or a larger alpha."
        );
    }

    /// <summary>
    /// The κ at which the start's minimum stands still, to a percent. It is the one-loop value for a weak
    /// coupling.
    /// </summary>
    private double StandingKappa()
    {
        double Speed(double at)
        {
            if (!double.IsFinite(bare.KappaFor(at)))
            {
                return double.NaN;
            }

            return
                FlowStart.Linearized(problem, bare.Sample(bare.KappaFor(at), Math.Max(10, 4 * at)), Rough) is { } system
                ? -system.Grid.Mesh.Interpolate(system.Flow.Rate(0), Math.Max(0, at)).Leading
                : double.NaN;
        }

        // The minimum sinks at the origin. Where it rises, or meets the pole, the search turns back.
        var (below, above) = (0.0, 1.0);
        while (Speed(above) < 0 && above < 1e6)
        {
            (below, above) = (above, 2 * above);
        }

        // Fermions lower V, so with many of them it stands still with its minimum continued below the origin.
        while (problem.Model.Traits.MayLackMinimum && Speed(below) > 0 && below > -1e6)
        {
            (below, above) = ((2 * below) - 1, below);
        }

        bool IsNarrow(double low, double high) => high - low <= 0.01 * Math.Max(Math.Abs(high), 1e-3);
        return bare.KappaFor(Interval.Bisect(below, above, at => Speed(at) < 0, IsNarrow).Holds);
    }

    /// <summary>A κ whose minimum lies no further out than that of this one, and keeps clear of the pole.</summary>
    private double BelowPole(double wanted)
    {
        bool IsNearPole(double minimum) =>
            bare.KappaFor(minimum / (1 - Clearance)) is var further
            && double.IsFinite(further)
            && FlowStart.HasPole(problem, bare, further);
        var minimum = double.IsFinite(wanted) ? bare.Minimum(wanted) : 0;
        bool IsNarrow(double clear, double near) => near - clear < Clearance * near;
        var isClear = minimum <= 0 || !IsNearPole(minimum);
        return Steerable(
            isClear ? wanted : bare.KappaFor(Interval.Bisect(0, minimum, own => !IsNearPole(own), IsNarrow).Holds)
        );
    }

    private double Steerable(double wanted) =>
        double.IsFinite(wanted) && Math.Abs(bare.Response(wanted)) is > 0 and < double.PositiveInfinity
            ? wanted
            : throw NotFound("The search steers the potential's minimum, which kappa does not move here");

    private SteeredFlow Pass(FlowAccuracy accuracy, bool withExponents)
    {
        passes++;
        problem.Progress?.Report(new(Invariant($"Tuning kappa: pass {passes}, from {kappa:G10}")));
        accuracy = accuracy with { ReadsOnlyStepEnds = true };
        var flow = new SteeredFlow(problem, accuracy, nearbyDistance, bare, Steerable(kappa), guide);
        var wanted = Math.Max(FirstNearbyDistance * FirstNearbyDistance, options.Tolerance);
        var guided = 0;
        bool HasSettled() => flow.Eta?.Error < wanted / 10 && flow.Nu?.Error < wanted && !flow.IsDrifting;
        bool LacksExponents() => withExponents && !HasSettled() && flow.Gain < LargestGain;
        while (flow.Time < Latest && (flow.Gain < EnoughGain || LacksExponents()))
        {
            if (flow.Advance() is { } breakdown)
            {
                hasRunAway = flow.IsAnisotropic && flow.Gain > FollowedGain;

                // What the pass has learnt is the best place to look for the two phases.
                kappa =
                    double.IsFinite(flow.Kappa) && Math.Abs(flow.Kappa - kappa) < Math.Abs(kappa) ? flow.Kappa : kappa;
                throw NotFound(Invariant($"{breakdown.Cause} at t = {flow.Time:0.0#}"));
            }

            // The end of a pass is not yet held by later moves, and is no guide for the next.
            guided += flow.Gain < EnoughGain / FollowedGain ? 1 : 0;
        }

        if (flow.Gain < EnoughGain)
        {
            throw NotFound("Nearby flows do not part");
        }

        var next = BelowPole(flow.Kappa);
        if (next != flow.Kappa && Math.Abs(next - kappa) < Clearance * Math.Abs(kappa))
        {
            throw NotFound("It would put the start at or past the propagator's pole");
        }

        (kappa, guide) = (next, [.. flow.Critical().Take(guided).Select(stop => stop.RunningKappa)]);
        return flow;
    }

    private CriticalResult Compare(SteeredFlow fine, SteeredFlow rough, FlowAccuracy accuracy)
    {
        var errors = new RowErrors(accuracy);
        return new(problem.Model, problem.Describe(options), start)
        {
            Kappa = RowErrors.Compare(new(fine.Kappa, RowErrors.Floor(accuracy)), rough.Kappa, accuracy),
            Eta = RowErrors.Compare(fine.Eta!.Value, rough.Eta!.Value.Value, accuracy),
            Nu = RowErrors.Compare(fine.Nu!.Value, rough.Nu!.Value.Value, accuracy),
            Rows =
            [
                .. fine.Critical()
                    .Zip(rough.Critical(), (own, other) =>
                        errors.Row(own.Snapshot, own.Values, other.Values, own.Errors)
                    ),
            ],
        };
    }
}
