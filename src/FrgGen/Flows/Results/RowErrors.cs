namespace FrgGen.Flows;

/// <summary>
/// Gives the rows of a flow their errors, one after another, from their distance to those of another flow. One difference can
/// be small by chance, so the largest so far counts, of any of the row's numbers.
/// </summary>
/// <param name="finer">The finer flow, about whose own error the difference says nothing.</param>
/// <param name="inherited">The error that the start already has.</param>
internal sealed class RowErrors(FlowAccuracy finer, double inherited = 0)
{
    /// <summary>
    /// A number has this many times the difference of two flows as its error. That covers it unless the other flow is off in the
    /// same direction, and by nearly as much. `flow-honesty` in the benchmarks measures what it gives.
    /// </summary>
    public const double Safety = 3;

    // Two flows that differ by this much say nothing about the true one.
    private const double Diverged = 0.025;

    /// <summary>The error of the last row. Above 1 it is relative.</summary>
    public double Largest { get; private set; } = Math.Max(inherited, Floor(finer));

    public bool HaveDiverged { get; private set; }

    /// <summary>The least relative error of a flow. A step bounds its mean error over the grid, and one value may be off by more.</summary>
    public static double Floor(FlowAccuracy accuracy) => Safety * accuracy.StepTolerance.OfNewton;

    /// <summary>A number of the finer flow, with its own error and that which the rougher flow shows.</summary>
    public static ValueWithError Compare(ValueWithError own, double other, FlowAccuracy finer) =>
        own with
        {
            Error = own.Error + Math.Max(Safety * Math.Abs(own.Value - other), Floor(finer) * Math.Abs(own.Value)),
        };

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
        var distance = values.Select((value, i) => Math.Abs(value - (others?[i] ?? double.NaN)) / sizes[i]).Max();
        (Largest, HaveDiverged) = (Math.Max(Largest, Safety * distance), distance > Diverged);
        ValueWithError Of(int i) => new(values[i], (Largest * sizes[i]) + (common?[i] ?? 0));
        var eta = snapshot.Profile.Normalized is null ? default : Of(0);
        return new(snapshot.Time, eta, Of(1), values[2] > 0 ? Of(2) : null, snapshot.Profile) { LogZ = snapshot.LogZ };
    }
}
