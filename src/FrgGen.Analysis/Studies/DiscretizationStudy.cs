using static System.FormattableString;

namespace FrgGen.Analysis.Studies;

/// <summary>The error from the grid's spacing for three stencils, on a grid that is long enough and on one that is not.</summary>
internal static class DiscretizationStudy
{
    private const double ShortGrid = 2;
    private const int ReferenceDensity = 40;
    private const int FittedPoints = 4;

    // On a short grid the widest stencil becomes so ill-conditioned that rounding hides its plateau.
    private const double FinestOnPlateau = 1.0 / 75;

    private static readonly int[] Intervals = [10, 12, 15, 19, 24, 30, 38, 48, 60, 75, 93, 116, 145, 181, 227, 284, 355];

    public static Study Run(Workbench bench)
    {
        var narrowest = Math.Max(3, (bench.Problem.Model.Functions.Max(function => function.Derivatives) + 1) | 1);
        int[] stencils = [narrowest, narrowest + 2, narrowest + 4];
        double[] extents = [.. new[] { bench.Defaults.RhoMax, ShortGrid }.Distinct()];
        var cases = bench.Solve(extents.Select(rhoMax => (
            bench.Plan(bench.Defaults with { RhoMax = rhoMax, Intervals = (int)(ReferenceDensity * rhoMax), Stencil = narrowest + 6 }, isReference: true),
            stencils.SelectMany(stencil => Intervals.Where(intervals => intervals + 1 >= stencil).Select(intervals => bench.Plan(bench.Defaults with { RhoMax = rhoMax, Intervals = intervals, Stencil = stencil }))))));
        var figures =
            from rhoMax in extents
            from quantity in bench.Quantities
            where quantity < 2
            select Draw(bench, [.. cases.Where(entry => entry.Numerics.RhoMax == rhoMax)], rhoMax, quantity, stencils);
        return new(StudyKind.Discretization, bench.Problem, cases, bench.Quantities, [.. figures]);
    }

    private static StudyFigure Draw(Workbench bench, List<Case> cases, double rhoMax, int quantity, int[] stencils)
    {
        var (series, numbers, slopes) = (new List<Series>(), new Dictionary<string, double>(), new List<string>());
        List<(double X, double Y)> Errors(int stencil) => PowerLaw.Errors(cases.Where(entry => entry.Numerics.Stencil == stencil), quantity, entry => rhoMax / entry.Numerics.Intervals);

        // The smallest errors of the widest stencil are rounding. Rates are read from the finest grids that stand clear of that.
        var floor = Errors(stencils[^1]).Select(point => point.Y).Order().Take(4).DefaultIfEmpty(0).Max();
        foreach (var stencil in stencils)
        {
            var points = Errors(stencil);
            var falling = points.Take(1 + points.IndexOf(points.DefaultIfEmpty().MinBy(point => point.Y)));
            var fitted = (rhoMax == ShortGrid ? points : falling)
                .Where(point => rhoMax == ShortGrid ? stencil < stencils[^1] || point.X >= FinestOnPlateau : point.Y > 3 * floor)
                .TakeLast(FittedPoints)
                .ToList();

            // An error that changes sign on its way to the plateau dips far below it, and the fit starts after that.
            fitted = [.. fitted.Skip(Math.Min(fitted.Count - 2, 1 + fitted.FindLastIndex(point => point.Y < fitted[^1].Y / 3)))];
            var fit = PowerLaw.Through(fitted);
            series.AddRange(fit.Draw($"{stencil} points", slopes.Count, points));
            (numbers[$"slope{stencil}"], numbers[$"error{stencil}"]) = (fit.Slope, fitted.Count == 0 ? double.NaN : fitted[^1].Y);
            slopes.Add($"{stencil} points: {fit.SlopeText}" + (fitted.Count == 0 ? "" : Invariant($", down to {fitted[^1].Y:0e0}")));
        }

        var claim = rhoMax == ShortGrid
            ? "On a short grid the errors stop falling: each stencil reaches a plateau, at a value of its own."
            : "An n-point stencil converges like hⁿ⁻¹, as its central formula does, until rounding takes over.";
        var figure = new Figure(Invariant($"Discretization error in {Study.SymbolOf(quantity)}, grid to {rhoMax} ρ₀: {bench.Subject}"), "spacing h / ρ₀", "absolute error", series) { LogX = true, LogY = true };
        return new(Invariant($"discretization-{rhoMax}-{Study.NameOf(quantity)}"), figure, new Finding(claim, string.Join("; ", slopes) + ".", numbers));
    }
}
