namespace FrgGen.Analyses;

/// <summary>The error in the exponents against the error Δ_I that the quadrature leaves in the β functions.</summary>
internal static class IntegrationStudy
{
    // The end of the paper's loops in this study.
    private const double PaperRange = 5.5;

    // Smaller errors of the integrals are mixed with rounding, and are left out of the fit.
    private const double RoundingFloor = 1e-10;

    public static StudyData Run(StudySetup setup)
    {
        OptionCheck.Require(setup.Problem.Model.HasLoops, $"{setup.Problem.Model.Name} has no loop integral to study.");

        var settings =
            setup.Defaults.QMax == new Numerics().QMax ? setup.Defaults with { QMax = PaperRange } : setup.Defaults;
        var odd = settings.Quadrature == QuadratureKind.Simpson ? 1 : 0;
        var reference = StudySetup.PlanReference(settings with { Nodes = 50, Quadrature = QuadratureKind.Gauss });
        var cases = setup.Solve(
            reference,
            Enumerable.Range(1, 8).Select(k => setup.Plan(settings with { Nodes = (5 * k) | odd }))
        );
        var fixedPoint = cases[0].Solution!.Profile;
        var exact = Rates(setup, cases[0].Numerics, fixedPoint);
        for (var i = 1; i < cases.Count; i++)
        {
            cases[i] = cases[i] with
            {
                IntegralError = Rates(setup, cases[i].Numerics, fixedPoint).Zip(exact, Real.Distance).Max(),
            };
        }

        var (series, numbers, ratios) = (
            new List<FigureSeries>(),
            new Dictionary<string, double>(),
            new List<double>()
        );
        foreach (var quantity in setup.Quantities)
        {
            var points = PowerLaw.Errors(cases.Where(entry => entry.IntegralError > 0), quantity, entry =>
                entry.IntegralError!.Value
            );
            var clear = points.Where(point => point.X > RoundingFloor).ToList();
            var fit = PowerLaw.Through(clear);
            series.AddRange(fit.Draw(quantity.Symbol, numbers.Count, points));
            numbers["slope_" + quantity.Name] = fit.Slope;
            ratios.AddRange(clear.Select(point => point.Y / point.X));
        }

        var (least, most) = (numbers.Values.Min(), numbers.Values.Max());
        numbers["ratio"] = MathNet.Numerics.Statistics.Statistics.Median(ratios);
        var finding = new StudyFinding(
            "The errors in the exponents are proportional to the error in the β functions, and of its order "
                + "of magnitude.",
            Invariant(
                $"The slopes lie between {least:0.00} and {most:0.00}, and the median ratio of the two "
                    + $"errors is {numbers["ratio"]:0.00}."
            ),
            numbers
        );
        var figure = new Figure(
            $"Integration error: {setup.Subject}",
            "Δ, the largest error in the β functions",
            "absolute error",
            series
        )
        {
            LogX = true,
            LogY = true,
        };
        return new(cases, setup.Quantities, [new("integration", figure, finding)]);
    }

    /// <summary>
    /// Every rate at every grid point. Two quadratures differ in these by what they differ in the β functions.
    /// </summary>
    private static List<DoubleDouble> Rates(StudySetup setup, Numerics numerics, Profile fixedPoint)
    {
        var resolution = Resolution.Of(setup.Problem, numerics, setup.Unit);
        var system = new FlowSystem<DoubleDouble>(setup.Problem, resolution);
        var x = system.Grid.Unknowns(fixedPoint, setup.Problem.Model);
        system.Residual(x, new DoubleDouble[x.Length], withPartials: false);
        return [.. Enumerable.Range(0, system.Flow.Functions).SelectMany(f => system.Flow.Rate(f).ToArray())];
    }
}
