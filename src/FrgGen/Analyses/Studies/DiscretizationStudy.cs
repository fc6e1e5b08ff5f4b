namespace FrgGen.Analyses;

/// <summary>
/// The error from the grid's spacing for three stencils, on a grid that is long enough and on one that is not.
/// </summary>
internal static class DiscretizationStudy
{
    // The paper's short grid in units of ρ₀, and the intervals per ρ₀ of its reference.
    private const double ShortGrid = 2;
    private const int ReferenceDensity = 40;

    // The slope is fitted to the finest grids, where the leading power dominates.
    private const int FittedPoints = 4;

    // On a short grid the widest stencil becomes so ill-conditioned that rounding hides its plateau.
    private const double FinestOnPlateau = 1.0 / 75;

    private static readonly int[] Intervals =
    [
        10,
        12,
        15,
        19,
        24,
        30,
        38,
        48,
        60,
        75,
        93,
        116,
        145,
        181,
        227,
        284,
        355,
    ];

    public static StudyData Run(StudySetup setup)
    {
        var narrowest = Math.Max(3, (setup.Problem.Model.Functions.Max(function => function.Derivatives) + 1) | 1);
        int[] stencils = [narrowest, narrowest + 2, narrowest + 4];
        double[] extents = [.. new[] { setup.Defaults.RhoMax, ShortGrid }.Distinct()];
        StudyCase[] Plan(double rhoMax) =>
            [
                StudySetup.PlanReference(
                    setup.Defaults with
                    {
                        RhoMax = rhoMax,
                        Intervals = (int)(ReferenceDensity * rhoMax),
                        Stencil = narrowest + 6,
                    }
                ),
                .. from stencil in stencils
                from intervals in Intervals
                where intervals + 1 >= stencil
                select setup.Plan(setup.Defaults with { RhoMax = rhoMax, Intervals = intervals, Stencil = stencil }),
            ];

        var cases = setup.Solve(Array.ConvertAll(extents, Plan));
        var figures =
            from rhoMax in extents
            from quantity in setup.Quantities
            where quantity.IsLeading
            select Draw(setup, cases.FindAll(entry => entry.Numerics.RhoMax == rhoMax), rhoMax, quantity, stencils);
        return new(cases, setup.Quantities, [.. figures]);
    }

    private static StudyFigure Draw(
        StudySetup setup,
        List<StudyCase> cases,
        double rhoMax,
        StudyQuantity quantity,
        int[] stencils
    )
    {
        var isShort = rhoMax == ShortGrid;
        List<(double X, double Y)> Errors(int stencil) =>
            PowerLaw.Errors(cases.Where(entry => entry.Numerics.Stencil == stencil), quantity, entry =>
                rhoMax / entry.Numerics.Intervals
            );

        // The smallest errors of the widest stencil are rounding.
        var roundingFloor = Errors(stencils[^1]).Select(point => point.Y).Order().Take(4).DefaultIfEmpty(0).Max();
        var (series, numbers, slopes) = (
            new List<FigureSeries>(),
            new Dictionary<string, double>(),
            new List<string>()
        );
        foreach (var (colour, stencil) in stencils.Index())
        {
            var points = Errors(stencil);
            var fitted = AfterLastDip(
                isShort ? OnPlateau(points, isWidest: stencil == stencils[^1]) : AboveRounding(points, roundingFloor)
            );
            var fit = PowerLaw.Through(fitted);
            series.AddRange(fit.Draw($"{stencil} points", colour, points));
            numbers[$"slope{stencil}"] = fit.Slope;
            numbers[$"error{stencil}"] = fitted.Count == 0 ? double.NaN : fitted[^1].Y;
            slopes.Add(
                $"{stencil} points: {fit.SlopeText}"
                    + (fitted.Count == 0 ? "" : Invariant($", down to {fitted[^1].Y:0e0}"))
            );
        }

        var claim = isShort
            ? "On a short grid the errors stop falling: each stencil reaches a plateau, at a value of its own."
            : "An n-point stencil converges like hⁿ⁻¹, as its central formula does, until rounding takes over.";
        var title = Invariant($"Discretization error in {quantity.Symbol}, grid to {rhoMax} ρ₀: {setup.Subject}");
        var figure = new Figure(title, "spacing h / ρ₀", "absolute error", series) { LogX = true, LogY = true };
        return new(
            Invariant($"discretization-{rhoMax}-{quantity.Name}"),
            figure,
            new StudyFinding(claim, string.Join("; ", slopes) + ".", numbers)
        );
    }

    private static IEnumerable<(double X, double Y)> OnPlateau(List<(double X, double Y)> points, bool isWidest) =>
        points.Where(point => !isWidest || point.X >= FinestOnPlateau);

    /// <summary>The grids up to that of the smallest error, as far as they stand clear of rounding.</summary>
    private static IEnumerable<(double X, double Y)> AboveRounding(List<(double X, double Y)> points, double floor)
    {
        var smallest = points.IndexOf(points.DefaultIfEmpty().MinBy(point => point.Y));
        return points.Take(smallest + 1).Where(point => point.Y > 3 * floor);
    }

    /// <summary>
    /// The finest few. An error that changes sign on its way to the plateau dips far below it, and the fit starts after
    /// that.
    /// </summary>
    private static List<(double X, double Y)> AfterLastDip(IEnumerable<(double X, double Y)> points)
    {
        var finest = points.TakeLast(FittedPoints).ToList();
        var dip = finest.FindLastIndex(point => point.Y < finest[^1].Y / 3);
        return [.. finest.Skip(Math.Min(finest.Count - 2, dip + 1))];
    }
}
