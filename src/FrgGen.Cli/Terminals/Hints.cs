namespace FrgGen.Cli.Terminals;

/// <summary>Adds to a message of the library the command or flag that helps. The library knows none of those.</summary>
internal static class Hints
{
    private const string ListsPoints = "'frggen points' lists the fixed points.";

    public static string Worded(Remark remark) => With(remark.Message, remark.Code);

    public static string Worded(Exception failure) => With(failure.Message, failure.Data["FrgGen.Code"] as string);

    private static string With(string message, string? code) => Hint(code) is { } hint ? $"{message} {hint}" : message;

    private static string? Hint(string? code) =>
        code switch
        {
            "alpha-far-from-stationary" => "'frggen pms' finds the best.",
            "fermions-decoupled" => "--start takes that, beside the formula for V.",
            "file-exists" => "--force replaces it.",
            "fold" => "--through-folds goes round the fold.",
            "isotropic-start" => $"{ListsPoints} A flow can start --from a saved one, or from --start.",
            "missing-spike" => "'frggen solve --relevant' may find it.",
            "not-among-points" or "stability-changes" => ListsPoints,
            "rough-exponents" => "'frggen solve' gives those of the fixed point.",
            _ => null,
        };
}
