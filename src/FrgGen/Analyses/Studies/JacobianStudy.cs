namespace FrgGen.Analyses;

/// <summary>The error of a stability matrix by differences, against the analytic one, over the step ε.</summary>
internal static class JacobianStudy
{
    // Below this step every formula shows rounding alone.
    private const double RoundingOnly = 1.1e-7;

    // A point is fitted if its error is this many times the most that rounding gives. Over the two thirds of a decade
    // of a fit, rounding then moves the slope by 0.03 at most.
    private const double Clearance = 20;
    private const int FittedPoints = 3;

    // The rounding of the eigenvalues themselves, which no step changes.
    private const double EigenvalueRounding = 5e-13;

    // Above so many unknowns a difference Jacobian takes seconds.
    private const int LargeSystem = 400;

    private static readonly int[] Formulas = [3, 5, 7];

    public static StudyData Run(StudySetup setup)
    {
        // A matrix by differences costs a flow for each of its columns, so a large one gets fewer steps where only
        // rounding shows.
        var isLarge = (setup.Defaults.Intervals + 1) * setup.Problem.Model.Functions.Count > LargeSystem;
        var thirdsOfDecades = Enumerable.Range(0, 25).Where(k => !isLarge || k % 6 == 0 || k > 18);
        var analytic = setup.Defaults with { JacobianPoints = null };
        var planned =
            from points in Formulas
            from k in thirdsOfDecades
            select setup.Plan(analytic with { JacobianPoints = points, Epsilon = Math.Pow(10, -10 + (k / 3.0)) });
        var cases = setup.Solve(setup.Plan(analytic), planned);
        var quantities = StudyQuantity.FirstEigenvalues(3);
        return new(cases, quantities, [Draw(setup, cases, quantities[0]), Draw(setup, cases, quantities[1])]);
    }

    private static StudyFigure Draw(StudySetup setup, List<StudyCase> cases, StudyQuantity quantity)
    {
        List<(double X, double Y)> Errors(int formula) =>
            PowerLaw.Errors(cases.Where(entry => entry.Numerics.JacobianPoints == formula), quantity, entry =>
                entry.Numerics.Epsilon
            );

        // Rounding scatters by decades around its line c/ε, so its reach is the top of that scatter and not the fit.
        var envelope = Formulas
            .SelectMany(Errors)
            .Where(point => point.X < RoundingOnly)
            .Select(point => point.X * point.Y)
            .DefaultIfEmpty(0)
            .Max();
        bool IsClear((double X, double Y) point) => point.Y > Clearance * ((envelope / point.X) + EigenvalueRounding);

        // The wider formulas follow the line much further, and those decades steady its slope.
        IEnumerable<(double X, double Y)> RoundingAlone(List<(double X, double Y)> points)
        {
            var firstClear = points.Where(IsClear).Select(point => point.X).DefaultIfEmpty(0).First();
            return points.Where(point => point.X < Math.Max(RoundingOnly, firstClear / 20));
        }

        var rounding = PowerLaw.Through(Formulas.Select(Errors).SelectMany(RoundingAlone));
        var (series, slopes) = (new List<FigureSeries>(), new List<string>());
        var numbers = new Dictionary<string, double> { ["rounding"] = rounding.Slope };
        foreach (var (colour, formula) in Formulas.Index())
        {
            var points = Errors(formula);
            var fit = PowerLaw.Through(points.Where(IsClear).Take(FittedPoints));
            series.AddRange(fit.Draw($"{formula} points", colour, points));
            numbers[$"slope{formula}"] = fit.Slope;
            slopes.Add($"{formula} points: {fit.SlopeText}");
        }

        series.Add(new($"rounding, {rounding.SlopeText}", Formulas.Length, SeriesStyle.DashedLine, rounding.Ends));
        var finding = new StudyFinding(
            "An n-point difference converges like εⁿ⁻¹, and below that all three follow one line of "
                + "rounding error, 1/ε.",
            $"{string.Join("; ", slopes)}; rounding: {rounding.SlopeText}.",
            numbers
        );
        var figure = new Figure(
            $"Error in {quantity.Symbol} from a difference Jacobian: {setup.Subject}",
            "step ε",
            "absolute error",
            series
        )
        {
            LogX = true,
            LogY = true,
        };
        return new($"jacobian-{quantity.Name}", figure, finding);
    }
}
