namespace FrgGen.Flows;

/// <summary>
/// Tunes κ to the critical surface by passes of a <see cref="SteeredFlow"/>: rough ones until its moves are small, and
/// then one for each level of accuracy, whose differences are the errors.
/// </summary>
internal sealed class CriticalSearch(FixedPointProblem problem, SolveOptions options, double coupling)
{
    // A pass is a step of Newton's method. One that has not converged by then is going in circles.
    private const int MaxRoughPasses = 12;

    // A pass leaves an error of about the square of its corrections. Below this the rough ones have done their part.
    private const double SmallCorrection = 0.01;

    // A pass has fixed κ once the gain is this large, and guides the next up to the second gain.
    private const double EnoughGain = 1e7;
    private const double GuidedGain = 1e6;

    // A pass whose exponents do not settle ends at this time or gain.
    private const double Latest = 400;
    private const double LargestGain = 1e100;

    // Exponents with a larger error get a warning.
    private const double RoughExponent = 1e-3;

    // A start keeps this share of κ between itself and the pole.
    private const double Clearance = 0.02;

    // The noise of the nearby flows leaves the exponents about this error.
    private const double ExponentNoise = 1e-7;

    // The nearby flow's distance at first, as a share of the minimum.
    private const double FirstNearbyDistance = 2e-4;

    private static readonly FlowAccuracy Rough = new(FlowAccuracy.MinDigits);

    private readonly GoldstoneModes goldstones = new(problem, start: null);
    private double kappa;
    private double nearbyDistance = FirstNearbyDistance;
    private List<double> guide = [];
    private int passes;

    public CriticalResult Run()
    {
        FlowStart.Check(problem, options);
        FlowStart.CheckCoupling(coupling);
        OptionCheck.Require(
            options is { Start: null, Numerics: null },
            "The critical point is that of a coupling, with automatic numerics and no saved start."
        );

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
        kappa = BelowPole(StandingKappa());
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
            var result = Compare(latest, rough, RowErrors.OfCriticalFlow(accuracy));
            return new(result, result.MeetsTolerance, result.Kappa.Error);
        });
        return best with { Flows = 2 * passes, Warnings = [.. Warnings(best)] };
    }

    private IEnumerable<string> Warnings(CriticalResult result)
    {
        if (goldstones.IsotropyWarning(result.Rows[1].Functions) is { } isotropy)
        {
            yield return isotropy;
        }

        if (!result.MeetsTolerance)
        {
            yield return Invariant($"The error of kappa is {result.Kappa.Error:0.0e0}, which is above the tolerance.");
        }

        if (result.Nu.Error > RoughExponent)
        {
            yield return "The critical flow has not settled, so its exponents are rough. "
                + "'frggen solve' gives those of the fixed point.";
        }
    }

    private SolveException NotFound(string cause) =>
        new(
            Failure.NoConvergence,
            Invariant(
                $"No critical kappa was found for the coupling {coupling}. {cause}. "
                    + $"Try a smaller coupling, or a larger alpha."
            )
        );

    /// <summary>
    /// The κ at which the start's minimum stands still, to a percent. It is the one-loop value for a weak
    /// coupling.
    /// </summary>
    private double StandingKappa()
    {
        double Speed(double at)
        {
            var start = FlowStart.Quartic(problem, coupling, at, Math.Max(10, 4 * at));
            var system = new MovingGridSystem(problem, Rough.Resolution(problem, start.Extent, 16));
            var x = system.Grid.Unknowns(start, problem.Model);
            return system.EvaluateAtRest(0, x) is null
                ? -system.Grid.Mesh.Interpolate(system.Flow.Rate(0), Math.Max(0, at)).Leading / coupling
                : double.NaN;
        }

        // The minimum sinks at the origin. Where it rises, or meets the pole, the search turns back.
        var (below, above) = (0.0, 1.0);
        while (Speed(above) < 0 && above < 1e6)
        {
            (below, above) = (above, 2 * above);
        }

        while (above - below > 0.01 * Math.Max(above, 1e-3))
        {
            var middle = (below + above) / 2;
            (below, above) = Speed(middle) < 0 ? (middle, above) : (below, middle);
        }

        return below;
    }

    /// <summary>A κ that is at most this, and keeps clear of the pole.</summary>
    private double BelowPole(double wanted)
    {
        while (wanted > 0 && FlowStart.HasPole(problem, coupling, wanted / (1 - Clearance)))
        {
            wanted *= 1 - Clearance;
        }

        return wanted;
    }

    private SteeredFlow Pass(FlowAccuracy accuracy, bool withExponents)
    {
        passes++;
        problem.Progress?.Report(new(Invariant($"Tuning kappa: pass {passes}, from {kappa:G10}")));
        var flow = new SteeredFlow(problem, accuracy, nearbyDistance, coupling, kappa, guide);
        var wanted = Math.Max(ExponentNoise, options.Tolerance);
        var guided = 0;
        bool HasSettled() => flow.Eta?.Error < wanted / 10 && flow.Nu?.Error < wanted;
        bool LacksExponents() => withExponents && !HasSettled() && flow.Gain < LargestGain;
        while (flow.Time < Latest && (flow.Gain < EnoughGain || LacksExponents()))
        {
            if (flow.Advance() is { } breakdown)
            {
                throw NotFound(Invariant($"{breakdown.Cause} at t = {flow.Time:0.0#}"));
            }

            guided += flow.Gain < GuidedGain ? 1 : 0;
        }

        if (flow.Gain < EnoughGain)
        {
            throw NotFound("Nearby flows do not part");
        }

        var next = BelowPole(flow.Kappa);
        if (next < flow.Kappa && Math.Abs(next - kappa) < Clearance * kappa)
        {
            throw NotFound("It would put the start at or past the propagator's pole");
        }

        (kappa, guide) = (next, [.. flow.Critical().Take(guided).Select(stop => stop.RunningKappa)]);
        return flow;
    }

    private CriticalResult Compare(SteeredFlow fine, SteeredFlow rough, RowErrors errors)
    {
        ValueWithError Measured(ValueWithError own, double other) =>
            own with
            {
                Error =
                    own.Error
                    + Math.Max(RowErrors.Safety * Math.Abs(own.Value - other), errors.Floor * Math.Abs(own.Value)),
            };
        var kappaError = Math.Max(
            RowErrors.Safety * Math.Abs(fine.Kappa - rough.Kappa),
            errors.Floor * Math.Max(1, Math.Abs(fine.Kappa))
        );
        return new(problem.Model, problem.Describe(options), coupling)
        {
            Kappa = new(fine.Kappa, kappaError),
            Eta = Measured(fine.Eta!.Value, rough.Eta!.Value.Value),
            Nu = Measured(fine.Nu!.Value, rough.Nu!.Value.Value),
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
