using static System.FormattableString;

namespace FrgGen.Analysis.Studies;

/// <summary>The error from ending the grid, at a fixed spacing.</summary>
internal static class CompactificationStudy
{
    public static Study Run(Workbench bench)
    {
        var density = bench.Defaults.Intervals / bench.Defaults.RhoMax;
        Case At(double rhoMax)
        {
            var intervals = Math.Max(bench.Defaults.Stencil, (int)Math.Round(rhoMax * density));
            return bench.Plan(bench.Defaults with { RhoMax = Math.Round(intervals / density, 12), Intervals = intervals });
        }

        var cases = bench.Solve([(bench.Plan(bench.Defaults, isReference: true), Enumerable.Range(3, 14).Select(half => At(half / 2.0)))]);
        var errors = bench.Quantities.Select(quantity => (Quantity: quantity, Points: PowerLaw.Errors(cases, quantity, entry => entry.Numerics.RhoMax))).ToList();
        double Largest(double from, double to) =>
            errors.Where(series => series.Quantity < 2).SelectMany(series => series.Points).Where(point => point.X >= from && point.X <= to).Select(point => point.Y).DefaultIfEmpty(double.NaN).Max();

        var (shortest, plateau) = (Largest(0, 2.01), Largest(3.49, 8.01));
        var finding = new Finding(
            "The error is large at 1.5 ρ₀, falls steeply, and reaches a plateau near 3.5 ρ₀.",
            Invariant($"The largest error in η, e₁ and e₂ is {shortest:0.0e0} up to 2 ρ₀, and {plateau:0.0e0} from 3.5 ρ₀ to 8 ρ₀."),
            new Dictionary<string, double> { ["short"] = shortest, ["plateau"] = plateau });
        Series[] series = [.. errors.Select((entry, i) => new Series(Study.SymbolOf(entry.Quantity), i, Drawing.Markers, entry.Points))];
        var figure = new Figure($"Compactification error: {bench.Subject}", "end of the grid / ρ₀", "absolute error", series) { LogY = true };
        return new(StudyKind.Compactification, bench.Problem, cases, bench.Quantities, [new("compactification", figure, finding)]);
    }
}
