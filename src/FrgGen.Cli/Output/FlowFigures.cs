using static System.FormattableString;

namespace FrgGen.Cli.Output;

/// <summary>What the --plot of a flow and of an equation of state shows.</summary>
internal static class FlowFigures
{
    private const int Samples = 150;
    private const int Potentials = 6;

    // V is drawn up to this value. The minimum and the approach to the pole lie below it.
    private const double HighestPotential = 3;

    public static List<Figure> Along(IReadOnlyList<FlowRow> rows)
    {
        Figure Draw(string symbol, Func<FlowRow, double> value) =>
            new(
                $"{symbol} along the flow",
                "t = −log(k/Λ)",
                symbol,
                [
                    new(
                        null,
                        0,
                        rows.Count < 10 ? SeriesStyle.Markers : SeriesStyle.Line,
                        [.. rows.Select(row => (row.Time, value(row)))]
                    ),
                ]
            );

        if (rows.Count == 0)
        {
            return [new("The flow reached none of the times that were asked for", "t = −log(k/Λ)", "ρ₀", [])];
        }

        // Deep in the symmetric phase V is off the picture.
        var visible = rows.Where((row, i) => i == 0 || row.V0.Value < HighestPotential).ToList();
        var shown = Enumerable
            .Range(0, Potentials)
            .Select(i => visible[i * (visible.Count - 1) / (Potentials - 1)])
            .Distinct()
            .ToList();
        var end = shown.Max(row => row.Rho0?.Value) is { } minimum ? 2 * minimum : shown[0].Functions.Extent;
        return
        [
            Draw("η", row => row.Eta.Value),
            Draw("ρ₀", row => row.Rho0?.Value ?? 0),
            new(
                "The potential's derivative",
                "ρ",
                rows[0].Functions.Names[0],
                [.. shown.Select((row, i) => Potential(row, i, end))]
            ),
        ];
    }

    public static Figure ScalingFunction(EquationOfStateResult result)
    {
        double Series(double z) =>
            z
            + (Math.Pow(z, 3) / 6)
            + (result.R6.Value * Math.Pow(z, 5) / 120)
            + (result.R8.Value * Math.Pow(z, 7) / 5040);
        return new(
            "The equation of state of the symmetric phase",
            "z",
            "F(z)",
            [
                new(
                    "from the flow",
                    0,
                    SeriesStyle.Line,
                    [.. result.ScalingFunction.Select(point => (point.Z, point.F.Value))]
                ),
                new(
                    "its series up to r₈",
                    1,
                    SeriesStyle.DashedLine,
                    [.. result.ScalingFunction.Select(point => (point.Z, Series(point.Z)))]
                ),
            ]
        );
    }

    private static FigureSeries Potential(FlowRow row, int colour, double end)
    {
        var profile = row.Functions;
        var highest = Math.Max(HighestPotential, 2 * row.V0.Value);
        var points = Enumerable
            .Range(0, Samples + 1)
            .Select(i => Math.Min(end, profile.Extent) * Math.Min(1, (double)i / Samples))
            .Select(rho => (rho, Value: profile.At(profile.Names[0], rho)))
            .TakeWhile(point => point.Value <= highest);
        return new(Invariant($"t = {row.Time}"), colour, SeriesStyle.Line, [.. points]);
    }
}
