using static System.FormattableString;
using Curve = System.Collections.Generic.List<(double X, double Y)>;

namespace FrgGen.Cli.Output;

/// <summary>What the --plot of each command shows.</summary>
internal static class Figures
{
    private const int Samples = 120;
    private const int MaxEigenfunctions = 4;

    /// <summary>Each function of the fixed point, and the part in V of the leading eigenfunctions.</summary>
    public static List<Figure> FixedPoint(Solution solution)
    {
        var (profile, unit) = (solution.FixedPoint, solution.Numerics.Rho0 ?? 1);
        var axis = unit == 1 ? "ρ" : "ρ / ρ₀";
        Curve Sample(Profile source, string name, double end) =>
            [
                .. Enumerable
                    .Range(0, Samples + 1)
                    .Select(i => Math.Min(end, end * i / Samples))
                    .Select(rho => (rho / unit, source.At(name, rho))),
            ];
        var shown = ShownExtent(profile, solution.Rho0?.Value);
        Figure Function(string name) =>
            new(
                $"{Wording.Function(solution.Model, name)} at the fixed point",
                axis,
                Wording.Function(solution.Model, name),
                [new(null, 0, SeriesStyle.Line, Sample(profile, name, shown))]
            );

        // Further out the eigenfunctions grow like powers, and would hide their nodes.
        var inner = Math.Min(shown, unit == 1 ? profile.Extent / 2 : 1.5 * unit);
        IEnumerable<Figure> Modes(
            string title,
            IEnumerable<Eigenvalue> values,
            IReadOnlyList<Eigenfunction> functions,
            string delta
        )
        {
            if (functions is not [{ Re.Names: [var name, ..] }, ..])
            {
                return [];
            }

            var curves = values
                .Zip(functions)
                .Where(mode => mode.First.Im.Value >= 0)
                .Take(MaxEigenfunctions)
                .Select(
                    (mode, i) =>
                        new FigureSeries(
                            Label(mode.First),
                            i,
                            SeriesStyle.Line,
                            Scaled(Sample(mode.Second.Re, name, inner))
                        )
                );
            return
            [
                new Figure(
                    $"{title}, by eigenvalue",
                    axis,
                    $"real part of {delta}{Wording.Function(solution.Model, name)}, scaled",
                    [.. curves]
                ),
            ];
        }

        return
        [
            .. profile.Names.Select(Function),
            .. Modes("Leading eigenfunctions", solution.Eigenvalues, solution.Eigenfunctions, "δ"),
            .. solution.Sector is { } sector
                ? Modes($"Rank {sector.Rank}", sector.Eigenvalues, sector.Eigenfunctions, "")
                : [],
        ];
    }

    public static List<Figure> Sensitivity(SensitivityResult result)
    {
        static FigureSeries Marker(StationaryPoint point, int i) =>
            new(
                Invariant($"{point.Value:0.000000} at α = {point.Alpha:G3}")
                    + (point.Kind == StationaryKind.Flattest ? ", flattest" : ""),
                1 + i,
                point.Kind == StationaryKind.Flattest ? SeriesStyle.OpenMarkers : SeriesStyle.Markers,
                [(point.Alpha, point.Value)]
            );
        Figure Draw(AlphaDependence quantity)
        {
            var symbol = Wording.Symbol(quantity);
            FigureSeries[] series =
            [
                new(null, 0, SeriesStyle.Line, quantity.Samples),
                .. Wording.Points(quantity).Select(Marker),
            ];
            return new($"{symbol} against the regulator's prefactor", "α", symbol, series) { LogX = true };
        }

        return [.. result.Quantities.Select(Draw)];
    }

