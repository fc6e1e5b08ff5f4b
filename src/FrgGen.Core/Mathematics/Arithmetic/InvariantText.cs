using System.Globalization;
using System.Runtime.CompilerServices;

namespace FrgGen.Mathematics;

/// <summary>
/// Writes the numbers in a message with a point, in every locale. Unlike <see cref="FormattableString.Invariant"/>, it
/// also takes a message that is spread over several lines with +.
/// </summary>
[InterpolatedStringHandler]
internal ref struct InvariantText(int literalLength, int formattedCount)
{
    private DefaultInterpolatedStringHandler text = new(literalLength, formattedCount, CultureInfo.InvariantCulture);

    public static string Invariant(ref InvariantText message) => message.text.ToStringAndClear();

    public void AppendLiteral(string value) => text.AppendLiteral(value);

    public void AppendFormatted<T>(T value, string? format = null) => text.AppendFormatted(value, format);
}
