using MathNet.Numerics;

namespace FrgGen.Analyses;

/// <summary>A straight line through points on logarithmic axes.</summary>
internal sealed record PowerLaw(double Slope, IReadOnlyList<(double X, double Y)> Ends)
{
    /// <summary>With fewer than two points the slope is NaN.</summary>
    public static PowerLaw Through(IEnumerable<(double X, double Y)> points)
    {
        var used = points.ToList();
        if (used.DistinctBy(point => point.X).Count() < 2)
        {
            return new(double.NaN, []);
        }

        var (intercept, slope) = Fit.Line(
            [.. used.Select(point => Math.Log(point.X))],
            [.. used.Select(point => Math.Log(point.Y))]
        );
        return new(
            slope,
            [
                .. new[] { used.Min(point => point.X), used.Max(point => point.X) }.Select(x =>
                    (x, Math.Exp(intercept) * Math.Pow(x, slope))
                ),
            ]
        );
    }

    /// <summary>The errors of one quantity that a logarithmic axis can show.</summary>
    public static List<(double X, double Y)> Errors(
        IEnumerable<StudyCase> cases,
        StudyQuantity quantity,
        Func<StudyCase, double> x
    ) => [.. cases.Where(entry => entry.Error(quantity) > 0).Select(entry => (x(entry), entry.Error(quantity)!.Value))];

    public string SlopeText => double.IsNaN(Slope) ? "no fit" : Invariant($"slope {Slope:0.00}");

    /// <summary>The points, with the slope in their label, and the line.</summary>
    public FigureSeries[] Draw(string label, int colour, IReadOnlyList<(double X, double Y)> points) =>
        [new($"{label}, {SlopeText}", colour, SeriesStyle.Markers, points), new(null, colour, SeriesStyle.Line, Ends)];
}
