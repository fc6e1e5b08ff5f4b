namespace FrgGen.Analysis;

internal enum Drawing
{
    Markers,
    OpenMarkers,
    Line,
    DashedLine,
}

/// <summary>Points to draw. Series with the same colour belong together, and one without a label stays out of the legend.</summary>
internal sealed record Series(string? Label, int Colour, Drawing Drawing, IReadOnlyList<(double X, double Y)> Points);

/// <summary>A plot as data.</summary>
internal sealed record Figure(string Title, string XLabel, string YLabel, IReadOnlyList<Series> Series)
{
    public bool LogX { get; init; }

    public bool LogY { get; init; }
}

/// <summary>Reports how many of a job's parts are done.</summary>
internal delegate void Progress(int done, int total);
