using System.Text.RegularExpressions;
using FrgGen.Files;

namespace FrgGen;

/// <summary>The kinds of file that FrgGen writes.</summary>
public enum OutputFileKind
{
    /// <summary>A saved fixed point.</summary>
    FixedPoint,

    /// <summary>The CSV of a scan.</summary>
    Scan,

    /// <summary>The CSV of a study.</summary>
    Study,

    /// <summary>An SVG plot.</summary>
    Plot,

    /// <summary>The page of all studies.</summary>
    Page,

    /// <summary>The source of a model. It is its author's work, and so never counts as replaceable.</summary>
    Model,

    /// <summary>The CSV of a flow.</summary>
    Flow,

    /// <summary>The CSV of an equation of state.</summary>
    EquationOfState,

    /// <summary>A saved flow, with all its functions.</summary>
    SavedFlow,

    /// <summary>The CSV of the scaling functions over both phases.</summary>
    Scaling,
}

/// <summary>Tells the kind of a file by its content.</summary>
internal static partial class OutputFileKinds
{
    public const string FlowHeader = "t,eta,V0,rho0,eta_error,V0_error,rho0_error\n";
    public const string EquationOfStateHeader = "z,F,F_error\n";
    public const string ScalingHeader = "z,f_G,f_chi,f_G_error,f_chi_error\n";

    public static string Describe(this OutputFileKind kind) =>
        kind switch
        {
            OutputFileKind.FixedPoint => "a saved fixed point",
            OutputFileKind.Scan => "a scan",
            OutputFileKind.Study => "the table of a study",
            OutputFileKind.Plot => "a plot that FrgGen drew",
            OutputFileKind.Page => "the page of the paper's studies",
            OutputFileKind.Flow => "the table of a flow",
            OutputFileKind.EquationOfState => "the table of an equation of state",
            OutputFileKind.Scaling => "the table of the scaling functions",
            OutputFileKind.SavedFlow => "a saved flow",
            _ => "a model",
        };

    public static bool Recognizes(this OutputFileKind kind, string text) =>
        kind switch
        {
            OutputFileKind.FixedPoint => text.TrimStart().StartsWith('{') && FixedPointMark().IsMatch(text),
            OutputFileKind.Scan => ScanMarks.AreIn(text),
            OutputFileKind.Study => text.StartsWith("study,model,N,d,regulator,", StringComparison.Ordinal),
            OutputFileKind.Plot => PlotStart().IsMatch(text),
            OutputFileKind.Page => text.StartsWith("<!DOCTYPE html>", StringComparison.Ordinal)
                && text.Contains("repeated by FrgGen", StringComparison.Ordinal),
            OutputFileKind.Flow => text.StartsWith(FlowHeader, StringComparison.Ordinal),
            OutputFileKind.EquationOfState => text.StartsWith(EquationOfStateHeader, StringComparison.Ordinal),
            OutputFileKind.Scaling => text.StartsWith(ScalingHeader, StringComparison.Ordinal),
            OutputFileKind.SavedFlow => text.TrimStart().StartsWith('{') && FlowMark().IsMatch(text),
            _ => false,
        };

    [GeneratedRegex(
        """
            "format"\s*:\s*"frggen-fixed-point"
            """
    )]
    private static partial Regex FixedPointMark();

    [GeneratedRegex(@"""format""\s*:\s*""frggen-flow""")]
    private static partial Regex FlowMark();

    [GeneratedRegex("""\A<svg width="\d+" height="\d+" viewBox=[^>]*>\s*<title>[^<]*</title>\s*<rect """)]
    private static partial Regex PlotStart();
}
