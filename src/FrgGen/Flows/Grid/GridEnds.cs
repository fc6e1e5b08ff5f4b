namespace FrgGen.Flows;

/// <summary>
/// Which fields a grid must hold, and how it moves to keep them. A grid only ever loses fields: no end outruns the drift, so
/// no value is needed from outside.
/// </summary>
internal sealed class GridEnds(MovingGridSystem system, FlowScales scales, FieldSurvey survey, Focus focus, FlowAccuracy accuracy)
{
    /// <summary>The grid ends where a mass has taken this share of the way from zero to the pole.</summary>
    public const double TowardsPole = 0.5;

    // Inside the minimum a window also ends where V′ has fallen to this share. Without Goldstone modes that marks the front
    // of the convex region, which soon is too sharp for any grid.
    private const double FlatSlope = 0.15;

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

    /// <summary>The first point of a window around the minimum. It is 0 if there is nothing to leave out.</summary>
    public static int FirstOfWindow(FieldSurvey survey, FlowScales scales)
    {
        var minimum = Array.FindIndex(survey.Distances, own => own >= survey.Minimum.Distance);
        return 1 + Enumerable.Range(0, minimum).LastOrDefault(
            i => survey.V[i] < -TowardsPole * scales.Pole || survey.Slopes[i] < FlatSlope * survey.Slopes[minimum], -1);
    }

    /// <summary>
    /// The first and the last point that are still needed. Outward that is up to where the loops have faded, or up to a
    /// barrier that is about to turn convex and is hidden by the drift.
    /// </summary>
    public (int First, int Last) Needed()
    {
        bool IsFar(int i) => distances[i] > 2 * survey.Outermost.Distance && i > system.Grid.Derivatives.Width;
        var all = Enumerable.Range(0, distances.Length);
        var faded = 1 + all.Last(i => !IsFar(i) || survey.Fading(i) < Wanted);
        var barrier = all.FirstOrDefault(i => IsFar(i) && survey.Hiding[i] > Wanted && survey.Gap(i) < 1 - TowardsPole, faded);
        return (
            focus.IsWindow ? Math.Max(0, FirstOfWindow(survey, scales) - 1) : 0,
            IsFixed ? distances.Length - 1 : Math.Min(distances.Length - 1, Math.Min(faded, barrier))
        );
    }

    /// <summary>Sets the motion for the next step.</summary>
    public void Steer()
    {
        var present = system.Motion.At(survey.Now.Time);
        var resting = new GridMotion(present.Time, present.Offset, present.Stretch);
        system.Motion = IsFixed ? resting : focus.IsWindow ? WithMinimum(resting) : resting with { Rate = Stretching() };
        FaceDrift();
    }

    /// <summary>Sets the stencils and the boundary conditions for the drift across the grid as it now moves.</summary>
    public void FaceDrift()
    {
        // The drift over the diffusion, across one cell. It is positive outward.
        double Peclet(int i) =>
            (survey.Drifts[i] - system.Motion.SpeedAt(distances[i])) * (distances[i + 1] - distances[i - 1]) / (2 * survey.Diffusions[i]);
        system.IsClosed = Peclet(distances.Length - 2) < LeastOutflow;
        for (var i = 1; i < distances.Length - 1; i++)
        {
            (system.Grid.Derivatives as GradedStencils)?.Lean(i, Peclet(i) is var number && double.IsNaN(number) ? 0 : Math.Tanh(number / 2));
        }
    }

    /// <summary>The grid keeps pace with a minimum that runs outward, and grows if its end is not yet far enough.</summary>
    private double Stretching()
    {
        var fastest = survey.SlowestDrift(distances.Length - 1, +1) / distances[^1];

        // A uniform grid cannot afford to reach the faded fields. It needs only a hidden end, until the origin is massive.
        var lack =
            accuracy.Fixed is null ? Wanted - survey.Fading(distances.Length - 1)
            : survey.V[0] > scales.Pole ? 1
            : 1 - (survey.Hiding[^1] / Wanted);
        var following = survey.Outermost.Speed / Math.Max(survey.Outermost.Distance, Math.Min(scales.Rho, distances[^1] / 2));
        return Math.Min(fastest, Math.Max(0, following) + (Math.Abs(fastest) * Math.Clamp(lack, 0, 1)));
    }

    /// <summary>A window moves with the minimum, and narrows as V steepens there, so that V hardly changes on it. It widens if its inner end has come too near.</summary>
    private GridMotion WithMinimum(GridMotion resting)
    {
        var (pivot, speed) = survey.Minimum;
        var outer = (survey.SlowestDrift(distances.Length - 1, +1) - speed) / (distances[^1] - pivot);
        var inner = (speed - survey.Drifts[0]) / pivot;
        var shortfall = Math.Max(0, 1 + (survey.V[0] / (TowardsPole * scales.Pole)));
        return resting with
        {
            Rate = Math.Min(shortfall - survey.Steepening(), Math.Min(inner, outer)),
            Pivot = pivot,
            PivotSpeed = speed,
            PivotGrowth = scales.Field.Canonical,
        };
    }
}
