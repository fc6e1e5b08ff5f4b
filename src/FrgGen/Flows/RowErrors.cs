using FrgGen.Stepping;

namespace FrgGen.Flows;

/// <summary>
/// Gives the rows of a flow their errors, one after another, from their distance to those of another flow.
/// </summary>
/// <param name="accuracy">That of the finer flow.</param>
/// <param name="fastestDecay">The rate at which an error may fall from row to row.</param>
internal sealed class RowErrors(FlowAccuracy accuracy, double fastestDecay = RowErrors.UsualDecay)
{
    /// <summary>An error is this many times the difference between two flows.</summary>
    public const double Safety = 2;

    // One difference can be small by chance. So no error falls at once, or lies below this share of the largest in its
    // row.
    private const double SharedError = 0.05;

    // The rate in t at which an error may fall, unless the flow is known to forget more slowly.
    private const double UsualDecay = 3;

    // A step bounds its mean error over the grid. One value may be off by a few times that.
    private const double FloorInSteps = 3;

    // Near the pole, or out of points, a flow is no longer far better than the other. Its errors get this factor.
    private const double UnresolvedCaution = 3;

    // Two flows that differ by this much say nothing about the true one.
    private const double Parted = 0.05;

    private readonly double[] relative = new double[3];
    private double time;
    private double caution = 1;

    /// <summary>The largest error of the last row. Above 1 it is relative.</summary>
    public double Largest => caution * relative.Max();

    public bool HaveParted => relative.Max() > Parted;

    /// <summary>
    /// The least relative error. Where neither flow's tolerance limits its steps, both take the same ones, and their
    /// difference says nothing about what those leave.
    /// </summary>
    public double Floor => FloorInSteps * accuracy.StepTolerance;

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
        var memory = Math.Exp(-fastestDecay * (snapshot.Time - time));
        for (var i = 0; i < relative.Length; i++)
        {
            var own = Safety * Math.Max(distances[i], SharedError * distances.Max());
            relative[i] = Math.Max(Math.Max(own, Floor), memory * relative[i]);
        }

        time = snapshot.Time;
        caution = snapshot.IsResolved ? 1 : UnresolvedCaution;
        ValueWithError Of(int i) => new(values[i], (caution * relative[i] * sizes[i]) + (common?[i] ?? 0));
        var eta = snapshot.Profile.Normalized is null ? default : Of(0);
        return new(snapshot.Time, eta, Of(1), values[2] > 0 ? Of(2) : null, snapshot.Profile);
    }
}
