using OxyPlot;

namespace FrgGen.Cli.Output;

/// <summary>
/// OxyPlot knows the widths of no Greek letters, and the viewer picks the font. So every character gets the room of a
/// wide one, which keeps the entries of a legend apart.
/// </summary>
internal sealed class RoomyTextMeasurer() : PdfRenderContext(1, 1, OxyColors.White)
{
    private const double CharacterWidth = 0.6;

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(CharacterWidth * fontSize * text.Length, base.MeasureText(text, fontFamily, fontSize, fontWeight).Height);
}
