using System.Text.RegularExpressions;

namespace FrgGen.Files;

/// <summary>What tells a scan's table from other text, however another program has saved it.</summary>
internal static partial class ScanMarks
{
    private const string HeaderStart = "d,N,alpha,";

    /// <summary>
    /// A kill can cut a scan anywhere, even in its first line. JSON has the same names, and is no table.
    /// </summary>
    public static bool AreIn(string text) =>
        HeaderStart.StartsWith(text, StringComparison.Ordinal)
        || (!text.Contains('\n') && text.StartsWith(HeaderStart, StringComparison.Ordinal))
        || (!JsonStart().IsMatch(text) && text.Split('\n').Any(line => MayBeHeader(line) || MayBeRow(line)));

    /// <summary>Whether a line has two of the names that no other table of FrgGen has.</summary>
    public static bool MayBeHeader(string line) => Name().Count(line) >= 2;

    public static bool MayBeRow(string line) => Row().IsMatch(line);

    [GeneratedRegex(
        @"\b(rho.?eta|numerics|(nu|omega|e1).?error|e1.?re)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Name();

    /// <summary>The precision, the tolerance and the numerics.</summary>
    [GeneratedRegex(@"\b(double|extended)\W{1,4}\d[-\d.,eE]*\W{1,4}(automatic|chebyshev|uniform)\b")]
    private static partial Regex Row();

    [GeneratedRegex(@"\A[\s\[]*\{\s*""")]
    private static partial Regex JsonStart();
}
