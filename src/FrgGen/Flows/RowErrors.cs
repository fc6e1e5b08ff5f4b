using FrgGen.Stepping;

namespace FrgGen.Flows;

/// <summary>
/// Gives the rows of a flow their errors, one after another, from their distance to those of another flow.
/// </summary>
internal sealed class RowErrors
{
    /// <summary>An error is this many times the difference between two flows.</summary>
    public const double Safety = 2;

    // One difference can be small by chance. So no error is put below this share of the largest in its row, and none
    // falls faster than at this rate.
    private const double SharedError = 0.05;
    private const double FastestDecay = 3;
    private const double Rounding = 1e-13;

    private readonly double[] relative = new double[3];
    private double time;

    /// <summary>The largest error of the last row. Above 1 it is relative.</summary>
    public double Largest => relative.Max();

    public static double[] ValuesOf(Snapshot snapshot) => [snapshot.Eta, snapshot.V0, snapshot.Rho0];

    /// <summary>
    /// The row with these values, which are η, V(0) and ρ₀. Without others to compare, its errors are NaN.
    /// </summary>
    public FlowRow Row(Snapshot snapshot, double[] values, double[]? others)
    {
        var sizes = Array.ConvertAll(values, value => Math.Max(1, Math.Abs(value)));
        double[] distances = [.. values.Select((value, i) => Math.Abs(value - (others?[i] ?? double.NaN)) / sizes[i])];
        var memory = Math.Exp(-FastestDecay * (snapshot.Time - time));
        for (var i = 0; i < relative.Length; i++)
        {
            var own = (Safety * Math.Max(distances[i], SharedError * distances.Max())) + Rounding;
            relative[i] = Math.Max(own, memory * relative[i]);
        }

        time = snapshot.Time;
        ValueWithError Of(int i) => new(values[i], relative[i] * sizes[i]);
        var eta = snapshot.Profile.Normalized is null ? default : Of(0);
        return new(snapshot.Time, eta, Of(1), values[2] > 0 ? Of(2) : null, snapshot.Profile);
    }
}
