namespace FrgGen.Analyses;

/// <summary>The error from ending the grid, at a fixed spacing.</summary>
internal static class CompactificationStudy
{
    public static StudyData Run(StudySetup setup)
    {
        var density = setup.Defaults.Intervals / setup.Defaults.RhoMax;
        StudyCase At(double rhoMax)
        {
            var intervals = Math.Max(setup.Defaults.Stencil, (int)Math.Round(rhoMax * density));
            return setup.Plan(
                setup.Defaults with
                {
                    RhoMax = Math.Round(intervals / density, 12),
                    Intervals = intervals,
                }
            );
        }

        var extents = Enumerable.Range(3, 14).Select(halves => halves / 2.0);
        var cases = setup.Solve(StudySetup.PlanReference(setup.Defaults), extents.Select(At));
        List<(double X, double Y)> Errors(StudyQuantity quantity) =>
            PowerLaw.Errors(cases, quantity, entry => entry.Numerics.RhoMax);
        double Largest(double from, double to) =>
            setup
                .Quantities.Where(quantity => quantity.IsLeading)
                .SelectMany(Errors)
                .Where(point => point.X >= from && point.X <= to)
                .Select(point => point.Y)
                .DefaultIfEmpty(double.NaN)
                .Max();

        var (shortest, plateau) = (Largest(0, 2.01), Largest(3.49, 8.01));
        var finding = new StudyFinding(
            "The error is large at 1.5 ρ₀, falls steeply, and reaches a plateau near 3.5 ρ₀.",
            Invariant(
                $"The largest error in η, e₁ and e₂ is {shortest:0.0e0} up to 2 ρ₀, and {plateau:0.0e0} "
                    + $"from 3.5 ρ₀ to 8 ρ₀."
            ),
            new Dictionary<string, double> { ["short"] = shortest, ["plateau"] = plateau }
        );
        FigureSeries[] series =
        [
            .. setup.Quantities.Select(
                (quantity, i) => new FigureSeries(quantity.Symbol, i, SeriesStyle.Markers, Errors(quantity))
            ),
        ];
        var figure = new Figure(
            $"Compactification error: {setup.Subject}",
            "end of the grid / ρ₀",
            "absolute error",
            series
        )
        {
            LogY = true,
        };
        return new(cases, setup.Quantities, [new("compactification", figure, finding)]);
    }
}
