namespace FrgGen.Generators.Equations;

/// <summary>The Greek letters, by character and by name. Both spellings of a letter print alike.</summary>
internal static class GreekLetters
{
    private const string WithCommands = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩϵϑϖϱςϕ";

    // TeX has no command for a letter that looks like a Latin one.
    private const string LikeLatin = "οΑΒΕΖΗΙΚΜΝΟΡΤΧ";
    private const string Latin = "oABEZHIKMNOPTX";

    private static readonly (string Name, char Letter)[] Names =
    [
        .. (
            "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon "
            + "phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega "
            + "varepsilon vartheta varpi varrho varsigma varphi "
            + "omicron Alpha Beta Epsilon Zeta Eta Iota Kappa Mu Nu Omicron Rho Tau Chi"
        )
            .Split(' ')
            .Zip(WithCommands + LikeLatin, (name, letter) => (name, letter)),
    ];

    /// <summary>Null for any other character.</summary>
    public static string? InLatex(char letter) =>
        WithCommands.IndexOf(letter) is >= 0 and var command ? $@"{{\{Names[command].Name}}}"
        : LikeLatin.IndexOf(letter) is >= 0 and var latin ? $@"{{\mathrm{{{Latin[latin]}}}}}"
        : null;

    /// <summary>Writes lambda2 as λ2, and alphaS as αS. No letter's name starts with another's.</summary>
    public static string AtStart(string text) =>
        Array.Find(Names, entry => text.StartsWith(entry.Name, StringComparison.Ordinal)) is { Name: not null } greek
            ? greek.Letter + text.Substring(greek.Name.Length)
            : text;

    /// <summary>The same, but only if no letter follows the name, so that a subscript such as pion stays.</summary>
    public static string AsWord(string text) =>
        AtStart(text) is var spelled && !spelled.Skip(1).Any(char.IsLetter) ? spelled : text;
}
