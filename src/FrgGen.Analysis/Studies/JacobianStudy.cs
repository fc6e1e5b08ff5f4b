using static System.FormattableString;

namespace FrgGen.Analysis.Studies;

/// <summary>The error of a stability matrix by differences, against the analytic one, over the step ε.</summary>
internal static class JacobianStudy
{
    private const double RoundingOnly = 1.1e-7;
    private const int LargeSystem = 400;

    private static readonly int[] Formulas = [3, 5, 7];

    public static Study Run(Workbench bench)
    {
        // A matrix by differences costs a flow for each of its columns, so a large one gets fewer steps where only rounding shows.
        var large = (bench.Defaults.Intervals + 1) * bench.Problem.Model.Functions.Count > LargeSystem;
        double[] steps = [.. Enumerable.Range(0, 25).Where(k => !large || k % 6 == 0 || k > 18).Select(k => Math.Pow(10, -10 + (k / 3.0)))];
        var analytic = bench.Defaults with { JacobianPoints = null };
        var cases = bench.Solve([(bench.Plan(analytic), Formulas.SelectMany(points => steps.Select(epsilon => bench.Plan(analytic with { JacobianPoints = points, Epsilon = epsilon }))))]);
        return new(StudyKind.Jacobian, bench.Problem, cases, [0, 1, 2], [Draw(bench, cases, 0), Draw(bench, cases, 1)]);
    }

    private static StudyFigure Draw(Workbench bench, List<Case> cases, int quantity)
    {
        var rounding = PowerLaw.Through(PowerLaw.Errors(cases, quantity, entry => entry.Numerics.Epsilon).Where(point => point.X < RoundingOnly));
        double Noise(double epsilon) => rounding.Ends.Count == 0 ? 0 : rounding.Ends[1].Y * rounding.Ends[1].X / epsilon;

        var (series, numbers, slopes) = (new List<Series>(), new Dictionary<string, double> { ["rounding"] = rounding.Slope }, new List<string>());
        foreach (var formula in Formulas)
        {
            var points = PowerLaw.Errors(cases.Where(entry => entry.Numerics.JacobianPoints == formula), quantity, entry => entry.Numerics.Epsilon);
            var fit = PowerLaw.Through(points.Where(point => point.X > RoundingOnly && point.Y > Math.Max(40 * Noise(point.X), 1e-11)).Take(3));
            series.AddRange(fit.Draw($"{formula} points", slopes.Count, points));
            numbers[$"slope{formula}"] = fit.Slope;
            slopes.Add($"{formula} points: {fit.SlopeText}");
        }

        series.Add(new($"rounding, {rounding.SlopeText}", Formulas.Length, Drawing.DashedLine, rounding.Ends));
        var finding = new Finding(
            "An n-point difference converges like εⁿ⁻¹, and below that all three follow one line of rounding error, 1/ε.",
            Invariant($"{string.Join("; ", slopes)}; rounding: {rounding.SlopeText}."),
            numbers);
        var figure = new Figure($"Error in {Study.SymbolOf(quantity)} from a difference Jacobian: {bench.Subject}", "step ε", "absolute error", series) { LogX = true, LogY = true };
        return new($"jacobian-{Study.NameOf(quantity)}", figure, finding);
    }
}
