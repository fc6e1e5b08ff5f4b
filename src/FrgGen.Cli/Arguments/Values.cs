namespace FrgGen.Cli.Arguments;

/// <summary>Reads the values of flags, the same way in every locale.</summary>
internal static class Values
{
    // Reading 3.000 divides by a power of ten, which rounds at 1e-32.
    private const double ParsingError = 1e-30;

    public static DoubleDouble Real(string flag, string text) =>
        DoubleDouble.TryParse(text.Trim().Replace('\u2212', '-'), out var value)
            ? value
            : throw new ArgumentException($"{flag} takes a finite number, not '{text}'.{CommaHint(text)}");

    public static double Double(string flag, string text) => (double)Real(flag, text);

    public static double? OptionalDouble(string flag, string text) => Double(flag, text);

    /// <summary>It may be written as a real number, such as 3.0 or 1e3, which is how scripts often print it.</summary>
    public static int Whole(string flag, string text) =>
        DoubleDouble.TryParse(text.Trim().Replace('\u2212', '-'), out var value)
        && Math.Round((double)value) is >= int.MinValue and <= int.MaxValue and var whole
        && Math.Abs((double)(value - whole)) <= ParsingError * Math.Abs(whole)
            ? (int)whole
            : throw new ArgumentException($"{flag} takes a whole number of at most nine digits, not '{text}'.");

    public static T Choice<T>(string flag, string text)
        where T : struct, Enum
    {
        foreach (var value in Enum.GetValues<T>())
        {
            if (string.Equals(Name(value), text, StringComparison.OrdinalIgnoreCase))
            {
                return value;
            }
        }

        throw new ArgumentException(
            $"{flag} is one of {string.Join(", ", Enum.GetValues<T>().Select(Name))}, not '{text}'."
        );
    }

    public static string Name<T>(T value)
        where T : struct, Enum => value.ToString().ToLowerInvariant();

    public static Regulator Regulator(string _, string text) => FrgGen.Regulator.Parse(text);

    /// <summary>Splits a value of a fixed form, such as NAME=FROM:TO:COUNT.</summary>
    public static string[] Parts(string flag, string text, string form, string example)
    {
        char[] separators = ['=', ':', '/'];
        var parts = text.Split(separators);
        return
            text.Where(separators.Contains).SequenceEqual(form.Where(separators.Contains))
            && !parts.Any(string.IsNullOrWhiteSpace)
            ? parts
            : throw new ArgumentException($"{flag} takes {form}, such as {example}, not '{text}'.");
    }

    private static string CommaHint(string text) =>
        text.Contains(',') ? $" Write decimals with a point, as in {text.Replace(',', '.')}, and no separators." : "";
}
