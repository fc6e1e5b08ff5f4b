using FrgGen.Analysis;
using FrgGen.Analysis.Optimization;
using FrgGen.Shooting;
using static System.FormattableString;

namespace FrgGen.Cli.Output;

/// <summary>What the --plot of each command shows.</summary>
internal static class Figures
{
    public static string Symbol(Exponent exponent) => exponent switch { Exponent.Nu => "ν", Exponent.Eta => "η", _ => "ω" };

    /// <summary>Each function of the fixed point, and the part in V of the leading eigenfunctions.</summary>
    public static List<Figure> FixedPoint(Solution solution)
    {
        const int Samples = 120;
        var (profile, unit) = (solution.FixedPoint, solution.Run.Unit);
        var axis = unit == 1 ? "ρ" : "ρ / ρ₀";
        List<(double, double)> Curve(Profile source, string name, double end) =>
            [.. Enumerable.Range(0, Samples + 1).Select(i => Math.Min(end, end * i / Samples)).Select(rho => (rho / unit, source.At(name, rho)))];

        List<Figure> figures = [.. profile.Names.Select(name => new Figure($"{name} at the fixed point: {solution.Problem.Model.Name}", axis, name, [new(null, 0, Drawing.Line, Curve(profile, name, profile.Extent))]))];

        // Further out the eigenfunctions grow like powers, and would hide their nodes.
        var inner = Math.Min(profile.Extent, unit == 1 ? profile.Extent / 2 : 1.5 * unit);
        Series[] modes =
        [
            .. solution.Run.Modes.Where(mode => mode.Re is not null && mode.Value.Im.High >= 0).Take(4).Select((mode, i) =>
            {
                var curve = Curve(mode.Re!, profile.Names[0], inner);
                var largest = curve.Max(point => Math.Abs(point.Item2));
                var label = Invariant($"{mode.Value.Re.High:0.000}") + (mode.Value.Im == 0 ? "" : Invariant($" ± {mode.Value.Im.High:0.000}i"));
                return new Series(label, i, Drawing.Line, [.. curve.Select(point => (point.Item1, largest > 1e-9 ? point.Item2 / largest : 0))]);
            }),
        ];
        return modes.Length == 0 ? figures : [.. figures, new Figure("Leading eigenfunctions, by eigenvalue", axis, $"real part of δ{profile.Names[0]}, scaled", modes)];
    }

    public static List<Figure> Sensitivity(Problem problem, SensitivityResult result) =>
    [
        .. Enum.GetValues<Exponent>().Select(exponent => new Figure(
            $"{Symbol(exponent)}: {problem.Model.Name}, {problem.Regulator} regulator",
            "α",
            Symbol(exponent),
            [
                new(null, 0, Drawing.Line, [.. result.Samples.Select(sample => (sample.Alpha, sample.Values[(int)exponent]))]),
                .. result.Points[(int)exponent].Select(point => new Series(Invariant($"{point.Value:0.000000} at α = {point.Alpha:G3}"), 1, Drawing.Markers, [(point.Alpha, point.Value)])),
            ])
        { LogX = true }),
    ];

    /// <summary>The exponents, and the real parts of the tracked eigenvalues.</summary>
    public static List<Figure> Scan(string model, string parameter, int labels, IReadOnlyList<(double Value, Dictionary<string, double> Cells)> rows)
    {
        Series Column(string name, string? label, int colour, Drawing drawing) => new(label, colour, drawing, [.. rows.Select(row => (row.Value, row.Cells[name]))]);
        return
        [
            .. Enum.GetValues<Exponent>().Select(exponent => new Figure(
                $"{Symbol(exponent)}: {model}",
                parameter,
                Symbol(exponent),
                [Column(Arguments.Values.Name(exponent), null, 0, Drawing.Line), Column(Arguments.Values.Name(exponent), null, 0, Drawing.Markers)])),
            new($"Tracked eigenvalues: {model}", parameter, "real part", [.. Enumerable.Range(1, labels).Select(i => Column($"e{i}_re", $"e{i}", i - 1, Drawing.Line))]),
        ];
    }

    public static Figure Spikes(Problem problem, ShootingResult result)
    {
        var spikes = result.Spikes.Where(spike => spike.End > 1e-3).ToList();
        var reach = result.FixedPoints.Select(point => 2.5 * Math.Abs(point.Sigma.Value)).DefaultIfEmpty(1).Max();
        var shown = spikes.Where(spike => Math.Abs(spike.Sigma) <= reach).ToList();
        return new(
            $"Spike plot: {problem.Model.Name}, N = {problem.N}, d = {problem.Dimension}",
            "σ = V(0)",
            "ρ at which the solution ends",
            [
                new(null, 0, Drawing.Line, shown),
                .. result.FixedPoints.Select((point, i) => new Series(
                    Invariant($"{point.Relevant} relevant, σ = {point.Sigma.Value:G6}"), i + 1, Drawing.Markers, [shown.MinBy(spike => Math.Abs(spike.Sigma - point.Sigma.Value))])),
            ])
        { LogY = true };
    }
}
