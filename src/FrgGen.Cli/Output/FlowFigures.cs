using static System.FormattableString;

namespace FrgGen.Cli.Output;

/// <summary>What the --plot of a flow and of an equation of state shows.</summary>
internal static class FlowFigures
{
    private const int Samples = 150;
    private const int Potentials = 6;

    // V is drawn up to this value. The minimum and the approach to the pole lie below it.
    private const double HighestPotential = 3;

    // A minimum that has grown by this factor would squeeze the earlier potentials into a corner.
    private const double Runaway = 4;

    public static List<Figure> Along(FlowDefinition model, IReadOnlyList<FlowRow> rows)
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
        var shown = Spread(visible);
        var isOrdered = rows.All(row => row.Rho0 is not null) && rows[^1].Rho0?.Value > Runaway * rows[0].Rho0?.Value;
        var end = shown.Max(row => row.Rho0?.Value) is { } minimum ? 2 * minimum : Inner(shown[0].Functions);
        FigureSeries Curve(FlowRow row, int colour) =>
            isOrdered
                ? Potential(row, colour, 2 * row.Rho0!.Value.Value, row.Rho0.Value.Value)
                : Potential(row, colour, end, 1);
        return
        [
            Draw("η", row => row.Eta.Value),
            Draw("ρ₀", row => row.Rho0?.Value ?? 0) with
            {
                LogY = isOrdered,
            },
            new(
                "The potential's derivative",
                isOrdered ? "ρ / ρ₀(t)" : "ρ",
                Wording.Function(model, rows[0].Functions.Names[0]),
                [.. shown.Select(Curve)]
            ),
        ];
    }

    public static Figure[] BothPhases(EquationOfStateResult result)
    {
        Figure Draw(string title, string symbol, Func<ScalingPoint, ValueWithError> value) =>
            new(
                title,
                "z = t / h^(1/βδ)",
                symbol,
                [new(null, 0, SeriesStyle.Line, [.. result.Scaling.Select(point => (point.Z, value(point).Value))])]
            );
        return result.Scaling is []
            ? []
            :
            [
                Draw("The magnetization in both phases", "f_G", point => point.Magnetization),
                Draw("The susceptibility", "f_χ", point => point.Susceptibility),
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

    /// <summary>
    /// The first and the last row, and between them rows at equal steps in V(0). At equal steps in time, most curves
    /// would coincide at the fixed point or at the pole.
    /// </summary>
    private static List<FlowRow> Spread(List<FlowRow> rows)
    {
        List<double> travelled = [0];
        foreach (var (before, row) in rows.Zip(rows.Skip(1)))
        {
            travelled.Add(travelled[^1] + Math.Abs(row.V0.Value - before.V0.Value));
        }

        FlowRow At(int step) => rows[travelled.FindIndex(way => way >= travelled[^1] * step / (Potentials - 1))];
        return [.. Enumerable.Range(0, Potentials - 1).Select(At).Append(rows[^1]).Distinct()];
    }

    /// <summary>The range of ρ in which V stays on the picture, to a factor of two. The grid reaches much further.</summary>
    private static double Inner(Profile profile)
    {
        var (end, highest) = (profile.Extent, Math.Max(HighestPotential, 2 * profile.At(profile.Names[0], 0)));
        while (profile.At(profile.Names[0], end / 2) > highest)
        {
            end /= 2;
        }

        return end;
    }

    private static FigureSeries Potential(FlowRow row, int colour, double end, double unit)
    {
        var profile = row.Functions;
        var highest = Math.Max(HighestPotential, 2 * row.V0.Value);
        var points = Enumerable
            .Range(0, Samples + 1)
            .Select(i => Math.Min(end, profile.Extent) * Math.Min(1, (double)i / Samples))
            .Select(rho => (rho / unit, Value: profile.At(profile.Names[0], rho)))
            .TakeWhile(point => point.Value <= highest);
        return new(Invariant($"t = {row.Time}"), colour, SeriesStyle.Line, [.. points]);
    }
}
