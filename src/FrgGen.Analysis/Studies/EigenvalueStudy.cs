using MathNet.Numerics;
using static System.FormattableString;

namespace FrgGen.Analysis.Studies;

/// <summary>The discretization error of each eigenvalue by its index.</summary>
internal static class EigenvalueStudy
{
    public static Study Run(Workbench bench)
    {
        var alone = bench.Problem.Model.Functions.Count(function => !function.Uniform) == 1;
        var (count, own) = (alone ? 15 : 30, bench.Defaults.Intervals);
        int[] grids = alone ? [own / 2, own, 2 * own] : [own / 2, own];
        var reference = bench.Plan(bench.Defaults with { Intervals = alone ? 3 * own : 3 * own / 2 }, isReference: true);
        var cases = bench.Solve([(reference, grids.Select(intervals => bench.Plan(bench.Defaults with { Intervals = intervals })))], count);

        // A conjugate pair is one point.
        var indices = Enumerable.Range(0, count).Where(i => cases[0].Value(i)?.Im.High >= 0).ToList();
        bool IsComplex(int i) => cases[0].Value(i)!.Value.Im != 0;
        List<(double X, double Y)> Errors(Case entry, Func<int, bool> filter) => [.. indices.Where(i => filter(i) && entry.Error(i) > 0).Select(i => (i + 1.0, entry.Error(i)!.Value))];
        var series = cases.Skip(1).SelectMany((entry, colour) =>
        {
            var spacing = Invariant($"h = ρ₀/{entry.Numerics.Intervals / entry.Numerics.RhoMax:0.#}");
            return new Series[] { new(spacing + ", real", colour, Drawing.Markers, Errors(entry, i => !IsComplex(i))), new(spacing + ", complex", colour, Drawing.OpenMarkers, Errors(entry, IsComplex)) };
        });

        var points = Errors(cases[2], _ => true);
        var growth = points.Count < 2 ? double.NaN : Math.Exp(Fit.Line([.. points.Select(point => point.X)], [.. points.Select(point => Math.Log(point.Y))]).B);
        var pairs = indices.Count(IsComplex);
        var finding = new Finding(
            "The error grows exponentially with the index. Complex eigenvalues appear only beyond the LPA.",
            Invariant($"On {own} intervals the error grows by a factor of {growth:0.0} per index. The first {count} eigenvalues hold {pairs} complex pairs."),
            new Dictionary<string, double> { ["growth"] = growth, ["pairs"] = pairs });
        var figure = new Figure($"Error by eigenvalue: {bench.Subject}", "index, by descending real part", "absolute error", [.. series.Where(entry => entry.Points.Count > 0)]) { LogY = true };
        return new(StudyKind.Eigenvalues, bench.Problem, cases, [.. Enumerable.Range(0, count)], [new("eigenvalues", figure, finding)]);
    }
}
