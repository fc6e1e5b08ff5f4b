using System.Xml.Linq;
using FrgGen.Cli.Output;
using FrgGen.Models;

namespace FrgGen.Cli.Tests;

/// <summary>What the plots show, tested on their data.</summary>
public class FigureTests
{
    [Fact]
    public void Only_the_potential_of_an_ansatz_is_labelled_as_a_derivative()
    {
        var derived = Figures.FixedPoint(Solver.Solve(new IsingSecondOrder(), new() { Eigenfunctions = true }));
        Assert.Equal(["U′", "Z", "real part of δU′, scaled"], derived.Select(figure => figure.YLabel));
        Assert.Equal("V", Figures.FixedPoint(Solver.Solve(new WilsonPolchinski(), new()))[0].YLabel);
    }

    [Fact]
    public void No_line_joins_the_two_sides_of_a_fold()
    {
        var scan = Solver.Scan(
            DerivedOnce.Named("chiral-lpa"),
            new ScanOptions("N", 6, 4, 3) { ThroughFolds = true },
            new() { Tolerance = 1e-5 }
        );
        var figures = Figures.Scan(scan);
        Assert.Single(scan.Folds);
        Assert.All(figures.SelectMany(figure => figure.Series), series =>
            Assert.Equal([5.0, 6.0], series.Points.Select(point => point.X).Order())
        );
        Assert.Equal(
            [("1 relevant", SeriesStyle.Line), ("2 relevant", SeriesStyle.DashedLine)],
            figures[0].Series.Take(2).Select(series => (series.Label, series.Style))
        );
    }

    [Fact]
    public void An_ordered_flow_keeps_its_potentials_apart_and_in_view()
    {
        var flow = Solver.Flow(new ONLocalPotential(), new() { Coupling = 0.1, Kappa = 5 }, new() { Tolerance = 1e-4 });
        var figures = FlowFigures.Along(flow.Model, flow.Rows);
        var (minimum, potentials) = (figures[1], figures[2]);
        Assert.True(minimum.LogY);
        Assert.Equal(("ρ / ρ₀(t)", "U′"), (potentials.XLabel, potentials.YLabel));
        Assert.All(potentials.Series, curve => Assert.InRange(curve.Points[^1].X, 1, 2.001));

        var atOrigin = potentials.Series.Select(curve => curve.Points[0].Y).ToList();
        Assert.InRange(atOrigin.Count, 5, 6);
        Assert.All(atOrigin.Zip(atOrigin.Skip(1)), pair => Assert.InRange(pair.First - pair.Second, 0.03, 1));
    }

    [Fact]
    public void A_logarithmic_axis_labels_no_two_ticks_alike()
    {
        var figure = new Figure("", "", "", [new(null, 0, SeriesStyle.Line, [(0, 3.5), (1, 1200)])]) { LogY = true };
        var labels = XElement
            .Parse(Plot.Svg("", figure))
            .Descendants()
            .Where(element => element.Name.LocalName == "text" && element.Value.Contains("10"))
            .Select(element => element.Value)
            .ToList();
        Assert.Contains("10²", labels);
        Assert.Distinct(labels);
    }
}
