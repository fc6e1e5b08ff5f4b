namespace FrgGen.Flows;

/// <summary>
/// Gives the rows of a flow their errors, one after another, from their distance to those of another flow.
/// </summary>
internal sealed class RowErrors
{
    /// <summary>A number of the finer of two flows has this many times their difference as its error.</summary>
    public const double Safety = 2;

    // A row of the rougher flow gets this many times the difference. That covers it unless the finer flow is off in the
    // same direction, and by more than three quarters as much.
    private const double RougherSafety = 4;

    // One difference can be small by chance. So no error lies below this share of the largest in its row, or falls
    // faster in t than the following rates. `flow-honesty` in the benchmarks measures what these choices give.
    private const double SharedError = 0.15;
    private const double UsualDecay = 2;

    // An error along the critical surface fades only with ω.
    private const double CriticalDecay = 0.5;

    // A step bounds its mean error over the grid. One value may be off by a few times that. A row of the rougher
    // flow needs half of this, since it matters only where the two flows are off alike.
    private const double FloorInSteps = 3;

    // Rounding, which the derivatives amplify, leaves up to this much in the finest flows.
    private const double Rounding = 3e-11;

    // Near the pole, or out of points, a flow is no longer far better than the other. Its errors get this factor,
    // and they do not fall: there two quadratures can agree for several rows while both are far off.
    private const double UnresolvedCaution = 3;

    // Two flows that differ by this much say nothing about the true one.
    private const double Diverged = 0.025;

    private readonly double safety;
    private readonly double fastestDecay;
    private readonly double[] relative = new double[3];
    private double time;
    private double caution = 1;

    private RowErrors(double safety, double fastestDecay, double floor) =>
        (this.safety, this.fastestDecay, Floor) = (safety, fastestDecay, Math.Max(Rounding, floor));

    /// <summary>The largest error of the last row. Above 1 it is relative.</summary>
    public double Largest => caution * relative.Max();

    public bool HaveDiverged { get; private set; }

    /// <summary>The least relative error: that of the finer flow, about which the difference says nothing.</summary>
    public double Floor { get; }

    /// <summary>For the rows of a flow that is compared with a finer one.</summary>
    public static RowErrors Against(FlowAccuracy finer) =>
        new(RougherSafety, UsualDecay, FloorInSteps / 2 * finer.StepTolerance);

    /// <summary>For the rows of a critical flow of some accuracy, which is compared with a rougher one.</summary>
    public static RowErrors OfCriticalFlow(FlowAccuracy own) =>
        new(Safety, CriticalDecay, FloorInSteps * own.StepTolerance);

    public static double[] ValuesOf(Snapshot snapshot) => [snapshot.Eta, snapshot.V0, snapshot.Rho0];

    /// <summary>
    /// The row with these values, which are η, V(0) and ρ₀. Without others to compare, its errors are NaN.
    /// </summary>
    /// <param name="snapshot">The flow at the row's time.</param>
    /// <param name="values">The values to report.</param>
    /// <param name="others">Those of the other flow.</param>
    /// <param name="common">Known errors that both flows have.</param>
    public FlowRow Row(Snapshot snapshot, double[] values, double[]? others, double[]? common = null)
    {
        var sizes = Array.ConvertAll(values, value => Math.Max(1, Math.Abs(value)));
        double[] distances = [.. values.Select((value, i) => Math.Abs(value - (others?[i] ?? double.NaN)) / sizes[i])];
        var memory = !snapshot.IsResolved ? 1 : Math.Exp(-fastestDecay * (snapshot.Time - time));
        for (var i = 0; i < relative.Length; i++)
        {
            var own = safety * Math.Max(distances[i], SharedError * distances.Max());
            relative[i] = Math.Max(Math.Max(own, Floor), memory * relative[i]);
        }

        (time, HaveDiverged) = (snapshot.Time, distances.Max() > Diverged);
        caution = snapshot.IsResolved ? 1 : UnresolvedCaution;
        ValueWithError Of(int i) => new(values[i], (caution * relative[i] * sizes[i]) + (common?[i] ?? 0));
        var eta = snapshot.Profile.Normalized is null ? default : Of(0);
        return new(snapshot.Time, eta, Of(1), values[2] > 0 ? Of(2) : null, snapshot.Profile) { LogZ = snapshot.LogZ };
    }
}