    /// <summary>The exponents, and the real parts of the tracked eigenvalues.</summary>
    public static List<Figure> Scan(ScanResult scan)
    {
        var branches = Branches(scan.Rows);
        bool IsLikeFirst(int branch) => branches[branch][0].Relevant == branches[0][0].Relevant;
        IEnumerable<FigureSeries> Lines(Func<int, string?> label, int colour, Func<ScanRow, double> value) =>
            branches.Select(
                (rows, branch) =>
                    new FigureSeries(
                        label(branch),
                        colour,
                        IsLikeFirst(branch) ? SeriesStyle.Line : SeriesStyle.DashedLine,
                        rows.ConvertAll(row => ((double)row.Value, value(row)))
                    )
            );
        string? Stability(int branch) =>
            branches.Count == 1 ? null : Invariant($"{branches[branch][0].Relevant} relevant");
        static FigureSeries Markers(FigureSeries line) =>
            line with
            {
                Label = null,
                Style = line.Style == SeriesStyle.Line ? SeriesStyle.Markers : SeriesStyle.OpenMarkers,
            };
        Figure Draw(string symbol, Func<ScanRow, double> value)
        {
            var lines = Lines(Stability, 0, value).ToList();
            return new($"{symbol} along the branch", scan.Parameter, symbol, [.. lines, .. lines.Select(Markers)]);
        }

        IEnumerable<FigureSeries> Tracked(int i) =>
            Lines(branch => branch == 0 ? $"e{i + 1}" : null, i, row => row.Eigenvalues[i]?.Value.Real ?? double.NaN);
        return
        [
            Draw("ν", row => row.Nu.Value),
            .. scan.Model.Functions.Any(function => function.Normalized)
                ? [Draw("η", row => row.Eta.Value)]
                : Array.Empty<Figure>(),
            Draw("ω", row => row.Omega.Value),
            .. scan.Options.Rank is null ? Array.Empty<Figure>() : [Draw("y", row => row.Y!.Value.Value)],
            .. scan.Rows[0]
                .Outputs.Keys.Select(name => Draw(Wording.Output(scan.Model, name), row => row.Outputs[name].Value)),
            new(
                "Tracked eigenvalues",
                scan.Parameter,
                "real part",
                [.. Enumerable.Range(0, scan.Rows[0].Eigenvalues.Count).SelectMany(Tracked)]
            ),
        ];
    }

    public static Figure Spikes(ShootingResult result)
    {
        var reach = result.FixedPoints.Select(point => 2.5 * Math.Abs(point.Sigma.Value)).DefaultIfEmpty(1).Max();
        var shown = result.Spikes.Where(spike => spike.End > 1e-3 && Math.Abs(spike.Sigma) <= reach).ToList();
        FigureSeries Marker(ShootingFixedPoint point, int i) =>
            new(
                Invariant($"{point.Relevant} relevant, σ = {point.Sigma.Value:G6}"),
                i + 1,
                SeriesStyle.Markers,
                [shown.MinBy(spike => Math.Abs(spike.Sigma - point.Sigma.Value))]
            );
        return new(
            "Spike plot",
            "σ = V(0)",
            "ρ at which the solution ends",
            [new(null, 0, SeriesStyle.Line, shown), .. result.FixedPoints.Select(Marker)]
        )
        {
            LogY = true,
        };
    }

    /// <summary>
    /// The runs of rows that a line may join. A fold lies beyond the two rows beside it, which have the same value, and
    /// where the number of relevant directions changes, ω jumps to another eigenvalue.
    /// </summary>
    private static List<List<ScanRow>> Branches(IReadOnlyList<ScanRow> rows)
    {
        List<List<ScanRow>> branches = [];
        foreach (var row in rows)
        {
            if (branches is [.., [.., var last]] && last.Value != row.Value && last.Relevant == row.Relevant)
            {
                branches[^1].Add(row);
            }
            else
            {
                branches.Add([row]);
            }
        }

        return branches;
    }

    /// <summary>
    /// V rises like a power past ρ₀, steeply in d = 2. It is shown until it is a few times its size inside, so that the
    /// wells stay visible.
    /// </summary>
    private static double ShownExtent(Profile profile, double? rho0)
    {
        const double MaxRise = 4;
        if (rho0 is not { } minimum)
        {
            return profile.Extent;
        }

        double Size(double rho) => Math.Abs(profile.At(profile.Names[0], rho));
        var rhos = Enumerable.Range(0, 4 * Samples).Select(i => profile.Extent * i / (4 * Samples)).ToList();
        var inside = rhos.Where(rho => rho <= minimum).Max(Size);
        return rhos.FirstOrDefault(rho => rho > minimum && Size(rho) > MaxRise * inside, profile.Extent);
    }

    private static string Label(Eigenvalue value) =>
        Invariant($"{value.Re.Value:0.000}") + (value.Im.Value == 0 ? "" : Invariant($" ± {value.Im.Value:0.000}i"));

    private static Curve Scaled(Curve curve)
    {
        var largest = curve.Max(point => Math.Abs(point.Y));
        return curve.ConvertAll(point => (point.X, largest > 1e-9 ? point.Y / largest : 0));
    }
}
