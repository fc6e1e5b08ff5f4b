using MathNet.Numerics;

namespace FrgGen.Analyses;

/// <summary>The discretization error of each eigenvalue by its index.</summary>
internal static class EigenvalueStudy
{
    public static StudyData Run(StudySetup setup)
    {
        var isLpa = setup.Problem.Model.Functions.Count(function => !function.Uniform) == 1;
        var quantities = StudyQuantity.FirstEigenvalues(isLpa ? 15 : 30);
        var own = setup.Defaults.Intervals;
        int[] grids = isLpa ? [own / 2, own, 2 * own] : [own / 2, own];
        var planned = StudySetup.PlanReference(setup.Defaults with { Intervals = isLpa ? 3 * own : 3 * own / 2 });
        var cases = setup.Solve(
            planned,
            grids.Select(intervals => setup.Plan(setup.Defaults with { Intervals = intervals })),
            quantities.Length
        );

        // A conjugate pair is one point.
        var reference = cases[0];
        var shown = quantities.Where(quantity => reference.Value(quantity)?.Im.High >= 0).ToList();
        var complex = shown.FindAll(quantity => reference.Value(quantity)!.Value.Im != 0);
        var series = new List<FigureSeries>();
        foreach (var (colour, entry) in cases.Skip(1).Index())
        {
            var spacing = Invariant($"h = ρ₀/{entry.Numerics.Intervals / entry.Numerics.RhoMax:0.#}");
            series.Add(new(spacing + ", real", colour, SeriesStyle.Markers, Errors(entry, shown.Except(complex))));
            series.Add(new(spacing + ", complex", colour, SeriesStyle.OpenMarkers, Errors(entry, complex)));
        }

        var growth = GrowthPerIndex(Errors(cases[2], shown));
        var finding = new StudyFinding(
            "The error grows exponentially with the index. Complex eigenvalues appear only beyond the LPA.",
            Invariant(
                $"On {own} intervals the error grows by a factor of {growth:0.0} per index. "
                    + $"The first {quantities.Length} eigenvalues hold {complex.Count} complex pairs."
            ),
            new Dictionary<string, double> { ["growth"] = growth, ["pairs"] = complex.Count }
        );
        var figure = new Figure(
            $"Error by eigenvalue: {setup.Subject}",
            "index, by descending real part",
            "absolute error",
            series.FindAll(entry => entry.Points.Count > 0)
        )
        {
            LogY = true,
        };
        return new(cases, quantities, [new("eigenvalues", figure, finding)]);
    }

    private static List<(double X, double Y)> Errors(StudyCase entry, IEnumerable<StudyQuantity> quantities) =>
        [
            .. quantities
                .Where(quantity => entry.Error(quantity) > 0)
                .Select(quantity => (quantity.Eigenvalue!.Value + 1.0, entry.Error(quantity)!.Value)),
        ];

    private static double GrowthPerIndex(List<(double X, double Y)> errors) =>
        errors.Count < 2
            ? double.NaN
            : Math.Exp(
                Fit.Line([.. errors.Select(point => point.X)], [.. errors.Select(point => Math.Log(point.Y))]).B
            );
}
