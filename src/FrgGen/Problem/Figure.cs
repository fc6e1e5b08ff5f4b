namespace FrgGen;

/// <summary>How the points of a <see cref="FigureSeries"/> are drawn.</summary>
public enum SeriesStyle
{
    /// <summary>Filled markers.</summary>
    Markers,

    /// <summary>Hollow markers.</summary>
    OpenMarkers,

    /// <summary>A solid line.</summary>
    Line,

    /// <summary>A dashed line.</summary>
    DashedLine,
}

/// <summary>Points to draw.</summary>
/// <param name="Label">Its entry in the legend, if it has one.</param>
/// <param name="Colour">Series with the same number belong together.</param>
/// <param name="Style">Markers or a line.</param>
/// <param name="Points">The points, in order.</param>
public sealed record FigureSeries(
    string? Label,
    int Colour,
    SeriesStyle Style,
    IReadOnlyList<(double X, double Y)> Points
);

/// <summary>A plot as data.</summary>
/// <param name="Title">What it shows.</param>
/// <param name="XLabel">The horizontal axis.</param>
/// <param name="YLabel">The vertical axis.</param>
/// <param name="Series">The points.</param>
public sealed record Figure(string Title, string XLabel, string YLabel, IReadOnlyList<FigureSeries> Series)
{
    /// <summary>Whether the horizontal axis is logarithmic.</summary>
    public bool LogX { get; init; }

    /// <summary>Whether the vertical axis is logarithmic.</summary>
    public bool LogY { get; init; }
}
