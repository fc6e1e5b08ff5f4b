using System.Globalization;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace FrgGen.Cli.Output;

/// <summary>Draws figures as SVG.</summary>
internal static class Plot
{
    private const int Width = 620;
    private const int Height = 440;
    private const int CaptionHeight = 30;

    // The palette of Okabe and Ito, which readers with any common kind of colour blindness can tell apart.
    private static readonly string[] Colours =
    [
        "#0072B2",
        "#D55E00",
        "#009E73",
        "#000000",
        "#CC79A7",
        "#E69F00",
        "#56B4E9",
    ];
    private static readonly MarkerType[] Markers =
    [
        MarkerType.Circle,
        MarkerType.Square,
        MarkerType.Triangle,
        MarkerType.Diamond,
    ];
    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    /// <summary>
    /// One picture with the figures in rows of up to three, under a caption that states the settings.
    /// </summary>
    public static string Svg(string caption, params IReadOnlyList<Figure> figures)
    {
        var columns = figures.Count == 4 ? 2 : Math.Min(3, figures.Count);
        var (width, height) = (columns * Width, CaptionHeight + ((figures.Count + columns - 1) / columns * Height));
        return new XElement(
                Namespace + "svg",
                new XAttribute("width", width),
                new XAttribute("height", height),
                new XAttribute("viewBox", $"0 0 {width} {height}"),
                new XElement(Namespace + "title", $"{figures[0].Title}. {caption}"),
                new XElement(
                    Namespace + "rect",
                    new XAttribute("width", width),
                    new XAttribute("height", height),
                    new XAttribute("fill", "white")
                ),
                Heading(caption, width, "normal"),
                figures.Select(
                    (figure, i) =>
                        new XElement(
                            Namespace + "g",
                            new XAttribute(
                                "transform",
                                $"translate({i % columns * Width},{CaptionHeight + (i / columns * Height)})"
                            ),
                            Panel(figure)
                        )
                )
            ) + "\n";
    }

    /// <summary>
    /// OxyPlot would read ^{ } in a title as markup, so the title, which holds the model's name, is added as plain
    /// text. Its clip paths are dropped: their ids would clash between panels, and the axes hold every point.
    /// </summary>
    private static IEnumerable<XElement> Panel(Figure figure)
    {
        var drawn = XElement.Parse(
            SvgExporter.ExportToString(
                Model(figure),
                Width,
                Height,
                isDocument: false,
                new RoomyTextMeasurer(),
                useVerticalTextAlignmentWorkaround: true
            )
        );
        drawn.Descendants().Attributes("clip-path").Remove();
        drawn.Descendants().Where(element => element.Name.LocalName == "clipPath").Remove();
        return drawn.Elements().Append(Heading(figure.Title, Width, "bold"));
    }

    /// <summary>A centred line, in smaller letters if it would not fit.</summary>
    private static XElement Heading(string text, int width, string weight)
    {
        var size = Math.Min(14, (int)(1.7 * width / Math.Max(1, text.Length)));
        var style =
            $"font-weight: {weight}; font-size: {size}px; font-family: Helvetica, Arial, sans-serif; "
            + $"text-anchor: middle";
        return new(
            Namespace + "text",
            new XAttribute("x", width / 2),
            new XAttribute("y", 22),
            new XAttribute("style", style),
            text
        );
    }

    private static PlotModel Model(Figure figure)
    {
        var model = new PlotModel
        {
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 13,
            Culture = CultureInfo.InvariantCulture,
            Padding = new OxyThickness(10, 36, 22, 8),
        };
        var points = figure
            .Series.SelectMany(series => series.Points)
            .Where(point => double.IsFinite(point.X + point.Y))
            .ToList();
        model.Axes.Add(Axis(AxisPosition.Bottom, figure.XLabel, figure.LogX, [.. points.Select(point => point.X)]));
        model.Axes.Add(Axis(AxisPosition.Left, figure.YLabel, figure.LogY, [.. points.Select(point => point.Y)]));
        model.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomCenter,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendFontSize = 12,
                LegendItemSpacing = 16,
                LegendSymbolLength = 20,
                LegendLineSpacing = 4,
            }
        );
        foreach (var series in figure.Series)
        {
            model.Series.Add(Draw(series));
        }

        return model;
    }

    private static LineSeries Draw(FigureSeries series)
    {
        var colour = OxyColor.Parse(Colours[series.Colour % Colours.Length]);
        var line = new LineSeries
        {
            Title = series.Label,
            Color = colour,
            StrokeThickness = 1.5,
            LineStyle = series.Style switch
            {
                SeriesStyle.Line => LineStyle.Solid,
                SeriesStyle.DashedLine => LineStyle.Dash,
                _ => LineStyle.None,
            },
            MarkerType = series.Style is SeriesStyle.Markers or SeriesStyle.OpenMarkers
                ? Markers[series.Colour % Markers.Length]
                : MarkerType.None,
            MarkerSize = 3.5,
            MarkerFill = series.Style == SeriesStyle.Markers ? colour : OxyColors.White,
            MarkerStroke = colour,
        };
        line.Points.AddRange(series.Points.Select(point => new DataPoint(point.X, point.Y)));
        return line;
    }

    private static Axis Axis(AxisPosition position, string title, bool logarithmic, double[] values)
    {
        var (low, high) = values.Length == 0 ? (1, 10) : (values.Min(), values.Max());
        var decades = logarithmic ? Math.Log10(high / low) : 0;
        var margin = logarithmic
            ? Math.Pow(10, Math.Max(0.04 * decades, 0.02))
            : Math.Max(0.04 * (high - low), 1e-7 * (1 + Math.Abs(high)));
        Axis axis = logarithmic
            ? new LogarithmicAxis
            {
                Minimum = low / margin,
                Maximum = high * margin,
                LabelFormatter =
                    decades > 2.5 ? PowerOfTen : value => value.ToString("G3", CultureInfo.InvariantCulture),
            }
            : new LinearAxis
            {
                Minimum = low - margin,
                Maximum = high + margin,
                LabelFormatter = value => Math.Round(value, 12).ToString("G8", CultureInfo.InvariantCulture),
            };
        (axis.Position, axis.Title, axis.AxisTitleDistance, axis.AxisTickToLabelDistance, axis.TickStyle) = (
            position,
            title,
            10,
            8,
            TickStyle.Inside
        );
        (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.IntervalLength) = (
            LineStyle.Solid,
            OxyColor.Parse("#E6E6E6"),
            position == AxisPosition.Left ? 40 : 60
        );
        return axis;
    }

    /// <summary>As in 10² or 3·10²: an axis of a few decades has ticks between the powers too.</summary>
    private static string PowerOfTen(double value)
    {
        var parts = value.ToString("0.#e0", CultureInfo.InvariantCulture).Split('e');
        return (parts[0] == "1" ? "10" : parts[0] + "·10")
            + string.Concat(parts[1].Select(c => c == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c - '0']));
    }
}
