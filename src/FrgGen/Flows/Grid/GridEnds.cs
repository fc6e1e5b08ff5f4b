namespace FrgGen.Flows;

/// <summary>
/// Which fields a grid must hold, and how it moves to keep them. A grid only ever loses fields: no end outruns the drift, so
/// no value is needed from outside.
/// </summary>
internal sealed class GridEnds(
    MovingGridSystem system,
    FlowScales scales,
    FieldSurvey survey,
    Focus focus,
    FlowAccuracy accuracy
)
{
    /// <summary>
    /// A grid ends where a mass has taken this share of the way from zero to the pole. A window also ends where the radial mass
    /// has lost this share of its value at the centre. That is the foot of the convex region's edge, which soon is too sharp for any grid.
    /// </summary>
    public const double TowardsPole = 0.5;

    // The outer end needs a boundary condition unless the drift through its cell is at least this share of the diffusion.
    // Without one, it would amplify rounding by the inverse of that share to the power of the stencil's width.
    private const double LeastOutflow = 0.25;

    private readonly double[] distances = survey.Distances;

    /// <summary>
    /// How much the loops must have faded at the end. They fade like k^(d+2) at a fixed field, so a tail that is read between
    /// steps needs that margin.
    /// </summary>
    public double Wanted => -Math.Log(accuracy.Error) + (focus.KeepsTail ? system.Problem.Dimension.High + 2 : 0);

    private bool IsFixed => system.Problem.Model.Traits.IsDimensionful;

    /// <summary>The first point of a window around some distance. It is 0 if there is nothing to leave out.</summary>
    public static int FirstOfWindow(FieldSurvey survey, FlowScales scales, double centre)
    {
        var middle = Math.Max(0, Array.FindIndex(survey.Distances, own => own >= centre));
        bool IsLeftOut(int i) =>
            survey.V[i] < -TowardsPole * scales.Pole
            || survey.RadialMass(i) < (1 - TowardsPole) * survey.RadialMass(middle);
        return 1 + Enumerable.Range(0, middle).LastOrDefault(IsLeftOut, -1);
    }

    /// <summary>
    /// The first and the last point that are still needed. Outward that is up to where the loops have faded, or up to the foot
    /// of a barrier that is about to turn convex, if the drift hides it.
    /// </summary>
    public (int First, int Last) Needed()
    {
        bool IsFar(int i) => distances[i] > 2 * survey.Outermost.Distance && i > system.Grid.Derivatives.Width;
        var all = Enumerable.Range(0, distances.Length);
        var faded = 1 + all.Last(i => !IsFar(i) || survey.Fading(i) < Wanted);
        var barrier = all.FirstOrDefault(i => IsFar(i) && survey.Gap(i) < 1 - TowardsPole);
        var foot = all.Take(barrier).LastOrDefault(i => survey.Gap(i) >= 1);
        var mayDropBarrier = IsFar(foot) && survey.Hiding[foot] > Wanted && !MayOrderBeyond(foot);
        return (
            focus.IsWindow ? Math.Max(0, FirstOfWindow(survey, scales, survey.Minimum.Distance) - 1) : 0,
            IsFixed
                ? distances.Length - 1
                : Math.Min(distances.Length - 1, mayDropBarrier ? Math.Min(faded, foot) : faded)
        );
    }

    /// <summary>Sets the motion for the next step.</summary>
    /// <param name="before">The survey at the start of the step before, if there was one.</param>
    public void Steer(FieldSurvey? before)
    {
        var present = system.Motion.At(survey.Now.Time);
        var resting = new GridMotion(present.Time, present.Offset, present.Stretch);
        system.Motion =
            IsFixed ? resting
            : focus.IsWindow ? WithMinimum(resting, before)
            : resting with { Rate = Stretching() };
        system.ReadingPoint = focus.Window == Centre.StateInField ? survey.Minimum.Distance / present.Stretch : null;
        FaceDrift();
    }

    /// <summary>Sets the stencils and the boundary conditions for the drift across the grid as it now moves.</summary>
    public void FaceDrift()
    {
        // The drift over the diffusion, across one cell. It is positive outward.
        double Peclet(int i) =>
            (survey.Drifts[i] - system.Motion.SpeedAt(distances[i]))
            * (distances[i + 1] - distances[i - 1])
            / (2 * Math.Abs(survey.Diffusions[i]));
        system.IsClosed = Peclet(distances.Length - 2) < LeastOutflow;
        for (var i = 1; i < distances.Length - 1; i++)
        {
            (system.Grid.Derivatives as GradedStencils)?.Lean(
                i,
                Peclet(i) is var number && double.IsNaN(number) ? 0 : Math.Tanh(number / 2)
            );
        }
    }

    /// <summary>The loops of bosons leave a positive V positive. Those of fermions lower it, and those of other rates are not known.</summary>
    private bool MayOrderBeyond(int point) =>
        !system.Problem.Model.Traits.HasPotential
        || scales
            .Fermions?.RemainingDrops(survey.Now.Profile)
            .Skip(point)
            .Zip(survey.V.Skip(point))
            .Any(pair => pair.First > pair.Second / 2) == true;

    /// <summary>The grid keeps pace with a minimum that runs outward, and grows if its end is not yet far enough.</summary>
    private double Stretching()
    {
        var fastest = survey.SlowestDrift(distances.Length - 1, +1) / distances[^1];

        // A uniform grid cannot afford to reach the faded fields. It needs only a hidden end, until the origin is massive.
        var lack =
            accuracy.Fixed is null ? Wanted - survey.Fading(distances.Length - 1)
            : survey.V[0] > scales.Pole ? 1
            : 1 - (survey.Hiding[^1] / Wanted);
        var following =
            survey.Outermost.Speed / Math.Max(survey.Outermost.Distance, Math.Min(scales.Rho, distances[^1] / 2));
        return Math.Min(fastest, Math.Max(0, following) + (Math.Abs(fastest) * Math.Clamp(lack, 0, 1)));
    }

    /// <summary>A window moves with the minimum, and narrows as V steepens there, so that V hardly changes on it. It widens if its inner end has come too near, as far as the drift there allows.</summary>
    private GridMotion WithMinimum(GridMotion resting, FieldSurvey? before)
    {
        var (pivot, speed) = survey.Minimum;
        var outer = (survey.SlowestDrift(distances.Length - 1, +1) - speed) / (distances[^1] - pivot);
        var inner = (speed - survey.Drifts[0]) / pivot;

        // The speed is (d − 2 + η) ρ₀ plus a constant. Its growth is measured, unless it is passing through zero.
        double? growth = before is null
            ? null
            : Math.Log(speed / before.Minimum.Speed) / (survey.Now.Time - before.Now.Time);
        var narrowing = -survey.Steepening();
        var shortfall = Math.Max(0, 1 + (survey.V[0] / (TowardsPole * scales.Pole)));
        return resting with
        {
            Rate = Math.Min(outer, Math.Clamp(inner, narrowing, narrowing + shortfall)),
            Pivot = pivot,
            PivotSpeed = speed,
            PivotGrowth =
                growth is { } measured && Math.Abs(measured - scales.Field.Canonical) < 1
                    ? measured
                    : scales.Field.Canonical,
        };
    }
}
