using FrgGen.Arithmetic;
using FrgGen.Equations;
using static System.FormattableString;

namespace FrgGen.Analysis.Studies;

/// <summary>The error in the exponents against the error Δ_I that the quadrature leaves in the β functions.</summary>
internal static class IntegrationStudy
{
    private const double PaperRange = 5.5;
    private const double RoundingFloor = 1e-10;

    public static Study Run(Workbench bench)
    {
        if (bench.Problem.Model.RegulatorDerivatives < 0)
        {
            throw new ArgumentException($"{bench.Problem.Model.Name} has no loop integral to study.");
        }

        var settings = bench.Defaults.QMax == new Numerics().QMax ? bench.Defaults with { QMax = PaperRange } : bench.Defaults;
        var odd = settings.Quadrature == QuadratureKind.Simpson ? 1 : 0;
        var reference = bench.Plan(settings with { Nodes = 50, Quadrature = QuadratureKind.Gauss }, isReference: true);
        var cases = bench.Solve([(reference, Enumerable.Range(1, 8).Select(k => bench.Plan(settings with { Nodes = (5 * k) | odd })))]);
        var exact = Rates(bench, cases[0].Numerics, cases[0].Run!.Profile);
        cases = [.. cases.Select(entry => entry.Reference is null ? entry : entry with { IntegralError = Rates(bench, entry.Numerics, cases[0].Run!.Profile).Zip(exact, Real.Distance).Max() })];

        var (series, numbers, ratios) = (new List<Series>(), new Dictionary<string, double>(), new List<double>());
        foreach (var quantity in bench.Quantities)
        {
            var points = PowerLaw.Errors(cases.Where(entry => entry.IntegralError > 0), quantity, entry => entry.IntegralError!.Value);
            var clear = points.Where(point => point.X > RoundingFloor).ToList();
            var fit = PowerLaw.Through(clear);
            series.AddRange(fit.Draw(Study.SymbolOf(quantity), numbers.Count, points));
            numbers["slope_" + Study.NameOf(quantity)] = fit.Slope;
            ratios.AddRange(clear.Select(point => point.Y / point.X));
        }

        var (least, most) = (numbers.Values.Min(), numbers.Values.Max());
        numbers["ratio"] = MathNet.Numerics.Statistics.Statistics.Median(ratios);
        var finding = new Finding(
            "The errors in the exponents are proportional to the error in the β functions, and of its order of magnitude.",
            Invariant($"The slopes lie between {least:0.00} and {most:0.00}, and the median ratio of the two errors is {numbers["ratio"]:0.00}."),
            numbers);
        var figure = new Figure($"Integration error: {bench.Subject}", "Δ, the largest error in the β functions", "absolute error", series) { LogX = true, LogY = true };
        return new(StudyKind.Integration, bench.Problem, cases, bench.Quantities, [new("integration", figure, finding)]);
    }

    /// <summary>Every rate at every grid point. Two quadratures differ in these by what they differ in the β functions.</summary>
    private static List<DoubleDouble> Rates(Workbench bench, Numerics numerics, Profile fixedPoint)
    {
        var scheme = Scheme.Of(bench.Problem, numerics, bench.Unit);
        var grid = new Discretization<DoubleDouble>(bench.Problem, scheme);
        var system = new FlowSystem<DoubleDouble>(bench.Problem, grid, scheme.Loop);
        system.Residual(grid.Unknowns(fixedPoint, bench.Problem.Model), new DoubleDouble[grid.Layout.Size], withPartials: false);
        return [.. Enumerable.Range(0, system.Flow.Functions).SelectMany(f => system.Flow.Rate(f).ToArray())];
    }
}
